using Bfdn.Planner;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Modes;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Tests.Simulation;

/// <summary>The host loop that `serve` runs, with the robots of an <see cref="Arena"/>, in emulated time.</summary>
internal sealed class ServedMission : IOutbox
{
    public const int TickMs = 250;

    private static readonly HostRules Rules = new() { Silence = TimeSpan.FromSeconds(3) };

    private readonly MemoryJournal _journal = new();
    private readonly List<InboundMessage> _replies = [];
    private readonly List<InboundMessage> _heard = [];
    private readonly byte[] _buffer;
    private readonly SeededRandom _random;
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

    public int Commits => _journal.Commits;

    public List<WallNotice> Notices { get; } = [];

    public long NowMs { get; private set; }

    public long BrokerDownUntil { get; set; }

    /// <summary>The chance that a message is lost.</summary>
    public double Drop { get; init; }

    public void Restart()
    {
        Loop = new HostLoop(_options, Rules, this, _journal);
        Planner.Noticed += Notices.Add;
    }

    /// <summary>The planner starts again from a journal that has lost all but so many commits.</summary>
    public void RestartFrom(int commits)
    {
        _journal.Keep(commits);
        _options = commits == 0 ? _options with { MissionId = _options.MissionId + 1000 } : _options;
        Restart();
    }

    /// <summary>Starts the next mission from the parked robots.</summary>
    public void HandOver()
    {
        var robots = Planner.HandOver();
        RestartFrom(0);
        Planner.TakeOver(robots);
        _journal.Commit();
    }

    public void RunUntil(Func<bool> condition)
    {
        for (var end = NowMs + 3_600_000; !condition(); Tick())
        {
            Assert.IsLessThan(end, NowMs, "the condition never holds");
        }
    }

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
                robot.Step(TickMs, ticksAMove: 1 + _random.Next(2));
                if (robot.Firmware.Transmit(_buffer) is > 0 and var length && Gets(robot))
                {
                    _heard.Add(new InboundMessage(robot.Name, _buffer[..length]));
                }
            }
        }

        Loop.Step(_heard, NowMs, NowMs >= BrokerDownUntil);
    }

    public void Send(string robot, byte[] payload, int length) => _replies.Add(new InboundMessage(robot, payload[..length]));

    public void Publish(int missionId, MissionPhase phase)
    {
        foreach (var reply in _replies)
        {
            if (Arena.Robots.Find(robot => robot.Name == reply.Robot) is { IsDead: false } to && Gets(to))
            {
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

    private bool Gets(ArenaRobot robot) => NowMs >= BrokerDownUntil && NowMs >= robot.OffAirUntil && _random.NextDouble() >= Drop;
}
