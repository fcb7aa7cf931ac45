using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Objectives;

/// <summary>Visit every node that can be reached from the root, and settle every side of those nodes.</summary>
internal sealed class ExploreObjective(Map map, WallEvidence evidence) : Objective(map, evidence)
{
    public override bool IsMapped => Map.IsComplete;

    public override bool HasOpenings => Map.UnexploredPorts > 0;

    public override bool IsDone => Map.IsSplit
        ? !Map.Tree.Any(node => Map.Dangling(node).Any()) && !Viewpoints.Any(side => Map.InTree(Map.NodeAt(side.Cell)))
        : Map.IsComplete && !Viewpoints.Any();

    public override IEnumerable<CellSide> Viewpoints => Evidence.Unsettled.Count == 0 ? [] : AllViewpoints;

    public override IEnumerable<int> Openings(int node) => Map.Dangling(node);
}
