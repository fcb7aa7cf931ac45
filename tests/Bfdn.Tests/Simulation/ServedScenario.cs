using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds;

namespace Bfdn.Tests.Simulation;

/// <summary>
/// A served mission with all that can go wrong on a real floor, from one seed: misreads, moved walls, radio gaps, restarts with
/// stale or lost journals, and an operator who slips, but also carries back every robot that needs it. A timed run follows a
/// goal mission, and where the root is a cell a second mission may start from the parked robots.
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

        var old = _random.Next(3);
        for (var robots = 1 + _random.Next(4); robots > 0; robots--)
        {
            _ = new ArenaRobot(_arena, _random.Next(2) < old ? RobotFeatures.None : Current, physical: true, placed: !cell);
        }

        PlanTroubles();
    }

    public MissionOptions Options { get; }

    public ServedMission Mission { get; }

    private MissionPlanner Planner => Mission.Planner;

    /// <summary>Moving a wall would change the distances that robots sense.</summary>
    private bool MovesWalls => _arena.World.Grid is not null && !Options.KnownDistance;

    /// <summary>Plays to the end, fails on a hang, a collision or a false claim, and says how it ended.</summary>
    public string Play()
    {
        var ending = PlayMission();
        if (ending == ServedJudge.Right && Planner.StartTimedRun() is null)
        {
            PlanTroubles();
            ending = PlayMission();
        }

        if (ending == ServedJudge.Right && Planner.CanHandOver && _random.Next(2) == 0)
        {
            Mission.HandOver();
            _commitsKept = Mission.Commits;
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

            PutDownInvited();
            Operate();

            // Robots that are out of touch may not be known to a new planner yet, so only then is its word held against it.
            var verdict = Planner.HasEnded && Mission.NowMs >= _operatorBusyUntil ? ServedJudge.Judge(Mission) : null;
            return verdict is not null && _events.Count == 0 && _arena.Robots.TrueForAll(robot => robot.NeedsHelp || IsHome(robot));
        });
        return ServedJudge.Judge(Mission);
    }

    private bool IsHome(ArenaRobot robot) => robot.Node == World.Root || (Options.RootIsCell && robot.Target == World.Wall
        && Planner.Find(robot.Name) is { Agent: { IsAtDepot: true } agent }
        && (_arena.World.Grid is null || Planner.Map.Cell(agent.Node) == _arena.FromRoot(robot.Node)));

    private Goal AnyGoal(World world)
    {
        var (goal, root) = (world.CellOf(_random.Next(world.NodeCount)), world.CellOf(World.Root));
        MazeSize? size = _random.Next(2) == 0 ? new MazeSize(world.Grid!.Width, world.Grid.Height) : null;
        return new Goal([new MazeCell(goal.X, goal.Y)], new MazeCell(root.X, root.Y), size);
    }

    private void PlanTroubles()
    {
        for (var events = _random.Next(6); events > 0; events--)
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
            var least = Math.Min(_commitsKept, Mission.Commits);
            Mission.RestartFrom(commits == 0 ? 0 : Math.Clamp(commits, least, Mission.Commits));
            _arena.ChangedUntold.UnionWith(_changed);
            _operatorBusyUntil = Mission.NowMs + LongestGapMs + 8000;
            _commitsKept = commits == 0 ? -1 : _commitsKept;
            At(0, () => Planner.Resume());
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

    /// <summary>As the host does, this refuses a name whose robot is at work. It cannot doubt a robot that waits to be lifted.</summary>
    private void SayWrongName(ArenaRobot robot)
    {
        if (Planner.Find(robot.Name) is { Silent: false, Unconfirmed: false, State: SessionState.Asking } session
            && !Planner.IsAtWork(session) && !WaitsToBeLifted(robot))
        {
            Planner.CarryBack(robot.Name);
        }
    }

    private bool WaitsToBeLifted(ArenaRobot robot) =>
        Options.RootIsCell && Planner.Find(robot.Name) is { Agent: { SentHome: true, IsAtDepot: true } };

    private void TakeOff(ArenaRobot robot)
    {
        Lift(robot);
        Planner.Remove(robot.Name);
    }

    private void Lift(ArenaRobot robot)
    {
        if (Options.RootIsCell)
        {
            robot.Lift();
        }
        else
        {
            robot.PutAtRoot();
        }
    }

    /// <summary>
    /// The robot that is invited is put down a moment later, and started by its button or by the operator's word. A robot that is
    /// astray may be in the root, so the operator sees to that first.
    /// </summary>
    private void PutDownInvited()
    {
        if (_arena.Robots.Find(robot => robot.Name == Planner.Invited?.Name) is not { OnFloor: false, IsDead: false } invited
            || Mission.NowMs < _operatorBusyUntil || Planner.Astray.Any() || _random.Next(4) != 0)
        {
            return;
        }

        invited.PutAtRoot();
        if (_random.Next(2) == 0)
        {
            invited.Firmware.Place();
        }
        else
        {
            Planner.CarryBack(invited.Name);
        }
    }

    /// <summary>A robot in the queue is stranded too, and needs nothing.</summary>
    private bool NeedsOperator(ArenaRobot robot) => Options.RootIsCell && !robot.OnFloor
        ? robot.IsDead || Planner.Find(robot.Name) is { IsSpare: false }
        : robot.NeedsHelp || WaitsToBeLifted(robot);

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
        if (_commitsKept <= 0 && _arena.Robots.TrueForAll(robot => Planner.Find(robot.Name) is { HasStarted: true } or { IsSpare: true }))
        {
            _commitsKept = Mission.Commits;
        }

        _runningAt = Planner.Phase == MissionPhase.Incomplete ? _runningAt : Mission.NowMs;
        if (Mission.NowMs % 5000 != 0 || Mission.NowMs < _operatorBusyUntil)
        {
            return;
        }

        var stuck = Mission.NowMs - _runningAt > 30_000;
        _runningAt = stuck ? Mission.NowMs : _runningAt;
        foreach (var robot in _arena.Robots.Where(robot => stuck || NeedsOperator(robot)))
        {
            if (robot.IsDead)
            {
                robot.IsDead = false;
                robot.Reboot();
            }

            Lift(robot);
            if (Planner.Invited?.Name == robot.Name)
            {
                Planner.Remove(robot.Name);
            }

            Planner.CarryBack(robot.Name);
        }
    }
}
