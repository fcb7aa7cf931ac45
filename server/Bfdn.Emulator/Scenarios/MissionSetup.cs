using System.Globalization;
using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Transports;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Scenarios;

public enum EventKind
{
    /// <summary>The robot stops for good, where it stands.</summary>
    Kill,

    /// <summary>The robot's firmware starts again. Away from the root, that strands it.</summary>
    Reboot,

    /// <summary>The operator carries the robot, dead or alive, to the root and tells the planner.</summary>
    CarryBack,

    /// <summary>The robot neither moves nor speaks until it thaws, and keeps its memory.</summary>
    Freeze,
    Thaw,

    /// <summary>The planner is thrown away and rebuilt from its journal.</summary>
    RestartPlanner,
    Pause,
    Resume,
    Recall,

    /// <summary>On a floor, something holds the robot's wheels until it is lifted out.</summary>
    Jam,
}

/// <summary>Something that happens before the moves of a round.</summary>
/// <param name="Robot">From 0; not used by events of the planner.</param>
public readonly record struct ScenarioEvent(long Round, EventKind What, int Robot = 0);

/// <summary>The robots of a mission on one floor.</summary>
/// <param name="Noise">Scales every error of their bodies.</param>
/// <param name="ControlMs">The usual time between their control steps.</param>
/// <param name="StopInCells">They stop in every cell, and do not drive on.</param>
public sealed record FloorSettings(double Noise, int ControlMs, bool StopInCells = false)
{
    /// <summary>What every robot is flashed with. It sizes the floor and the bodies too.</summary>
    public RobotSettings Robot { get; init; } = RobotSettings.Reference;

    /// <summary>Puts a user's drivers between the firmware and the chassis of the robot with this index.</summary>
    public Func<int, IChassis, IChassis>? WrapChassis { get; init; }

    /// <summary>What these settings add to each robot's file.</summary>
    internal string FurtherLines => StopInCells ? "drive_on_mm_per_s = 0" : "";
}

/// <summary>Everything that decides an emulated mission. The same setup gives the same moves.</summary>
public sealed record MissionSetup(World World, int Robots)
{
    public MissionOptions Planner { get; init; } = new();

    public Capacity Capacity { get; init; } = Capacity.For(World);

    /// <summary>The chance that a robot is stalled in a round.</summary>
    public double Stall { get; init; }

    /// <summary>An adversary that says, for a round and a robot, whether it is stalled.</summary>
    public Func<long, int, bool>? StallPattern { get; init; }

    public LinkFaults Link { get; init; }

    /// <summary>On a grid, the chance that a reading of a wall or a gap is wrong.</summary>
    public double Misread { get; init; }

    /// <summary>What the robots' firmware offers, if not all that it can. With none they are robots of the first release.</summary>
    public RobotFeatures? Features { get; init; }

    public IReadOnlyList<ScenarioEvent> Events { get; init; } = [];

    /// <summary>Makes the body of the robot with this index; without it bodies are ideal.</summary>
    public Func<int, TagField?, IBody>? MakeBody { get; init; }

    /// <summary>Set for a mission on one floor, in emulated time. The rounds of its events and stalls are then seconds.</summary>
    public FloorSettings? Floor { get; init; }

    /// <summary>On a floor, with a goal: the operator orders a timed run as soon as the mission is complete.</summary>
    public bool TimedRun { get; init; }

    public bool HasFaults => Stall > 0 || StallPattern is not null || Link.Any || Misread > 0 || Events.Count > 0;

    /// <summary>What a planner is told of a goal in this maze.</summary>
    public static Goal GoalIn(World maze, IReadOnlyList<MazeCell> cells)
    {
        Cell root = maze.CellOf(World.Root);
        return new Goal(cells, new MazeCell(root.X, root.Y), new MazeSize(maze.Grid!.Width, maze.Grid.Height));
    }

    /// <summary>This setup with what its <see cref="Floor"/> implies.</summary>
    internal MissionSetup OnItsFloor() => this with
    {
        Planner = Planner with { Traffic = TrafficRule.SingleLane, Depot = DepotRule.Cell },
        Capacity = Capacity with { MaxDepth = Floor!.Robot.MaxDepth ?? Capacity.MaxDepth },
    };

    /// <summary>The name of the robot with this index.</summary>
    public static string RobotName(int index) => (index + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>Null if no robot misreads. It has a seed of its own, so that it leaves the other faults as they are.</summary>
    public Misreader? NewMisreader() => Misread > 0 ? new Misreader(Misread, ~(long)Planner.Seed) : null;

    /// <summary>No such fleet can take fewer rounds, even with a map.</summary>
    public long LowerBound => Planner.Goal is { } goal ? GoalWatch.LowerBound(World, goal) : Bounds.Lower(Figures);

    /// <summary>The paper's limit on the rounds, or null where no theorem applies.</summary>
    public double? Bound =>
        HasFaults || Planner.SingleLane || Planner.Goal is not null ? null : StrategyCatalog.For(Planner).Bound(Planner, Figures);

    public BoundInputs Figures => new(World.NodeCount, World.EdgeCount, World.Depth, World.MaxDegree, Robots, World.Grid is not null);
}
