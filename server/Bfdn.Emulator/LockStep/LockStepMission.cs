using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Worlds;

namespace Bfdn.Emulator.LockStep;

/// <summary>A mission in the paper's rounds: robots sense, talk to the planner, and then all move at once.</summary>
public sealed class LockStepMission : IEmulatedMission
{
    /// <summary>The virtual length of a round, for heartbeats and time-outs.</summary>
    public const int RoundMs = 1000;

    private const int RetryMs = 250;
    private const int RetriesInARound = 16;

    private readonly EmulatedRobot[] _robots;
    private readonly bool[] _awake;
    private readonly List<(int Robot, int To)> _moves = [];
    private readonly SeededRandom _random;
    private readonly SimulatedNetwork _network;
    private readonly FaultInjector _faults;
    private readonly TerminationCheck _termination;

    public LockStepMission(MissionSetup setup, ITransport? transport = null)
    {
        Setup = setup = WithPromises(setup);
        Referee = new Referee(setup.World, setup.Robots, setup.Planner.RootIsCell);
        Goal = setup.Planner.Goal is { } goal ? new GoalWatch(setup.World, goal, Referee) : null;
        BodyOccupancy? occupancy = null;
        if (setup.Planner.SingleLane)
        {
            Referee.EnforceSingleLane(mayFollow: setup.Planner.LockStep);
            occupancy = new BodyOccupancy(setup.World) { IsSolid = true };
        }

        Misreader = setup.NewMisreader();
        _random = new SeededRandom(setup.Planner.Seed);
        TagField? tags = setup.Planner.UsesTags ? new TagField(setup.World) : null;
        RobotTraits traits = EmulatedRobot.TraitsIn(setup.World, tags is not null);
        _robots = new EmulatedRobot[setup.Robots];
        for (int index = 0; index < _robots.Length; index++)
        {
            IBody body = setup.MakeBody?.Invoke(index, tags) ?? new IdealBody(setup.World, tags);
            string name = MissionSetup.RobotName(index);
            _robots[index] = new EmulatedRobot(
                name, body, setup.Capacity, traits, (int)_random.NextUInt32(), occupancy, Misreader, setup.Features,
                onFloor: index == 0 || !Referee.RootIsCell);
        }

        if (Referee.RootIsCell)
        {
            Referee.PutDown(round: 0, robot: 0);
        }

        _awake = [.. Enumerable.Repeat(true, setup.Robots)];
        _network = new SimulatedNetwork(setup, _robots, _awake, transport ?? new DirectTransport(), _random);
        _faults = new FaultInjector(setup.Events, _robots, _awake, _network, Referee, _random);
        _termination = new TerminationCheck(this, _network, _faults);
    }

    public MissionSetup Setup { get; private set; }

    public Referee Referee { get; }

    /// <summary>Null if no robot misreads.</summary>
    public Misreader? Misreader { get; }

    public GoalWatch? Goal { get; }

    public MissionPlanner Planner => _network.Planner;

    public IReadOnlyList<EmulatedRobot> Robots => _robots;

    /// <summary>
    /// Rounds played. Those after the last move, in which the planner learns that all is over, do not count in the result.
    /// </summary>
    public long Round { get; private set; }

    /// <summary>Null until the mission has ended.</summary>
    public MissionResult? Result { get; private set; }

    /// <summary>Plays to the end, calling back after each round.</summary>
    public MissionResult Run(Action<LockStepMission>? afterRound = null, CancellationToken cancel = default)
    {
        while (Result is null)
        {
            cancel.ThrowIfCancellationRequested();
            Step();
            afterRound?.Invoke(this);
        }

        return Result;
    }

    /// <summary>An event that was not planned, between two rounds. It joins the setup, for no bound holds after it.</summary>
    public void Intervene(EventKind what, int robot = 0)
    {
        Setup = Setup with { Events = [.. Setup.Events, new ScenarioEvent(Round + 1, what, robot)] };
        _faults.Play(Setup.Events[^1]);
    }

    /// <summary>Plays one round.</summary>
    public void Step()
    {
        Round++;
        _faults.PlayDue(Round);
        Sense();

        // With nothing left but to give up on the dead, there is no point in waiting round by round.
        _network.Exchange(Referee.IsComplete && Planner.Explored && Setup.Planner.UsesTags ? _network.TripMs : RoundMs);
        for (int retry = 0; Setup.Link.Any && retry < RetriesInARound && AnyUnanswered(); retry++)
        {
            _network.Exchange(RetryMs);
        }

        Goal?.Note(Planner, new MissionTime(Referee.Rounds));
        Move();
        Referee.EndRound(Round);
        PutDownInvited();
        if (Setup.Planner.LockStep && Setup.Events.Count > 0)
        {
            ReportArrivals();
        }

        NoteStoppedRobots();
        Result = _termination.Judge();
    }

    /// <summary>What the emulator can tell its planner of the robots. Over a faulty link a grant may come rounds late.</summary>
    private static MissionSetup WithPromises(MissionSetup setup) => setup with
    {
        Planner = setup.Planner with
        {
            LockStep = setup.Planner.SingleLane && !setup.Link.Any
                && !(setup.Misread > 0 && setup.Planner.ConfirmWalls == WallConfirmation.Never),
            NoLoops = setup.Planner.SingleLane && setup.World.Loops == 0,
            ConfirmWalls = setup is { Misread: > 0, Planner.ConfirmWalls: WallConfirmation.Auto }
                ? WallConfirmation.Always
                : setup.Planner.ConfirmWalls,
        },
    };

    /// <summary>Wrong readings can strand a robot, or make the planner stop it.</summary>
    private void NoteStoppedRobots()
    {
        for (int index = 0; Misreader is not null && index < _robots.Length; index++)
        {
            Explorer firmware = _robots[index].Firmware;
            bool stranded = firmware.State == ExplorerState.Stranded || firmware.Hold == HoldReason.Stranded;
            Referee.SetLive(index, !_robots[index].IsDead && !(stranded && _robots[index].IsOnFloor));
        }
    }

    /// <summary>A robot is put down at the end of the round in which it hears its invitation, unless a dead one lies in the root.</summary>
    private void PutDownInvited()
    {
        for (int index = 0; Referee.RootIsCell && index < _robots.Length; index++)
        {
            if (_awake[index] && _robots[index] is { IsOnFloor: false, Firmware.Hold: HoldReason.Invited } robot
                && Planner.Invited?.Name == robot.Name && !Array.Exists(_robots, IsStuckInRoot))
            {
                robot.PutDown();
                Referee.PutDown(Round, index);
            }
        }
    }

    private bool IsStuckInRoot(EmulatedRobot robot) =>
        robot is { IsOnFloor: true, Body.Node: World.Root } && Planner.Find(robot.Name) is { Presence.IsOffFloor: true };

    /// <summary>Messages take no rounds, so a robot that dies before its next move has said where it got to.</summary>
    private void ReportArrivals()
    {
        foreach (EmulatedRobot robot in _robots.Where(robot => robot.HasMoved))
        {
            robot.Arrive();
        }

        _network.Listen();
    }

    private void Sense()
    {
        bool stalls = Setup.Stall > 0 || Setup.StallPattern is not null;
        for (int index = 0; index < _robots.Length; index++)
        {
            EmulatedRobot robot = _robots[index];
            if (stalls)
            {
                robot.Firmware.Stalled = Setup.StallPattern?.Invoke(Round, index) ?? _random.NextDouble() < Setup.Stall;
            }

            // §4.2: a stalled robot reports what it sees, but takes no port from a tag.
            if (robot.HasMoved && _awake[index] && (!robot.Firmware.Stalled || robot.InRadioRange))
            {
                robot.Arrive();
            }
        }
    }

    private bool AnyUnanswered() => Enumerable.Range(0, _robots.Length).Any(index =>
        _awake[index] && _robots[index] is { InRadioRange: true, Firmware: { HasMove: false, Hold: HoldReason.None } });

    private void Move()
    {
        if (Setup.MakeBody is not null && Array.Find(_robots, robot => robot.Body.Trouble is not null) is { } troubled)
        {
            Referee.RecordViolation($"robot {troubled.Name} {troubled.Body.Trouble} in round {Round}");
        }

        for (int index = 0; index < _robots.Length && Referee.Violation is null; index++)
        {
            EmulatedRobot robot = _robots[index];
            if (!_awake[index] || !robot.WantsToMove || robot.Firmware.Stalled)
            {
                continue;
            }

            Referee.NoteMemory(robot.Firmware.Memory);
            if (robot.Move())
            {
                _moves.Add((index, robot.Body.Node));
            }
            else if (Misreader is not null && robot.Body.Trouble is null)
            {
                Referee.Block(Round);
            }
            else
            {
                Referee.RecordViolation(
                    $"robot {robot.Name} {robot.Body.Trouble ?? $"hit a wall at {Setup.World.Name(robot.Body.Node)}"} in round {Round}");
            }
        }

        foreach ((_, int to) in _moves)
        {
            Setup.World.Prefetch(to);
        }

        foreach ((int robot, int to) in _moves)
        {
            Referee.Move(Round, robot, to);
        }

        _moves.Clear();
    }
}
