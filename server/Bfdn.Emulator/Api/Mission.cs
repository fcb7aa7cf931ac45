using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Api;
using Bfdn.Planner.Missions;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Api;

/// <summary>
/// An emulated mission, as <c>bfdn run</c> plays it: the real planner and the firmware's own code, in one thread
/// and with no socket. The same mission gives the same moves, if the strategy and the bodies that you supply do.
/// </summary>
/// <param name="World">The world to explore.</param>
public sealed record Mission(World World)
{
    /// <summary>The size of the fleet. The default is 4.</summary>
    public int Robots { get; init; } = 4;

    /// <summary>The name of a built-in strategy, such as "frontier". With neither this nor a custom one, it is "bfdn".</summary>
    public string? Strategy { get; init; }

    /// <summary>Makes a strategy of your own. It is called each time that the planner needs a new one.</summary>
    public Func<IExplorationStrategy>? CustomStrategy { get; init; }

    /// <summary>Only one robot fits in a node or an edge, apart from the root.</summary>
    public bool SingleLane { get; init; }

    /// <summary>The root holds one robot too, and robots are put down as they are invited. It implies a single lane.</summary>
    public bool RootIsCell { get; init; }

    /// <summary>Cells of a maze. With any, the mission is to prove a shortest path to one of them, and not to visit every cell.</summary>
    public IReadOnlyList<Cell> Goal { get; init; } = [];

    /// <summary>On one floor, with a goal: afterwards one robot is timed on the quickest known route.</summary>
    public bool TimedRun { get; init; }

    /// <summary>Physical bodies, by default on one floor. Null is for ideal ones.</summary>
    public Physics? Physics { get; init; }

    /// <summary>Junction marks are on a tag at each node, and the radio works only at the root.</summary>
    public bool Tags { get; init; }

    /// <summary>Seeds all that is left to chance.</summary>
    public int Seed { get; init; }

    /// <summary>What goes wrong. By default, nothing. On one floor its rounds are seconds.</summary>
    public Faults Faults { get; init; } = new();

    /// <summary>Makes the body of the robot with this number, from 1. By default bodies are ideal.</summary>
    public Func<int, RobotBody>? Body { get; init; }

    /// <summary>Plays the mission to its end. An exception from your strategy or body is passed on as it is.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or two contradict each other.</exception>
    public MissionReport Run(CancellationToken cancel = default)
    {
        MissionSetup setup = Setup();
        IEmulatedMission mission = setup.Floor is null ? new LockStepMission(setup) : new FloorMission(setup);
        List<RobotMove> moves = [];
        int[] places = new int[Robots];
        while (mission.Result is null)
        {
            cancel.ThrowIfCancellationRequested();
            mission.Step();
            RecordMoves(mission, places, moves);
        }

        return new MissionReport(mission.Result, moves);
    }

    private void RecordMoves(IEmulatedMission mission, int[] places, List<RobotMove> moves)
    {
        long round = mission is FloorMission floor ? floor.NowMs / FloorFleet.RoundMs : ((LockStepMission)mission).Round;
        foreach (FaultEvent fault in Faults.Events)
        {
            // On a floor the second of an event lasts for many steps, and a robot stays off the floor for longer.
            if (fault.Planned.What == EventKind.CarryBack && fault.Planned.Round == round
                && !(mission is FloorMission && mission.Referee.IsOnFloor(fault.Planned.Robot)))
            {
                places[fault.Planned.Robot] = World.Root;
            }
        }

        for (int index = 0; index < places.Length; index++)
        {
            int now = mission.Referee.Positions[index];
            if (now != places[index])
            {
                moves.Add(new RobotMove(round, index + 1, places[index], now));
                places[index] = now;
            }
        }
    }

    private MissionSetup Setup()
    {
        ArgumentNullException.ThrowIfNull(World);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Robots);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Robots, MissionOptions.FleetLimit);
        if (TimedRun && (Physics is not { OneFloor: true } || Goal.Count == 0))
        {
            throw new ArgumentException("TimedRun needs a Goal, and Physics on one floor.");
        }

        MissionSetup setup = Faults.ApplyTo(new MissionSetup(World, Robots)
        {
            TimedRun = TimedRun,
            Planner = Options(),
            MakeBody = Body is null ? null : (index, tags) => new CustomBodyAdapter(Body(index + 1), tags),
        });
        return Physics is ISetupPart physics ? physics.ApplyTo(setup) : setup;
    }

    private MissionOptions Options()
    {
        if (Strategy is not null && CustomStrategy is not null)
        {
            throw new ArgumentException("Set Strategy or CustomStrategy, and not both.");
        }

        string[] builtIn = [.. StrategyCatalog.All.Select(known => known.Name)];
        if (Strategy is not null && !builtIn.Contains(Strategy))
        {
            throw new ArgumentException($"There is no strategy '{Strategy}'. Choose from {string.Join(", ", builtIn)}.");
        }

        if (Goal.Count > 0 && World.Grid is null)
        {
            throw new ArgumentException("Goal needs a maze of square cells.");
        }

        bool rootIsCell = RootIsCell || Physics is { OneFloor: true };
        var options = new MissionOptions
        {
            Strategy = CustomStrategy is null ? Strategy ?? builtIn[0] : MissionOptions.CustomStrategyName,
            CustomStrategy = CustomStrategy,
            Traffic = SingleLane || rootIsCell ? TrafficRule.SingleLane : TrafficRule.Free,
            Depot = rootIsCell ? DepotRule.Cell : DepotRule.Unlimited,
            Objective = Goal.Count > 0 ? ObjectiveKind.Goal : ObjectiveKind.Explore,
            Goal = Goal.Count > 0 ? MissionSetup.GoalIn(World, [.. Goal.Distinct().Select(cell => new MazeCell(cell.X, cell.Y))]) : null,
            Junctions = Tags ? MarkStorage.Tags : MarkStorage.Served,
            Seed = Seed,
        };
        return StrategyCatalog.ConflictIn(options) switch
        {
            OptionConflict.SingleLaneNeedsRadio =>
                throw new ArgumentException("SingleLane, RootIsCell and one floor need radio everywhere, which Tags rules out."),
            OptionConflict.GoalNeedsMap => throw new ArgumentException("A Goal is proven on the map, and with Tags there is none."),
            OptionConflict.GoalOutsideMaze => throw new ArgumentException("A cell of the Goal is outside the maze."),
            OptionConflict.StrategyNeedsRadio => throw new ArgumentException("This strategy needs radio everywhere, which Tags rules out."),
            _ => options,
        };
    }
}
