using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>
/// A guess at the maze's outer wall, in cells from the root. It holds every known cell, and a wrong guess costs only time.
/// </summary>
internal sealed class MazeBounds
{
    /// <summary>How far the maze is taken to go on beyond a line of cells that no robot has visited.</summary>
    private const int Margin = 6;

    /// <summary>So many visited cells in the outermost line, none with a way out, are taken for the outer wall.</summary>
    private const int Convincing = 4;

    // By compass side: the furthest known line of cells, the visited cells in that line, and the guess.
    private readonly int[] _furthest = new int[Ports.GridDegree];
    private readonly int[] _visited = new int[Ports.GridDegree];
    private readonly int[] _guess = new int[Ports.GridDegree];

    public void NoteKnown((int X, int Y) cell)
    {
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            if (Towards(side, cell) > _furthest[side])
            {
                _furthest[side] = Towards(side, cell);
                _visited[side] = 0;
            }
        }
    }

    public void NoteVisited((int X, int Y) cell)
    {
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            _visited[side] += Towards(side, cell) == _furthest[side] ? 1 : 0;
        }
    }

    /// <summary>Until shown otherwise, the root is in the south-west corner and the maze is square.</summary>
    public void Guess()
    {
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            bool walled = _visited[side] >= Convincing || (_furthest[side] == 0 && side is Compass.South or Compass.West);
            int margin = _visited[side] > 0 ? Margin / 2 : Margin;
            _guess[side] = _furthest[side] + (walled ? 0 : margin);
        }

        int span = Math.Max(_guess[Compass.North] + _guess[Compass.South], _guess[Compass.East] + _guess[Compass.West]);
        for (int side = Compass.North; side <= Compass.East; side++)
        {
            _guess[side] = _visited[side] < 2 * Convincing ? span - _guess[Compass.Opposite(side)] : _guess[side];
        }
    }

    /// <summary>The cells between this one and the outer wall; negative outside.</summary>
    public int Clearance((int X, int Y) cell) => Math.Min(
        Math.Min(_guess[Compass.North] - cell.Y, _guess[Compass.South] + cell.Y),
        Math.Min(_guess[Compass.East] - cell.X, _guess[Compass.West] + cell.X));

    private static int Towards(int side, (int X, int Y) cell) => (cell.X * Compass.StepX(side)) + (cell.Y * Compass.StepY(side));
}
