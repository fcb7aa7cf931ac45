using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Api;
using Bfdn.Planner.Missions;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Api;

/// <summary>
/// An emulated mission in lock-step rounds, as <c>bfdn run</c> plays it: the real planner and the firmware's own code, in one
/// thread and with no socket. The same mission gives the same moves, if the strategy and the bodies that you supply do.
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

    /// <summary>Junction marks are on a tag at each node, and the radio works only at the root.</summary>
    public bool Tags { get; init; }

    /// <summary>Seeds all that is left to chance.</summary>
    public int Seed { get; init; }

    /// <summary>What goes wrong. By default, nothing.</summary>
    public Faults Faults { get; init; } = new();

    /// <summary>Makes the body of the robot with this number, from 1. By default bodies are ideal.</summary>
    public Func<int, RobotBody>? Body { get; init; }

    /// <summary>Plays the mission to its end. An exception from your strategy or body is passed on as it is.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or two contradict each other.</exception>
    public MissionReport Run(CancellationToken cancel = default)
    {
        var mission = new LockStepMission(Setup());
        List<RobotMove> moves = [];
        int[] places = new int[Robots];
        MissionResult result = mission.Run(_ => RecordMoves(mission, places, moves), cancel);
        return new MissionReport(result, moves);
    }

    private void RecordMoves(LockStepMission mission, int[] places, List<RobotMove> moves)
    {
        foreach (FaultEvent fault in Faults.Events)
        {
            if (fault.Planned.What == EventKind.CarryBack && fault.Planned.Round == mission.Round)
            {
                places[fault.Planned.Robot] = World.Root;
            }
        }

        for (int index = 0; index < places.Length; index++)
        {
            int now = mission.Referee.Positions[index];
            if (now != places[index])
            {
                moves.Add(new RobotMove(mission.Round, index + 1, places[index], now));
                places[index] = now;
            }
        }
    }

    private MissionSetup Setup()
    {
        ArgumentNullException.ThrowIfNull(World);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Robots);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Robots, MissionOptions.FleetLimit);
        return Faults.ApplyTo(new MissionSetup(World, Robots)
        {
            Planner = Options(),
            MakeBody = Body is null ? null : (index, tags) => new CustomBodyAdapter(Body(index + 1), tags),
        });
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

        var options = new MissionOptions
        {
            Strategy = CustomStrategy is null ? Strategy ?? builtIn[0] : MissionOptions.CustomStrategyName,
            CustomStrategy = CustomStrategy,
            Traffic = SingleLane ? TrafficRule.SingleLane : TrafficRule.Free,
            Junctions = Tags ? MarkStorage.Tags : MarkStorage.Served,
            Seed = Seed,
        };
        return StrategyCatalog.ConflictIn(options) switch
        {
            OptionConflict.SingleLaneNeedsRadio => throw new ArgumentException("SingleLane needs radio everywhere, which Tags rules out."),
            OptionConflict.StrategyNeedsRadio => throw new ArgumentException("This strategy needs radio everywhere, which Tags rules out."),
            _ => options,
        };
    }
}
