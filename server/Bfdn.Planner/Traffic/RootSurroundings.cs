using Bfdn.Planner.Agents;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Remembers when robots were last in the cells next to the root. A robot reads the root's walls when it is put down, which
/// may be long before it joins, so any robot that was next door since then may be among the walls that it reports.
/// </summary>
[NotState]
internal sealed class RootSurroundings
{
    /// <summary>By the root's side, the last two different robots that left the cell there, the later first.</summary>
    private readonly (Agent? Robot, long At)[,] _left = new (Agent?, long)[Ports.GridDegree, 2];
    private readonly Dictionary<Agent, long> _notPlacedAt = [];
    private long _clock;

    /// <summary>The robot has yet to be put down, or to be told that it was.</summary>
    public void NoteNotPlaced(Agent robot) => _notPlacedAt[robot] = ++_clock;

    public void NoteLeft(int side, Agent robot)
    {
        if (_left[side, 0].Robot != robot)
        {
            _left[side, 1] = _left[side, 0];
        }

        _left[side, 0] = (robot, ++_clock);
    }

    /// <summary>Whether another robot has left the cell beyond a side of the root since this one can have been put down.</summary>
    public bool HadOther(int side, Agent robot) =>
        _left[side, _left[side, 0].Robot == robot ? 1 : 0].At > _notPlacedAt.GetValueOrDefault(robot);
}
