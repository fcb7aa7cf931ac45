using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Objectives;

/// <summary>
/// Play for the score of the mms simulator. Another run can always be made, so the planner is done only if the goal is walled
/// off. Otherwise its host stops when the strategy has made its last run.
/// </summary>
internal sealed class MmsScoreObjective(Map map, WallEvidence evidence, Goal goal) : GoalObjective(map, evidence, goal)
{
    protected override bool CouldImprove => Maze.ShortestPossible < FloodFill.NoWay;
}
