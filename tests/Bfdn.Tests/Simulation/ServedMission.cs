using Bfdn.Hosting;
using Bfdn.Hosting.Service;
using Bfdn.Planner;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Modes;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Tests.Simulation;

/// <summary>The host loop that `serve` runs, with the robots of an <see cref="Arena"/>, in emulated time.</summary>
internal sealed class ServedMission : IOutbox, IJournal
{
    public const int TickMs = 250;

    private static readonly HostRules Rules = new() { Silence = TimeSpan.FromSeconds(3) };

    private readonly MemoryJournal _journal = new();
    private readonly List<InboundMessage> _replies = [];
    private readonly List<InboundMessage> _heard = [];
    private readonly byte[] _buffer;
    private readonly SeededRandom _random;

    /// <summary>The operator's orders since the last write. If that is lost they get an error, and say them again.</summary>
    private readonly List<Action> _orders = [];
    private MissionOptions _options;

    public ServedMission(Arena arena, MissionOptions options, int seed = 0)
    {
        (Arena, _options, _random) = (arena, options, new SeededRandom(seed));
        _buffer = new byte[Request.MaxSize(arena.World.MaxSides)];
        Restart();
    }

    public Arena Arena { get; }

    public HostLoop Loop { get; private set; } = null!;

    public MissionPlanner Planner => Loop.Planner;

    public IReadOnlyList<JournalEntry> Entries => _journal.Entries;

    /// <summary>
    /// The planner is killed at its next write: just after it if true, and just before if false. No reply of that step is sent.
    /// </summary>
    public bool? KillAfterWrite { get; set; }

    /// <summary>Told of each message that gets through, and whether it is from the robot.</summary>
    public Action<ArenaRobot, byte[], bool>? Tap { get; set; }

    public int Commits => _journal.Commits;

    public List<WallNotice> Notices { get; } = [];

    public long NowMs { get; private set; }

    public long BrokerDownUntil { get; set; }

    /// <summary>The chance that a message is lost.</summary>
    public double Drop { get; init; }

    public void Restart()
    {
        Loop = new HostLoop(_options, Rules, this, this);
        Planner.Noticed += Notices.Add;
    }

    /// <summary>The planner starts again from a journal that has lost all but so many commits.</summary>
    public void RestartFrom(int commits)
    {
        _journal.Keep(commits);
        _options = commits == 0 ? _options with { MissionId = _options.MissionId + 1000 } : _options;
        Restart();
    }

    /// <summary>Starts the next mission, in one step as the host does.</summary>
    public void HandOver()
    {
        var robots = Planner.HandOver();
        _journal.Keep(0);
        robots.ForEach(_journal.Add);
        _journal.Commit();
        _orders.Clear();
        _options = _options with { MissionId = _options.MissionId + 1000 };
        Restart();
        Planner.SkipRollCall();
    }

    /// <summary>Gives an order as `bfdn serve` takes it. Returns why it was refused, or null.</summary>
    public string? Order(OperatorOrder order)
    {
        try
        {
            if (order.Control == Control.NewMission)
            {
                OperatorControls.RefuseWhileRobotsAreOut(Planner);
                HandOver();
            }
            else
            {
                OperatorControls.CarryOut(Planner, order);
                _orders.Add(() => Order(order));
            }

            return null;
        }
        catch (RefusedException refusal)
        {
            return refusal.Message;
        }
    }

    public void ReplayInto(MissionPlanner planner) => _journal.ReplayInto(planner);

    public void Add(JournalEntry entry) => _journal.Add(entry);

    public void Commit()
    {
        var kill = _journal.IsCommitted ? null : KillAfterWrite;
        if (kill != false)
        {
            _journal.Commit();
            _orders.Clear();
        }

        if (kill is not null)
        {
            throw new OperationCanceledException();
        }
    }

    public void RunUntil(Func<bool> condition)
    {
        for (var end = NowMs + 3_600_000; !condition(); Tick())
        {
            if (NowMs >= end)
            {
                var last = Entries.TakeLast(12).Select(entry => $"{entry.Kind} {entry.Robot}");
                Assert.Fail($"it hangs: {string.Join("; ", Status())}. Last: {string.Join(", ", last)}");
            }
        }
    }

    /// <summary>A line for the mission, and one for each robot.</summary>
    public IEnumerable<string> Status() => Planner.Sessions
        .Select(session => $"{session.Name} {session.Presence.ToWord()}"
            + (MissionStatus.NodeOf(session, Planner) is { } node && Planner.Map.OnGrid ? $" at {node}" : "")
            + (session.Robot.SentHome ? ", sent home" : "") + (session.HasLowBattery ? ", low battery" : ""))
        .Prepend($"{Planner.Phase.ToWord()}, {Planner.Map.Count} visited"
            + (Planner.UnsettledSides.Count() is > 0 and var unsettled ? $", {unsettled} to read again" : "")
            + (Planner.HasEnded && WrongSides().Count is > 0 and var wrong ? $", {wrong} sides wrong" : "")
            + (Holdup.Of(Planner) is { } holdup ? $"; {holdup.Cause.ToWord()}: {string.Join(' ', holdup.Robots)}" : "")
            + (TimedRunStatus.Of(Planner) is { } run ? $"; timed run: {run}" : ""));

    public void Run(long ms)
    {
        var end = NowMs + ms;
        RunUntil(() => NowMs >= end);
    }

    public void Tick()
    {
        NowMs += TickMs;
        _heard.Clear();
        foreach (var robot in Arena.Robots)
        {
            if (!robot.IsDead)
            {
                robot.Step(TickMs, ticksAMove: Arena.Toss() ? 2 : 1);
                Hear(robot, robot.Firmware.Transmit(_buffer) is > 0 and var length ? _buffer[..length] : null);
                Hear(robot, robot.Report(TickMs));
            }
        }

        try
        {
            Loop.Step(_heard, NowMs, NowMs >= BrokerDownUntil);
        }
        catch (OperationCanceledException)
        {
            KillAfterWrite = null;
            _replies.Clear();
            _journal.Keep(Commits);
            Restart();
            List<Action> lost = [.. _orders];
            _orders.Clear();
            lost.ForEach(order => order());
        }
    }

    public void Send(string robot, byte[] payload, int length) => _replies.Add(new InboundMessage(robot, payload[..length]));

    public void Publish(int missionId, MissionPhase phase)
    {
        foreach (var reply in _replies)
        {
            if (Arena.Robots.Find(robot => robot.Name == reply.Robot) is { IsDead: false } to && Gets(to))
            {
                Tap?.Invoke(to, reply.Payload, false);
                to.Hear(reply.Payload);
            }
        }

        _replies.Clear();
    }

    /// <summary>The sides that the map has wrong, as the arena's nodes. Cells that the map has outside the maze are left out.</summary>
    public List<(int Node, int Side)> WrongSides() =>
    [
        .. from node in Enumerable.Range(0, Arena.World.Grid is null ? 0 : Arena.World.NodeCount)
           let mapped = Planner.Map.NodeAt(Arena.FromRoot(node))
           where mapped != Map.None && Planner.Map.InTree(mapped)
           from side in Enumerable.Range(0, Ports.GridDegree)
           where Planner.Map.Across(mapped, side).Neighbour == Map.Wall != (Arena.Neighbour(node, side) == World.Wall)
           select (node, side),
    ];

    /// <summary>Runs until the mission is complete, which must be the truth.</summary>
    public void AssertCompletes()
    {
        RunUntil(() => Planner.Phase == MissionPhase.Complete);
        Assert.IsEmpty(WrongSides());
        Assert.AreEqual(Arena.Reachable().Count, Planner.Map.Tree.Count);
    }

    private void Hear(ArenaRobot robot, byte[]? message)
    {
        if (message is not null && Gets(robot))
        {
            Tap?.Invoke(robot, message, true);
            _heard.Add(new InboundMessage(robot.Name, message));
        }
    }

    private bool Gets(ArenaRobot robot) => NowMs >= BrokerDownUntil && NowMs >= robot.OffAirUntil && _random.NextDouble() >= Drop;
}
