using Bfdn.Planner.Agents;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Remembers when robots were last in the cells next to the root. A robot reads the root's walls when it is put down, which
/// may be long before it joins, so any robot that was next door since then may be among the walls that it reports.
/// </summary>
internal sealed class RootSurroundings
{
    /// <summary>By the root's side, the last two different robots that left the cell there, the later first.</summary>
    private readonly (Robot? Robot, long At)[,] _left = new (Robot?, long)[Ports.GridDegree, 2];
    private readonly Dictionary<Robot, long> _notPlacedAt = [];
    private long _clock;

    /// <summary>The robot has yet to be put down, or to be told that it was.</summary>
    public void NoteNotPlaced(Robot robot) => _notPlacedAt[robot] = ++_clock;

    public void NoteLeft(int side, Robot robot)
    {
        if (_left[side, 0].Robot != robot)
        {
            _left[side, 1] = _left[side, 0];
        }

        _left[side, 0] = (robot, ++_clock);
    }

    /// <summary>Whether another robot has left the cell beyond a side of the root since this one can have been put down.</summary>
    public bool HadOther(int side, Robot robot) =>
        _left[side, _left[side, 0].Robot == robot ? 1 : 0].At > _notPlacedAt.GetValueOrDefault(robot);
}
