using Bfdn.Hosting.Service;
using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds;

namespace Bfdn.Tests.Simulation;

/// <summary>
/// A served mission with all that can go wrong on a real floor, from one seed: misreads, moved walls, radio gaps, flat batteries,
/// kills at any write, stale or lost journals, and orders in any order. A timed run follows a goal mission, and a second mission
/// may follow the first.
/// </summary>
internal sealed class ServedScenario
{
    public const RobotFeatures Current = RobotFeatures.Look | RobotFeatures.ReportsBlocked;

    /// <summary>All that a board of the second release offers.</summary>
    public const RobotFeatures Board = Current | RobotFeatures.DriveOn | RobotFeatures.KnownGaps | RobotFeatures.Maintenance;

    /// <summary>Less than the time that a resumed planner waits for a physical robot.</summary>
    private const int LongestGapMs = 12_000;

    private readonly SeededRandom _random;
    private readonly Arena _arena;
    private readonly List<(int Node, int Side)> _closed = [];
    private readonly HashSet<(int Node, int Side)> _changed = [];
    private readonly PriorityQueue<Action, (long AtMs, int Order)> _events = new();
    private readonly ServedOperator _operator;
    private int _planned;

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
        var cell = lane && _random.Next(2) == 0;
        var goal = world.Grid is not null && _random.Next(4) == 0 ? AnyGoal(world) : null;
        Options = new MissionOptions
        {
            Objective = goal is null ? ObjectiveKind.Explore : ObjectiveKind.Goal,
            Goal = goal,
            MissionId = seed,
            Strategy = strategy.Name,
            Traffic = lane ? TrafficRule.SingleLane : TrafficRule.Free,
            Depot = cell ? DepotRule.Cell : DepotRule.Unlimited,
            RobotsCanPass = !lane,
            NoLoops = world.Loops == 0,
            KnownDistance = !strategy.UsesLoops && _random.Next(8) == 0,
        };
        var misread = _random.Next(3) == 0 ? 0 : 0.02 * _random.NextDouble();
        _arena = new Arena(world, misread, _random) { IsSolid = lane, RootIsCell = cell };
        Mission = new ServedMission(_arena, Options, seed) { Drop = _random.Next(3) == 0 ? 0.2 * _random.NextDouble() : 0 };
        for (var walls = MovesWalls ? _random.Next(3) : 0; walls > 0; walls--)
        {
            CloseAnySide();
        }

        var old = _random.Next(4);
        RobotFeatures[] released = [RobotFeatures.None, Current, Board];
        for (var robots = 1 + _random.Next(4); robots > 0; robots--)
        {
            var features = _random.Next(3) < old ? released[_random.Next(3)] : Board | RobotFeatures.Routes;
            _ = new ArenaRobot(_arena, features, physical: true, placed: !cell);
        }

        _operator = new ServedOperator(Mission, _random);
        PlanTroubles();
    }

    public MissionOptions Options { get; }

    public ServedMission Mission { get; }

    /// <summary>The causes that the planner has named for an incomplete mission.</summary>
    public IEnumerable<HoldupCause> Holdups => _operator.Holdups;

    private MissionPlanner Planner => Mission.Planner;

    /// <summary>Moving a wall would change the distances that robots sense.</summary>
    private bool MovesWalls => _arena.World.Grid is not null && !Options.KnownDistance;

    /// <summary>Plays to the end, fails on a hang, a collision or a false claim, and says how it ended.</summary>
    public string Play()
    {
        var ending = PlayMission();
        if (ending == ServedJudge.Right && Mission.Order(new(Control.TimedRun)) is null)
        {
            PlanTroubles();
            ending = PlayMission();
        }

        if (ending == ServedJudge.Right && Planner.CanHandOver && _random.Next(2) == 0)
        {
            NewMission();
            PlanTroubles();
            ending = PlayMission();
        }

        return ending;
    }

    private string PlayMission()
    {
        Mission.RunUntil(() =>
        {
            while (_events.TryPeek(out var happen, out var when) && when.AtMs <= Mission.NowMs)
            {
                _events.Dequeue();
                happen();
            }

            if (_commitsKept <= 0
                && _arena.Robots.TrueForAll(robot => Planner.Find(robot.Name) is { HasStarted: true } or { Presence.IsSpare: true }))
            {
                _commitsKept = Mission.Commits;
            }

            _operator.Act(mayResume: _events.Count == 0);

            // Robots that are out of touch may not be known to a new planner yet, so only then is its word held against it.
            var verdict = Planner.HasEnded && Mission.NowMs >= _operator.BusyUntil ? ServedJudge.Judge(Mission) : null;
            return verdict is not null && _events.Count == 0 && _arena.Robots.TrueForAll(robot => robot.NeedsHelp || IsHome(robot));
        });
        return ServedJudge.Judge(Mission);
    }

    private bool IsHome(ArenaRobot robot) => robot.Node == World.Root || (Options.RootIsCell && robot.Target == World.Wall
        && Planner.Find(robot.Name) is { Robot: { IsAtDepot: true } agent }
        && (_arena.World.Grid is null || Planner.Map.Cell(agent.Node) == _arena.FromRoot(robot.Node)));

    private Goal AnyGoal(World world)
    {
        var (goal, root) = (world.CellOf(_random.Next(world.NodeCount)), world.CellOf(World.Root));
        MazeSize? size = _random.Next(2) == 0 ? new MazeSize(world.Grid!.Width, world.Grid.Height) : null;
        return new Goal([new MazeCell(goal.X, goal.Y)], new MazeCell(root.X, root.Y), size);
    }

    private void PlanTroubles()
    {
        for (var events = _random.Next(8); events > 0; events--)
        {
            At(2000 + _random.Next(1500 * _arena.World.NodeCount), Trouble);
        }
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
            () => LoseJournal(_random.Next(4) == 0 ? 0 : Math.Max(1, Mission.Commits - _random.Next(12))),
            () => Die(robot),
            () => Reboot(robot),
            MoveWall,
            MoveWall,
            () => Mission.KillAfterWrite = _random.Next(2) == 0,
            () => Mission.KillAfterWrite = _random.Next(2) == 0,
            () => robot.IsFlat = true,
            () => GiveOrders(robot),
            () => GiveOrders(robot),
            () => GiveOrders(robot),
            () => SayWrongName(robot),
            () => _operator.TakeOff(robot),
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
            var least = Math.Min(_commitsKept, Mission.Commits);
            Mission.RestartFrom(commits == 0 ? 0 : Math.Clamp(commits, least, Mission.Commits));
            _arena.ChangedUntold.UnionWith(_changed);
            _operator.BusyUntil = Mission.NowMs + LongestGapMs + 8000;
            _commitsKept = commits == 0 ? -1 : _commitsKept;
        }
    }

    /// <summary>To a planner that has yet to hear of it, a robot that has rebooted in the maze is a spare.</summary>
    private void Reboot(ArenaRobot robot)
    {
        if (_commitsKept >= 0 || Planner.Find(robot.Name) is not null)
        {
            robot.Reboot();
        }
    }

    private void Die(ArenaRobot robot) => robot.IsDead |= Mission.NowMs >= _operator.BusyUntil;

    private void GiveOrders(ArenaRobot robot)
    {
        Action[] orders =
        [
            () => Mission.Order(new(Control.Pause)),
            () => Mission.Order(new(Control.Recall)),
            () => Mission.Order(new(Control.Resume)),
            () => Mission.Order(new(Control.Resume) { PauseOnly = true }),
            () => Mission.Order(new(Control.SendHome, robot.Name)),
            () => Mission.Order(new(Control.TimedRun)),
            () => LookAgain(_random.Next(_arena.World.NodeCount)),
            NewMission,
        ];
        for (var count = 1 + _random.Next(3); count > 0; count--)
        {
            At(_random.Next(2) * _random.Next(10_000), orders[_random.Next(orders.Length)]);
        }
    }

    private void NewMission()
    {
        var handsOver = Planner.CanHandOver;
        if (_commitsKept > 0 && Mission.NowMs >= _operator.BusyUntil && Mission.Order(new(Control.NewMission)) is null)
        {
            _commitsKept = handsOver ? Mission.Commits : -1;
        }
    }

    private void LookAgain(int node)
    {
        if (_arena.World.Grid is not null)
        {
            Mission.Order(new(Control.LookAgain, $"{_arena.FromRoot(node).X},{_arena.FromRoot(node).Y}"));
        }
    }

    /// <summary>The host refuses a name whose robot is at work. It cannot doubt a robot that waits to be lifted, or is not heard.</summary>
    private void SayWrongName(ArenaRobot robot)
    {
        if (Planner.Find(robot.Name) is { Presence.IsActive: true, Exchange: Exchange.Asking } session && !_operator.WaitsToBeLifted(robot)
            && (Planner.IsAtWork(session) || (robot.Node, robot.Target) == (World.Root, World.Wall)))
        {
            Mission.Order(new(Control.CarriedBack, robot.Name));
        }
    }

    private (int Node, int Side)? CloseAnySide()
    {
        var node = _random.Next(_arena.World.NodeCount);
        var side = _arena.Key(node, _random.Next(Ports.GridDegree));
        var far = _arena.Neighbour(side.Node, side.Side);
        if (far == World.Wall || _arena.Robots.Exists(robot => new[] { robot.Target, robot.Reach }.Intersect([far, side.Node]).Any()))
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
}
