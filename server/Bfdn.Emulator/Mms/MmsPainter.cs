using Bfdn.Worlds;

namespace Bfdn.Emulator.Mms;

/// <summary>Colours the cells in mms: the goal, the visited cells, and the best run that is known.</summary>
internal sealed class MmsPainter(MmsLink mms, IReadOnlySet<Cell> goals)
{
    // mms's letters for its colours.
    private const char Green = 'g';
    private const char DarkGreen = 'G';
    private const char DarkBlue = 'B';
    private const char DarkYellow = 'Y';

    private readonly Dictionary<Cell, char> _shown = [];
    private HashSet<Cell> _run = [];

    public void ShowGoal() => goals.ToList().ForEach(Paint);

    public void ShowVisited(Cell cell) => Paint(cell);

    public void ShowRun(IEnumerable<(int X, int Y)> run)
    {
        HashSet<Cell> before = _run;
        _run = [.. run.Select(cell => new Cell(cell.X, cell.Y))];
        before.Union(_run).ToList().ForEach(Paint);
    }

    private void Paint(Cell cell)
    {
        char colour = (_run.Contains(cell), goals.Contains(cell)) switch
        {
            (true, true) => Green,
            (true, false) => DarkGreen,
            (false, true) => DarkYellow,
            _ => DarkBlue,
        };
        if (_shown.GetValueOrDefault(cell) != colour)
        {
            _shown[cell] = colour;
            mms.Tell($"setColor {cell.X} {cell.Y} {colour}");
        }
    }
}
