using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Sessions;

/// <summary>
/// What one robot has read in the cell where it stands: on arrival, and in each look since. It becomes evidence only when
/// the robot is done and still trusted, so the last readings of one that is stopped do not reach the map.
/// </summary>
internal sealed class CellReading
{
    public const int NoSide = -1;

    /// <summary>By side, the score that the evidence had at the first reading.</summary>
    private readonly int[] _expected = new int[Ports.GridDegree];

    /// <summary>By side, this robot's readings as a wall less those as a gap.</summary>
    private readonly int[] _net = new int[Ports.GridDegree];

    /// <summary>One bit for each side that the last reading could not judge.</summary>
    private int _hidden;
    private bool _disputed;

    public (int X, int Y) Cell { get; private set; }

    /// <summary>The side that the robot came in by and has no sensor for, or <see cref="NoSide"/>.</summary>
    public int Behind { get; private set; }

    public int Count { get; private set; }

    /// <summary>How many sides that were sure this robot contradicts, taking all its readings together.</summary>
    public int Contradictions
    {
        get
        {
            int count = 0;
            for (int side = 0; side < Ports.GridDegree; side++)
            {
                count += Math.Abs(_expected[side]) == WallEvidence.Sure && _net[side] * _expected[side] < 0 ? 1 : 0;
            }

            return count;
        }
    }

    public int Net(int side) => _net[side];

    public void Begin(WallEvidence evidence, (int X, int Y) cell, int behind)
    {
        Cell = cell;
        Behind = behind;
        Count = 0;
        _disputed = false;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            _expected[side] = evidence.Score(new CellSide(cell, side));
            _net[side] = 0;
        }
    }

    /// <summary>Adds a reading. Returns one bit for each side where it is the first to differ from what was read before.</summary>
    /// <param name="walls">One bit for each side that was read as a wall.</param>
    /// <param name="occluded">One bit for each side where a robot may have been taken for a wall.</param>
    public int Add(int walls, int occluded)
    {
        int differing = 0;
        _hidden = occluded | (Behind == NoSide ? 0 : 1 << Behind);
        Count++;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            int vote = (walls & (1 << side)) != 0 ? 1 : -1;

            // A gap is no robot, so it counts even there. But against a sure wall, only the wrong readings would ever count.
            bool counts = (_hidden & (1 << side)) == 0 || (side != Behind && vote < 0 && _expected[side] < WallEvidence.Sure);
            if (counts)
            {
                differing |= (_expected[side] + _net[side]) * vote < 0 && _net[side] * vote <= 0 ? 1 << side : 0;
                _net[side] += vote;
            }
        }

        _disputed |= differing != 0;
        return differing;
    }

    /// <summary>Whether another look from here could settle a side.</summary>
    /// <param name="needed">The score that settles a side on which all readings agree.</param>
    public bool IsInconclusive(int needed)
    {
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            if ((_hidden & (1 << side)) == 0 && Math.Abs(_expected[side] + _net[side]) < (_disputed ? WallEvidence.Sure : needed))
            {
                return true;
            }
        }

        return false;
    }
}
