using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds;

namespace Bfdn.Tests.Simulation;

/// <summary>
/// A served mission with all that can go wrong on a real floor, from one seed: misreads, moved walls, radio gaps, restarts with
/// stale or lost journals, and an operator who slips, but also carries back every robot that needs it.
/// </summary>
internal sealed class ServedScenario
{
    public const RobotFeatures Current = RobotFeatures.Look | RobotFeatures.ReportsBlocked;

    /// <summary>Less than the time that a resumed planner waits for a physical robot.</summary>
    private const int LongestGapMs = 12_000;

    private readonly SeededRandom _random;
    private readonly Arena _arena;
    private readonly List<(int Node, int Side)> _closed = [];
    private readonly HashSet<(int Node, int Side)> _changed = [];
    private readonly PriorityQueue<Action, (long AtMs, int Order)> _events = new();
    private int _planned;
    private long _operatorBusyUntil;
    private long _runningAt;

    /// <summary>No cut goes back to before every robot had joined. It is −1 from the loss of the whole journal until then.</summary>
    private int _commitsKept;

    public ServedScenario(int seed)
    {
        _random = new SeededRandom(seed);
        var world = _random.Next(8) switch
        {
            0 => RandomWorlds.Graph(1 + _random.Next(10), _random.Next(5), seed),
            _ => RandomWorlds.Maze(1 + _random.Next(4), 1 + _random.Next(4), seed),
        };
        var (strategy, lane) = (StrategyCatalog.All[_random.Next(StrategyCatalog.All.Count)], _random.Next(2) == 0);
        Options = new MissionOptions
        {
            MissionId = seed,
            Strategy = strategy.Name,
            Traffic = lane ? TrafficRule.SingleLane : TrafficRule.Free,
            RobotsCanPass = !lane,
            NoLoops = world.Loops == 0,
            KnownDistance = !strategy.UsesLoops && _random.Next(8) == 0,
        };
        _arena = new Arena(world, _random.Next(3) == 0 ? 0 : 0.02 * _random.NextDouble(), _random) { IsSolid = lane };
        Mission = new ServedMission(_arena, Options, seed) { Drop = _random.Next(3) == 0 ? 0.2 * _random.NextDouble() : 0 };
        for (var walls = MovesWalls ? _random.Next(3) : 0; walls > 0; walls--)
        {
            CloseAnySide();
        }

        var old = _random.Next(3);
        for (var robots = 1 + _random.Next(4); robots > 0; robots--)
        {
            _ = new ArenaRobot(_arena, _random.Next(2) < old ? RobotFeatures.None : Current, physical: true);
        }

        for (var events = _random.Next(6); events > 0; events--)
        {
            At(2000 + _random.Next(1500 * world.NodeCount), Trouble);
        }
    }

    public MissionOptions Options { get; }

    public ServedMission Mission { get; }

    private MissionPlanner Planner => Mission.Planner;

    /// <summary>Moving a wall would change the distances that robots sense.</summary>
    private bool MovesWalls => _arena.World.Grid is not null && !Options.KnownDistance;

    /// <summary>Plays to the end, fails on a hang, a collision or a false claim, and says how it ended.</summary>
    public string Play()
    {
        Mission.RunUntil(() =>
        {
            while (_events.TryPeek(out var happen, out var when) && when.AtMs <= Mission.NowMs)
            {
                _events.Dequeue();
                happen();
            }

            Operate();

            // Robots that are out of touch may not be known to a new planner yet, so only then is its word held against it.
            var verdict = Planner.Phase == MissionPhase.Complete && Mission.NowMs >= _operatorBusyUntil ? Judge() : null;
            return verdict is not null && _events.Count == 0
                && _arena.Robots.TrueForAll(robot => robot.NeedsHelp || robot.Node == World.Root);
        });
        return Judge();
    }

    private string Judge()
    {
        var wrong = Mission.WrongSides();
        var misread = wrong.FindAll(side => !_arena.ChangedUntold.Contains(_arena.Key(side.Node, side.Side)));
        foreach (var (node, side) in misread)
        {
            Assert.IsGreaterThanOrEqualTo(2, _arena.Readings(node, side).Wrong, $"side {side} of {_arena.World.Name(node)} is wrong");
        }

        if (wrong.Count == 0)
        {
            Assert.AreEqual(_arena.Reachable().Count, Planner.Map.Tree.Count, "complete with cells unvisited");
            return "exact map";
        }

        if (misread.Count == 0)
        {
            return "a wall was moved after its last reading";
        }

        return misread.TrueForAll(side => _arena.Readings(side.Node, side.Side).Right == 0)
            ? "a side was misread at every look"
            : "a side was misread at least twice, and at every look that counted or more often than not";
    }

    private void At(long afterMs, Action happen) => _events.Enqueue(happen, (Mission.NowMs + afterMs, _planned++));

    private void Trouble()
    {
        var robot = _arena.Robots[_random.Next(_arena.Robots.Count)];
        Action[] troubles =
        [
            () => robot.OffAirUntil = Mission.NowMs + _random.Next(LongestGapMs),
            () => Mission.BrokerDownUntil = Mission.NowMs + _random.Next(LongestGapMs),
            Mission.Restart,
            () => LoseJournal(_random.Next(4) == 0 ? 0 : Math.Max(1, Mission.Commits.Count - _random.Next(12))),
            () => Die(robot),
            robot.Reboot,
            MoveWall,
            MoveWall,
            () => Suspend(_random.Next(2) == 0 ? Planner.Pause : Planner.Recall),
            () => Suspend(() => Planner.SendHome(robot.Name)),
            () => LookAgain(_random.Next(_arena.World.NodeCount)),
            () => SayWrongName(robot),
            () => TakeOff(robot),
        ];
        troubles[_random.Next(troubles.Length)]();
    }

    private void LoseJournal(int commits)
    {
        // A robot that cannot speak cannot tell a planner what its journal lacks, and nor can one that it has never heard of.
        var known = _arena.Robots.TrueForAll(robot => !robot.IsDead && Planner.Find(robot.Name) is { HasJoined: true });
        var rebooted = commits == 0 && _arena.Robots.Exists(robot => robot.NeedsHelp);
        if (known && !rebooted && _commitsKept >= 0)
        {
            Mission.RestartFrom(commits == 0
                ? 0 : Math.Clamp(commits, Math.Min(_commitsKept, Mission.Commits.Count), Mission.Commits.Count));
            _arena.ChangedUntold.UnionWith(_changed);
            _operatorBusyUntil = Mission.NowMs + LongestGapMs + 8000;
            _commitsKept = commits == 0 ? -1 : _commitsKept;
            At(0, () => Planner.Resume());
        }
    }

    private void Die(ArenaRobot robot) => robot.IsDead |= Mission.NowMs >= _operatorBusyUntil;

    private void Suspend(Action order)
    {
        order();
        At(_random.Next(10_000), () => Planner.Resume());
    }

    private void LookAgain(int node)
    {
        if (_arena.World.Grid is not null)
        {
            Planner.LookAgain(_arena.FromRoot(node).X, _arena.FromRoot(node).Y);
        }
    }

    /// <summary>As the host does, this refuses a name whose robot is driving.</summary>
    private void SayWrongName(ArenaRobot robot)
    {
        if (Planner.Find(robot.Name) is { IsDriving: false, Silent: false, Unconfirmed: false, State: SessionState.Asking })
        {
            Planner.CarryBack(robot.Name);
        }
    }

    private void TakeOff(ArenaRobot robot)
    {
        robot.PutAtRoot();
        Planner.Remove(robot.Name);
    }

    private (int Node, int Side)? CloseAnySide()
    {
        var node = _random.Next(_arena.World.NodeCount);
        var side = _arena.Key(node, _random.Next(Ports.GridDegree));
        var far = _arena.Neighbour(side.Node, side.Side);
        if (far == World.Wall || _arena.Robots.Exists(robot => robot.Target == far || robot.Target == side.Node))
        {
            return null;
        }

        _arena.SetClosed(side, closed: true);
        _closed.Add(side);
        return side;
    }

    private void MoveWall()
    {
        if (!MovesWalls)
        {
            return;
        }

        List<(int Node, int Side)> sides = [.. _closed.Take(_random.Next(2))];
        sides.ForEach(side => _arena.SetClosed(side, closed: false));
        _closed.RemoveRange(0, sides.Count);
        sides.AddRange(CloseAnySide() is { } closed ? [closed] : []);
        _changed.UnionWith(sides);
        _arena.ChangedUntold.UnionWith(sides);
        if (_random.Next(2) == 0)
        {
            // Readings from before the change may still be on their way, so the operator waits until they are in.
            At(2 * LongestGapMs, () => sides.ForEach(side => LookAgain(side.Node)));
        }
    }

    /// <summary>Every few seconds the operator carries back the robots that need it, and all of them if nothing else helps.</summary>
    private void Operate()
    {
        if (_commitsKept <= 0 && _arena.Robots.TrueForAll(robot => Planner.Find(robot.Name) is { HasStarted: true }))
        {
            _commitsKept = Mission.Commits.Count;
        }

        _runningAt = Planner.Phase == MissionPhase.Incomplete ? _runningAt : Mission.NowMs;
        if (Mission.NowMs % 5000 != 0 || Mission.NowMs < _operatorBusyUntil)
        {
            return;
        }

        var stuck = Mission.NowMs - _runningAt > 30_000;
        _runningAt = stuck ? Mission.NowMs : _runningAt;
        foreach (var robot in _arena.Robots.Where(robot => stuck || robot.NeedsHelp))
        {
            if (robot.IsDead)
            {
                robot.IsDead = false;
                robot.Reboot();
            }

            robot.PutAtRoot();
            Planner.CarryBack(robot.Name);
        }
    }
}
