using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Objectives;

/// <summary>
/// Says what is still worth seeing, and when a mission has seen enough. Its answers follow from the map and the evidence as
/// they are now, so a correction can take any of them back.
/// </summary>
internal abstract class Objective(Map map, WallEvidence evidence)
{
    /// <summary>The map holds all that is needed, if its walls are right.</summary>
    public abstract bool IsMapped { get; }

    /// <summary>Some dangling edge is worth taking.</summary>
    public abstract bool HasOpenings { get; }

    /// <summary>Nothing is left to visit or to read again.</summary>
    public abstract bool IsDone { get; }

    /// <summary>It is done, and what was asked for cannot be had. A map with a doubtful count is no map of the maze.</summary>
    public virtual bool HasFailed => IsInDoubt && IsDone;

    /// <summary>The sides that must be read again, each from every mapped cell that it can be read from.</summary>
    public abstract IEnumerable<CellSide> Viewpoints { get; }

    protected bool IsInDoubt => evidence.Counts.Doubtful.Count > 0;

    protected Map Map => map;

    protected WallEvidence Evidence => evidence;

    /// <summary>Every unsettled side, from every mapped cell that it can be read from.</summary>
    protected IEnumerable<CellSide> AllViewpoints =>
        evidence.Unsettled.SelectMany(side => new[] { side, side.Reversed }).Where(side => map.NodeAt(side.Cell) != Map.None);

    /// <summary>The dangling ports of a node that are worth taking.</summary>
    public abstract IEnumerable<int> Openings(int node);
}
