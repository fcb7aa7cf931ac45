using System.Numerics;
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

    /// <summary>By side, the same with a look that was read twice counted once, for its two readings may share an error.</summary>
    private readonly int[] _netLooks = new int[Ports.GridDegree];

    /// <summary>One bit for each side that the last reading could not judge.</summary>
    private int _hidden;

    public (int X, int Y) Cell { get; private set; }

    /// <summary>The side that the robot came in by and has no sensor for, or <see cref="NoSide"/>.</summary>
    public int Behind { get; private set; }

    public int Count { get; private set; }

    /// <summary>The robot has read what was sure already, as it mostly does, so nothing else here is filled in.</summary>
    public bool IsNoNews { get; set; }

    /// <summary>The sides that were read, once for each look.</summary>
    public int SidesRead { get; private set; }

    /// <summary>How many of those were the first to differ from what was read before.</summary>
    public int Disagreements { get; private set; }

    /// <summary>The robot has said that it may be a cell out, and that is not yet evidence.</summary>
    public bool DoubtsCount { get; set; }

    /// <summary>How many sides that were sure this robot contradicts, taking all its readings together.</summary>
    public int Contradictions
    {
        get
        {
            int count = 0;
            for (int side = 0; side < Ports.GridDegree && !IsNoNews; side++)
            {
                // One wrong reading of a side that a robot has hidden since could not be taken back.
                bool isSure = Math.Abs(_expected[side]) == WallEvidence.Sure;
                count += isSure && _net[side] * _expected[side] < 0 && !(IsHidden(side) && Math.Abs(_net[side]) == 1) ? 1 : 0;
            }

            return count;
        }
    }

    public int Net(int side) => _net[side];

    public int NetLooks(int side) => _netLooks[side];

    public void Begin(WallEvidence evidence, (int X, int Y) cell, int behind)
    {
        Cell = cell;
        Behind = behind;
        IsNoNews = false;
        Count = SidesRead = Disagreements = 0;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            _expected[side] = evidence.Score(new CellSide(cell, side));
            _net[side] = _netLooks[side] = 0;
        }
    }

    /// <summary>Adds a reading. Returns one bit for each side where it is the first to differ from what was read before.</summary>
    /// <param name="walls">One bit for each side that was read as a wall.</param>
    /// <param name="occluded">One bit for each side where a robot may have been taken for a wall.</param>
    /// <param name="isRepeat">It is the second reading of a look that was read twice.</param>
    public int Add(int walls, int occluded, bool isRepeat)
    {
        int differing = 0;
        _hidden = occluded | (Behind == NoSide ? 0 : 1 << Behind);
        Count++;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            int vote = (walls & (1 << side)) != 0 ? 1 : -1;

            // A gap is no robot, so it counts even there. But against a sure wall, only the wrong readings would ever count.
            bool counts = !IsHidden(side) || (side != Behind && vote < 0 && _expected[side] < WallEvidence.Sure);
            if (counts)
            {
                differing |= (_expected[side] + _net[side]) * vote < 0 && _net[side] * vote <= 0 ? 1 << side : 0;
                _net[side] += vote;
                _netLooks[side] += isRepeat ? 0 : vote;
                SidesRead += isRepeat ? 0 : 1;
            }
        }

        Disagreements += BitOperations.PopCount((uint)differing);
        return differing;
    }

    /// <summary>Whether another look from here could settle a side.</summary>
    public bool IsInconclusive(WallEvidence evidence)
    {
        int needed = Disagreements > 0 ? WallEvidence.Sure : evidence.Needed;
        int wanted = evidence.WantedMargin;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            if (!IsHidden(side) && (Math.Abs(_expected[side] + _net[side]) < needed
                || (wanted > 0 && Math.Abs(evidence.Margin(new CellSide(Cell, side)) + _netLooks[side]) < wanted)))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsHidden(int side) => (_hidden & (1 << side)) != 0;
}
