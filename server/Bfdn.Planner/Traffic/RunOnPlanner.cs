using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Adds the cell straight beyond to a robot's move, where its next move is likely to lead there. A wrong guess costs time and
/// nothing else: the robot still needs a grant for that move, and without one it backs up and gives the cell back.
/// </summary>
internal sealed class RunOnPlanner(Map map, ReservationTable reservations)
{
    /// <summary>Reserves a run-on for the robot's move in hand, if one is of use and is free.</summary>
    /// <param name="nextSide">The side by which it is expected to leave the cell that it is bound for, if that is known.</param>
    public RunOn Reserve(Robot robot, int? nextSide)
    {
        CellSide onward = Onward(robot);
        RunOn runOn = Guess(onward, nextSide);
        if (runOn == RunOn.None || !IsClear(robot, onward))
        {
            return RunOn.None;
        }

        reservations.HoldRunOn(robot, onward);
        return runOn;
    }

    /// <summary>The journal says that the robot's move in hand came with a run-on.</summary>
    public void Restore(Robot robot) => reservations.HoldRunOn(robot, Onward(robot));

    private CellSide Onward(Robot robot) => new(map.CellBeyond(robot.Node, robot.Exit), map.SideOf(robot.Node, robot.Exit));

    private RunOn Guess(CellSide onward, int? nextSide)
    {
        int node = map.NodeAt(onward.Cell);
        if (node != Map.None && map.Across(node, onward.Side).Neighbour == Map.Wall)
        {
            return RunOn.None;
        }

        if (nextSide is null)
        {
            return RunOn.InCorridor;
        }

        return nextSide == onward.Side ? RunOn.Straight : RunOn.None;
    }

    /// <summary>
    /// A robot that reads its walls next to the cell could take this one for a wall, so there must be none. Someone may be put
    /// down at the root, and robots stop there.
    /// </summary>
    private bool IsClear(Robot robot, CellSide onward) =>
        onward.Beyond != default && reservations.Holder(onward.Beyond) is null
        && CellSide.Around(onward.Beyond).All(side => side.Beyond != default && (reservations.Holder(side.Beyond) ?? robot) == robot);
}
