using Bfdn.Emulator.Bodies;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Tests.Service;

/// <summary>A <see cref="HostLoop"/> and its robots in emulated time. A move takes one tick.</summary>
internal sealed class LoopRig : IOutbox
{
    private readonly World _world;
    private readonly HostRules _rules;
    private readonly MemoryJournal _journal = new();
    private readonly List<InboundMessage> _replies = [];

    public LoopRig(World world, HostRules rules, MissionOptions? options = null)
    {
        Options = options ?? new() { RobotsCanPass = true };
        _world = world;
        _rules = rules;
        Loop = new HostLoop(Options, rules, this, _journal);
    }

    public HostLoop Loop { get; private set; }

    public List<EmulatedRobot> Robots { get; } = [];

    /// <summary>The robots that can neither hear nor be heard.</summary>
    public HashSet<EmulatedRobot> OffAir { get; } = [];

    public bool Connected { get; set; } = true;

    public long NowMs { get; set; }

    public bool AnyGivenUp => _journal.Entries.Any(entry => entry.Kind == EntryKind.Silent);

    private MissionOptions Options { get; }

    public EmulatedRobot AddRobot(RobotTraits more = 0)
    {
        var number = Robots.Count + 1;
        Robots.Add(new EmulatedRobot(
            $"r{number}", new IdealBody(_world, new TagField(_world)), new Capacity(_world.MaxSides, _world.SafeDepth),
            EmulatedRobot.TraitsIn(_world, tags: false) | more, bootId: number));
        return Robots[^1];
    }

    public void Restart() => Loop = new HostLoop(Options, _rules, this, _journal);

    /// <summary>Returns the milliseconds that it took.</summary>
    public long RunUntil(Func<bool> condition)
    {
        var start = NowMs;
        while (!condition())
        {
            Assert.IsLessThan(600_000, NowMs - start, "the condition never holds");
            Tick();
        }

        return NowMs - start;
    }

    public void Run(long ms)
    {
        var end = NowMs + ms;
        RunUntil(() => NowMs >= end);
    }

    public void Send(string robot, byte[] payload, int length) => _replies.Add(new InboundMessage(robot, payload[..length]));

    public void Publish(int missionId, MissionPhase phase)
    {
        Assert.IsTrue(_journal.IsCommitted, "replies must wait for the commit");
        foreach (var reply in _replies)
        {
            Robots.Find(robot => robot.Name == reply.Robot && IsOnAir(robot))?.Firmware.Receive(reply.Payload, reply.Payload.Length);
        }

        _replies.Clear();
    }

    private bool IsOnAir(EmulatedRobot robot) => Connected && !OffAir.Contains(robot);

    private void Tick()
    {
        NowMs += HostLoop.TickMs;
        List<InboundMessage> heard = [];
        var buffer = new byte[Request.MaxSize(_world.MaxSides)];
        foreach (var robot in Robots)
        {
            robot.Firmware.Tick(HostLoop.TickMs);
            if (robot.WantsToMove)
            {
                robot.Move();
                robot.Arrive();
            }
            else if (robot.Firmware.HasLook)
            {
                robot.Arrive();
            }

            if (robot.Firmware.Transmit(buffer) is > 0 and var length && IsOnAir(robot))
            {
                heard.Add(new InboundMessage(robot.Name, buffer[..length]));
            }
        }

        Loop.Step(heard, NowMs, Connected);
    }
}
