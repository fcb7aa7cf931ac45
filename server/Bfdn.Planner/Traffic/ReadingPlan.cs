using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Objectives;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Has an unsettled side read again where no depot takes the other robots out of the way. It plans single moves, as in a sliding
/// puzzle, that empty the cell beyond the side and then bring a robot into the cell before it. One robot moves at a time.
/// </summary>
internal sealed class ReadingPlan(Map map, ReservationTable reservations, Obstacles obstacles, Objective objective)
{
    private readonly MovePlan _moves = new(map);

    /// <summary>Sides for which there was too little room to do more than empty the cell beyond. That is tried once.</summary>
    private readonly HashSet<CellSide> _cramped = [];
    private CellSide _side;

    public void Clear() => _moves.Clear();

    /// <summary>The next move, or null if no side can be read.</summary>
    /// <param name="standing">Every robot that can move. None has a move or a look in hand.</param>
    public (Robot Robot, int Port)? Next(IReadOnlyList<Robot> standing)
    {
        Dictionary<int, Robot> robotAt = standing.ToDictionary(robot => robot.Node);
        if (_moves.Next is { } made && !robotAt.ContainsKey(made.From) && robotAt.ContainsKey(made.To))
        {
            _moves.CatchUp(made.To);
        }

        if (_moves.Next is not { } next || !robotAt.ContainsKey(next.From) || !IsFree(next.To)
            || !objective.Viewpoints.Contains(_side))
        {
            Plan([.. robotAt.Keys]);
        }

        return _moves.Next is { From: var from } ? (robotAt[from], map.PortOf(from, _moves.SidesAfter(0).First())) : null;
    }

    private bool IsFree(int node) => reservations.Holder(reservations.SlotOf(node)) is not { Presence.IsOffFloor: false };

    /// <summary>Plans for the nearest side that can be read.</summary>
    private void Plan(List<int> occupied)
    {
        DistanceField near = obstacles.Towards(occupied);
        IEnumerable<CellSide> sides = objective.Viewpoints
            .Where(side => reservations.Holder(side.Beyond) is not { Presence.IsActive: false })
            .Where(side => near.From(map.NodeAt(side.Cell)) is not null)
            .OrderBy(side => near.From(map.NodeAt(side.Cell)));
        foreach (CellSide side in sides)
        {
            _moves.Clear();
            _side = side;
            if (TryPlan(side, [.. occupied]))
            {
                return;
            }
        }

        _moves.Clear();
    }

    private bool TryPlan(CellSide side, HashSet<int> occupied)
    {
        int viewpoint = map.NodeAt(side.Cell);
        int beyond = map.NodeAt(side.Beyond);
        if (!TryEmpty(beyond, beyond, occupied))
        {
            return false;
        }

        // A robot that can look again does so as soon as its view is clear. Any other reads walls only when it arrives.
        if (!TryEmpty(viewpoint, beyond, occupied))
        {
            return _moves.Count > 0 && _cramped.Add(side);
        }

        List<int> way = Way(viewpoint, occupied);
        way.Reverse();
        _moves.Shift(way, occupied);
        return way.Count > 0;
    }

    private bool TryEmpty(int node, int keptFree, HashSet<int> occupied)
    {
        if (occupied.Contains(node))
        {
            IEnumerable<int> free = Enumerable.Range(0, map.Count).Where(other => other != keptFree && !occupied.Contains(other));
            _moves.Shift(Way(node, free), occupied);
        }

        return !occupied.Contains(node);
    }

    /// <summary>The nodes from a start to the nearest goal, round obstacles; empty if there is no way.</summary>
    private List<int> Way(int start, IEnumerable<int> goals) => _moves.Way(obstacles.Towards(goals), start);
}
