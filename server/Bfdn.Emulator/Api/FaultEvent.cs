using Bfdn.Emulator.Scenarios;

namespace Bfdn.Emulator.Api;

/// <summary>Something that happens before the moves of a round. Robots and rounds are numbered from 1.</summary>
public sealed class FaultEvent
{
    private FaultEvent(EventKind what, int robot, long round)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(robot);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(round);
        Planned = new ScenarioEvent(round, what, robot - 1);
    }

    internal ScenarioEvent Planned { get; }

    /// <summary>The robot stops for good, where it stands.</summary>
    public static FaultEvent Kill(int robot, long round) => new(EventKind.Kill, robot, round);

    /// <summary>The robot's firmware starts again. Away from the root, that strands it.</summary>
    public static FaultEvent Reboot(int robot, long round) => new(EventKind.Reboot, robot, round);

    /// <summary>The operator carries the robot, dead or alive, to the root and tells the planner.</summary>
    public static FaultEvent CarryBack(int robot, long round) => new(EventKind.CarryBack, robot, round);

    /// <summary>The robot neither moves nor speaks until it thaws, and keeps its memory.</summary>
    public static FaultEvent Freeze(int robot, long round) => new(EventKind.Freeze, robot, round);

    /// <summary>A frozen robot goes on.</summary>
    public static FaultEvent Thaw(int robot, long round) => new(EventKind.Thaw, robot, round);

    /// <summary>The planner is thrown away and rebuilt from its journal.</summary>
    public static FaultEvent RestartPlanner(long round) => new(EventKind.RestartPlanner, robot: 1, round);
}
