using Bfdn.Emulator.Bodies;
using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Worlds;

namespace Bfdn.Tests.Traffic;

internal enum Act
{
    Decide,

    /// <summary>A robot in the root joins. Where the root is a cell, it is switched on beside the maze.</summary>
    Join,

    /// <summary>A robot that was invited is put down, having seen every robot that it could have seen, and joins.</summary>
    PutDown,

    /// <summary>A new mission takes over the parked robots.</summary>
    NewMission,

    /// <summary>A robot ends its move, having seen every robot that it could have seen, and the planner hears it.</summary>
    Report,

    /// <summary>The same, having seen none.</summary>
    ReportClear,

    /// <summary>As <see cref="Report"/>, but the robot has kept its speed, and may be in its run-on.</summary>
    ReportRunningOn,

    /// <summary>A robot on a route goes on with its next move, and the planner hears it.</summary>
    Pass,

    /// <summary>A robot that was running on is back in its cell, and the planner hears it.</summary>
    BackUp,

    /// <summary>The planner gives a robot up.</summary>
    Silence,

    /// <summary>The same, for a robot that was invited and has been put down, but not started.</summary>
    SilenceInRoot,

    /// <summary>A waiting robot that was given up is heard again.</summary>
    Revive,

    /// <summary>The operator carries a robot that was given up to the root.</summary>
    Lift,
}

/// <summary>
/// The real planner and the real firmware with no clock, one event at a time. From a grant until the planner hears of the
/// arrival a robot counts as being in both nodes, which covers every speed of the robot and every delay of its messages.
/// </summary>
internal sealed class Floor : IDownlink
{
    private readonly World _world;
    private readonly List<Walker> _robots;
    private readonly byte[] _buffer = new byte[Request.MaxSize(Ports.GridDegree)];
    private int _silences;

    /// <param name="silences">How many times a robot may be given up.</param>
    public Floor(World world, MissionOptions options, int robots, int silences = 0)
    {
        (_world, _silences, Planner) = (world, silences, new MissionPlanner(options, this));
        _robots = [.. Enumerable.Range(1, robots).Select(number => new Walker($"{number}", new IdealBody(world, null)))];
    }

    public MissionPlanner Planner { get; private set; }

    /// <summary>How many new missions may follow the first.</summary>
    public int NewMissions { get; set; }

    /// <summary>What the robots offer when they join.</summary>
    public RobotFeatures Features { get; init; }

    /// <summary>The moves and looks that the last event led to, without their boot ids and numbers.</summary>
    public string Told { get; private set; } = "";

    public IReadOnlyList<int> Positions => [.. _robots.Select(robot => robot.Body.Node)];

    /// <summary>A robot stands in the root and has not been started, so a person who comes with another will lift it.</summary>
    public bool RootIsOccupied => _robots.Exists(robot => robot.IsUnstarted);

    /// <summary>All besides the planner that the future depends on. The firmware's own state follows from the planner's.</summary>
    public object[] State =>
    [
        _silences, NewMissions,
        _robots.Select(robot => (robot.Body.Node, robot.Target, robot.MaySee, robot.Firmware is null, robot.IsOnFloor)).ToArray(),
        _robots.Select(robot => (robot.RunOn, robot.Here.IsRunningOn, robot.Onward, robot.IsUnstarted, robot.WasInvited)).ToArray(),
    ];

    /// <summary>Without routes a single lane needs no stack.</summary>
    private int Memory => Features.HasFlag(RobotFeatures.Routes) ? _world.NodeCount : 0;

    private RobotTraits Traits => EmulatedRobot.TraitsIn(_world, tags: false) | RobotTraits.Physical;

    /// <summary>The bit of the root, if it holds any number of robots.</summary>
    private int Depot => Planner.Options.RootIsCell ? 0 : 1 << World.Root;

    public bool IsSilent(int robot) =>
        Planner.Find(_robots[robot].Name) is { Presence.IsSilent: true, Exchange: not Exchange.CarriedBack };

    /// <summary>What can happen next. Robots are all alike, so they join in turn.</summary>
    public IEnumerable<(Act What, int Robot)> Choices()
    {
        if (Planner.NeedsDecision)
        {
            yield return (Act.Decide, 0);
        }
        else if (NewMissions > 0 && Planner is { Phase: MissionPhase.Complete, CanHandOver: true })
        {
            yield return (Act.NewMission, 0);
        }

        foreach (var (index, robot) in _robots.Index())
        {
            // What a robot sees in a mapped cell changes the map only where there is a doubt.
            var isNew = robot.MaySee != 0 && robot.Firmware is { HasMove: true } or { HasLook: true }
                && Planner.Find(robot.Name)!.Robot is var known
                && (Planner.UnsettledSides.Any() || Planner.Invited is null && _robots.Exists(other => other.WasInvited)
                    || (known.IsMoving && Planner.Map.Neighbour(known.Node, known.Exit) == Map.Unexplored));
            (Act, bool)[] acts =
            [
                (Act.Join, robot.Firmware is null && index <= Planner.Sessions.Count),
                (Act.PutDown, robot.IsUnstarted || (robot.IsInvited && !RootIsOccupied)),
                (Act.Report, robot.Target is not null || robot.Firmware is { HasLook: true }),
                (Act.Pass, robot is { Target: not null, Firmware.HasNextMove: true }),
                (Act.ReportClear, isNew),
                (Act.ReportRunningOn, robot is { Target: not null, RunOn: not null }),
                (Act.BackUp, robot is { Target: null, Here.IsRunningOn: true }),
                (Act.Silence, _silences > 0 && robot.Firmware is not null && !IsSilent(index)),
                (Act.SilenceInRoot, _silences > 0 && robot.IsInvited && !RootIsOccupied),
                (Act.Revive, IsSilent(index) && robot.Target is null),
                (Act.Lift, IsSilent(index)),
            ];
            foreach (var (act, _) in acts.Where(choice => choice.Item2))
            {
                yield return (act, index);
            }
        }
    }

    public void Play(Act what, int index = 0)
    {
        var robot = _robots[index];
        Told = "";
        switch (what)
        {
            case Act.Decide:
                while (Planner.NeedsDecision)
                {
                    Planner.Decide();
                }

                Watch();
                break;
            case Act.Join when Planner.Options.RootIsCell:
                robot.Firmware = new Explorer(Ports.GridDegree, Memory, Traits, bootId: ++robot.Boots, robot.Here);
                robot.Firmware.Features = Features;
                HearOut(robot);
                Assert.IsTrue(Planner.Find(robot.Name)!.Presence.IsSpare);
                break;
            case Act.PutDown:
                PutDown(index);
                Assert.IsTrue(Planner.Find(robot.Name)!.Exchange is Exchange.Asking or Exchange.Looking);
                break;
            case Act.NewMission:
                NewMissions--;
                var parked = Planner.HandOver();
                Planner = new MissionPlanner(Planner.Options with { MissionId = Planner.Options.MissionId + 1 }, this);
                Planner.Replay(parked);
                Planner.SkipRollCall();
                break;
            case Act.Join:
                robot.IsOnFloor = true;
                robot.Body.PlaceAtRoot();
                Sense(robot, Occupied(World.Root, robot));
                robot.Firmware =
                    new Explorer(Ports.GridDegree, Memory, Traits | RobotTraits.Placed, bootId: ++robot.Boots, robot.Here);
                robot.Firmware.Features = Features;
                HearOut(robot);
                Assert.IsTrue(Planner.Find(robot.Name)!.Exchange is Exchange.Asking or Exchange.Looking);
                break;
            case Act.Report or Act.ReportClear or Act.ReportRunningOn:
                Assert.IsTrue(robot.Firmware!.HasLook || robot.Body.Move(robot.Firmware.Turn));
                var standing = RootIsOccupied ? SidesTowards(robot.Body.Node, 1 << World.Root) : 0;
                Sense(robot, standing | (what == Act.ReportClear ? 0 : robot.MaySee));
                robot.Here.IsRunningOn = what == Act.ReportRunningOn;
                robot.RunOn = robot.Here.IsRunningOn ? robot.RunOn : null;
                (robot.Target, robot.MaySee, robot.Onward) = (null, 0, 0);
                robot.Firmware.Arrive();
                Assert.AreEqual(RequestOutcome.Accepted, Speak(robot));
                break;
            case Act.Pass:
                Assert.IsTrue(robot.Body.Move(robot.Firmware!.Turn));
                robot.Firmware.Pass();
                (robot.Target, robot.MaySee) = (null, 0);
                Aim(robot);
                Assert.AreEqual(RequestOutcome.Accepted, Speak(robot));
                break;
            case Act.BackUp:
                robot.Here.IsRunningOn = false;
                robot.RunOn = null;
                Assert.AreEqual(RequestOutcome.Accepted, Speak(robot));
                break;
            case Act.Silence or Act.SilenceInRoot:
                _silences--;
                robot.WasInvited |= robot.IsInvited;
                robot.IsUnstarted |= what == Act.SilenceInRoot;
                robot.IsOnFloor |= robot.IsUnstarted;
                Planner.GiveUpOn(robot.Name);
                break;
            case Act.Revive:
                robot.Firmware!.Tick(1000);
                Assert.AreEqual(RequestOutcome.Accepted, Speak(robot));
                break;
            default:
                robot.Body.PlaceAtRoot();
                (robot.Firmware, robot.Target, robot.MaySee, robot.Onward) = (null, null, 0, 0);
                robot.IsOnFloor = robot.IsUnstarted = robot.Here.IsRunningOn = false;
                robot.RunOn = null;
                if (Planner.Options.RootIsCell)
                {
                    Planner.Remove(robot.Name);
                }
                else
                {
                    Planner.CarryBack(robot.Name);
                }

                break;
        }
    }

    public void PutDown(int index)
    {
        var robot = _robots[index];
        (robot.IsOnFloor, robot.IsUnstarted) = (true, false);
        Sense(robot, robot.MaySee);
        robot.MaySee = 0;
        robot.Firmware!.Place();
        HearOut(robot);
    }

    /// <summary>A planner with no journal takes over, and hears every robot out.</summary>
    public void ReplacePlanner()
    {
        Planner = new MissionPlanner(Planner.Options with { MissionId = Planner.Options.MissionId + 1 }, this);
        foreach (var robot in _robots)
        {
            robot.Firmware!.Tick(1000);
            HearOut(robot);
        }
    }

    public void Send(string robot, byte[] payload, int length)
    {
        var to = _robots[robot[0] - '1'];
        Told += (ReplyKind)(payload[0] & 15) is ReplyKind.Go or ReplyKind.Look ? $" {robot}:{Convert.ToHexString(payload[7..length])}" : "";
        to.Firmware?.Receive(payload, length);
        Aim(to);
    }

    private void Aim(Walker to)
    {
        if (to.Firmware is { HasMove: true } && to.Target is null)
        {
            var side = (to.Body.WayIn + to.Firmware.Turn) % _world.Sides(to.Body.Node);
            to.Target = _world.Neighbour(to.Body.Node, side);
            Assert.IsTrue(!to.Here.IsRunningOn || to.Target == to.RunOn, "a robot that is running on is sent another way");
            to.Here.IsRunningOn = false;
            to.RunOn = to.Firmware.RunOn != RunOn.None && _world.Neighbour(to.Target.Value, side) is not World.Wall and var beyond
                ? beyond
                : null;
        }

        // The rest of its authority is read off its own stack.
        to.Onward = 0;
        if (to is { Firmware: { HasNextMove: true } firmware, Target: { } node })
        {
            var side = (to.Body.WayIn + firmware.Turn) % Ports.GridDegree;
            for (var move = firmware.Memory.Depth; move < Planner.Find(to.Name)!.Memory.Granted; move++)
            {
                side = (Compass.Opposite(side) + Ports.Offset(firmware.Memory.PortAt(move), onGrid: true)) % Ports.GridDegree;
                node = _world.Neighbour(node, side);
                to.Onward |= 1 << node;
            }
        }
    }

    /// <summary>Looks for a collision, and notes whom each moving robot may see when it arrives.</summary>
    private void Watch()
    {
        foreach (var robot in _robots)
        {
            // Nobody puts a robot down on one that stands in the root.
            var seenTaken = (robot.IsInvited || robot.IsUnstarted) && RootIsOccupied ? 1 << World.Root : 0;
            Assert.AreEqual(0, robot.Nodes & Others(robot) & ~Depot & ~seenTaken, "two robots may be in one node");
            robot.MaySee |= robot.Target is { } target ? Occupied(target, robot) : 0;
            robot.MaySee |=
                robot.IsInvited || robot.IsUnstarted || robot.Firmware is { HasLook: true } ? Occupied(robot.Body.Node, robot) : 0;
        }
    }

    private int Others(Walker robot)
    {
        var nodes = 0;
        foreach (var other in _robots)
        {
            nodes |= other == robot ? 0 : other.Nodes;
        }

        return nodes;
    }

    /// <summary>The sides of a cell behind which there may be a robot. Someone can be put in a depot at any time.</summary>
    private int Occupied(int node, Walker seer) => SidesTowards(node, Others(seer) | Depot);

    private int SidesTowards(int node, int nodes)
    {
        var sides = 0;
        for (var side = 0; _world.Grid is not null && side < Ports.GridDegree; side++)
        {
            sides |= _world.Neighbour(node, side) is not World.Wall and var far && (nodes & (1 << far)) != 0 ? 1 << side : 0;
        }

        return sides;
    }

    private static void Sense(Walker robot, int robotsAround)
    {
        robot.Body.Sense(robot.Here);
        robot.Here.Walls |= Compass.Rotate(robotsAround, robot.Body.WayIn);
    }

    private void HearOut(Walker robot)
    {
        while (Speak(robot) is not null)
        {
        }
    }

    private RequestOutcome? Speak(Walker robot) =>
        robot.Firmware!.Transmit(_buffer) is > 0 and var length ? Planner.Receive(robot.Name, _buffer, length) : null;

    private sealed class Walker(string name, IdealBody body)
    {
        public string Name => name;

        public IdealBody Body => body;

        public Surroundings Here { get; } = new();

        /// <summary>Null until it has joined, and again once it has been lifted.</summary>
        public Explorer? Firmware { get; set; }

        public bool IsOnFloor { get; set; }

        /// <summary>A hand may put it at the root at any time.</summary>
        public bool IsInvited => !IsOnFloor && Firmware is { Hold: HoldReason.Invited };

        /// <summary>It stands in the root, and has not joined.</summary>
        public bool IsUnstarted { get; set; }

        public bool WasInvited { get; set; }

        public int Boots { get; set; }

        /// <summary>Where the move that it was granted ends.</summary>
        public int? Target { get; set; }

        /// <summary>The further node that it may reach into.</summary>
        public int? RunOn { get; set; }

        /// <summary>One bit for each node of its authority beyond its target.</summary>
        public int Onward { get; set; }

        public int MaySee { get; set; }

        /// <summary>One bit for each node that it may be in.</summary>
        public int Nodes =>
            IsOnFloor || IsInvited ? Onward | (1 << body.Node) | (1 << (Target ?? body.Node)) | (1 << (RunOn ?? body.Node)) : 0;
    }
}
