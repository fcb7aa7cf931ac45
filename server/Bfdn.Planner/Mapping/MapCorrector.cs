using Bfdn.Protocol;

namespace Bfdn.Planner.Mapping;

/// <summary>
/// Draws a grid's map again from the evidence, when what is believed of a wall has changed. The new tree is one of shortest
/// ways. Cells that are cut off from the root leave the map, unless a robot is among them, and come back if a way opens.
/// </summary>
internal sealed class MapCorrector(Map map, WallEvidence evidence)
{
    /// <summary>Cells that were visited and are not on the map.</summary>
    private readonly HashSet<(int X, int Y)> _dropped = [];

    /// <param name="occupied">The cells that robots are in.</param>
    public void Redraw(IEnumerable<(int X, int Y)> occupied)
    {
        _dropped.UnionWith(Enumerable.Range(1, map.Count - 1).Select(map.Cell));
        map.Clear();
        map.AddRoot(onGrid: true, Believed((0, 0), Compass.South));
        Spread(Map.Root);
        foreach ((int X, int Y) cell in occupied.Where(_dropped.Remove))
        {
            Spread(map.AddCutOff(cell, Believed(cell, Compass.South)));
        }
    }

    /// <summary>Whether a new cell opens a way to cells that were cut off, so that the map must be drawn again.</summary>
    public bool Reconnects(int node) => (_dropped.Count > 0 || map.IsSplit) && CellSide.Around(map.Cell(node)).Any(side =>
        !evidence.IsWall(side) && (_dropped.Contains(side.Beyond)
            || (map.NodeAt(side.Beyond) is not Map.None and var beside && map.InTree(beside) != map.InTree(node))));

    /// <summary>
    /// A wall now stands where robots have driven, so it came from somewhere. If it cuts cells off, the walls round them are
    /// read again.
    /// </summary>
    public void DoubtWallsRoundCutOffCells()
    {
        HashSet<(int X, int Y)> cutOff = [.. _dropped, .. Enumerable.Range(0, map.Count).Where(node => !map.InTree(node)).Select(map.Cell)];
        foreach (CellSide side in cutOff.SelectMany(CellSide.Around).Where(side => evidence.IsWall(side) && !cutOff.Contains(side.Beyond)))
        {
            evidence.Doubt(side);
        }
    }

    private Observation Believed((int X, int Y) cell, int entry) => new(Ports.GridDegree, entry, evidence.Walls(cell), 0, -1);

    /// <summary>Adds, breadth first, the visited cells that can be reached from the newest node.</summary>
    private void Spread(int first)
    {
        for (int node = first; node < map.Count; node++)
        {
            for (int port = 1; port <= Ports.GridDegree; port++)
            {
                (int X, int Y) cell = map.CellBeyond(node, port);
                if (map.Neighbour(node, port) == Map.Unexplored && _dropped.Remove(cell))
                {
                    map.AddBeyond(node, port, Believed(cell, Compass.Opposite(map.SideOf(node, port))));
                    if (map.InTree(node))
                    {
                        map.Adopt(node, port);
                    }
                }
            }
        }
    }
}
