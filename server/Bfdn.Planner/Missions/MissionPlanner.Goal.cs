using Bfdn.Planner.Objectives;

namespace Bfdn.Planner.Missions;

// The mission's objective.
public sealed partial class MissionPlanner
{
    /// <summary>Nothing is left to do, and the robots are home. The mission is complete, or its goal is proven out of reach.</summary>
    public bool HasEnded => _complete && !Mode.IsStuck && !IsHalted;

    /// <summary>What is known of the way to the goal, or null when exploring.</summary>
    public GoalProgress? GoalProgress() => (_objective as GoalObjective)?.Progress();

    private Objective NewObjective() => Options.Objective switch
    {
        ObjectiveKind.Goal => new GoalObjective(Map, _evidence, Options.Goal!),
        _ => new ExploreObjective(Map, _evidence),
    };
}
