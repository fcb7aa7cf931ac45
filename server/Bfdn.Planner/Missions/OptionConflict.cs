namespace Bfdn.Planner.Missions;

/// <summary>Why a planner cannot run under some <see cref="MissionOptions"/>.</summary>
public enum OptionConflict
{
    None,
    UnknownStrategy,

    /// <summary>The strategy uses loops as short cuts, and known distances close them.</summary>
    StrategyNeedsLoops,

    /// <summary>A single lane needs a grant for every move, and among tags there is no radio in the maze.</summary>
    SingleLaneNeedsRadio,

    /// <summary>The options say both that robots can pass each other and that they cannot.</summary>
    PassingInSingleLane,

    /// <summary>The strategy steers robots by radio everywhere, and among tags the radio works only at the root.</summary>
    StrategyNeedsRadio,

    /// <summary>The root is to hold one robot, and yet robots pass each other.</summary>
    DepotNeedsSingleLane,

    /// <summary>A path is proven on the map, and among tags the planner learns none.</summary>
    GoalNeedsMap,

    /// <summary>The objective needs a goal, and there is none.</summary>
    NoGoal,

    /// <summary>The root or a goal cell lies outside the maze.</summary>
    GoalOutsideMaze,
}
