namespace Bfdn.Planner.Api;

/// <summary>
/// A strategy of your own. It must visit every node and then bring every robot to the root. The planner makes a new one
/// after a correction of the map, a detour or a resumed journal, so it must be able to start from any map and any places.
/// </summary>
public interface IExplorationStrategy
{
    /// <summary>
    /// Gives at most one move to each robot that waits. A robot with none is asked about again after the next event. If all
    /// robots wait and work is left, at least one must move.
    /// </summary>
    /// <param name="map">The same object in every call. It only grows.</param>
    /// <param name="robots">The robots that can be counted on, in the order of their ids. One that is lost is left out.</param>
    IEnumerable<Move> Decide(IKnownMap map, IReadOnlyList<RobotState> robots);
}

/// <summary>A robot as a strategy sees it. Robots pass each other freely here, even when the real ones cannot.</summary>
/// <param name="Id">From 1, in the order of joining.</param>
/// <param name="Node">Where it stands or, while it moves, the node that it left.</param>
/// <param name="Waiting">It can be given a move now.</param>
/// <param name="Side">While it moves, the side that it left by.</param>
public readonly record struct RobotState(int Id, int Node, bool Waiting, int? Side);

/// <summary>An order to cross one edge.</summary>
/// <param name="Robot">The <see cref="RobotState.Id"/> of a robot that waits.</param>
/// <param name="Side">A side of its node that is not a wall.</param>
/// <param name="Target">The node that it is heading for, for the page to show. It has no effect on the mission.</param>
public readonly record struct Move(int Robot, int Side, int? Target = null);
