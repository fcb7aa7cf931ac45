using Bfdn.Planner.Mapping;
using Bfdn.Planner.Strategies.Algorithm1;

namespace Bfdn.Planner.Strategies.Recursive;

/// <summary>BFDN₁(k, k, d): Algorithm 1 on a subtree, with anchors no deeper than a limit.</summary>
internal sealed class LimitedBfdn : AnchorBased
{
    private readonly PartialTree _tree;
    private readonly OpenNodes _open;
    private int _discovered;

    public LimitedBfdn(PartialTree tree, int root, long limit, IReadOnlyList<TeamRobot> robots)
        : base(root, limit, robots)
    {
        _tree = tree;
        _open = new OpenNodes(tree.Map, tree.Dangling);
        _discovered = tree.Map.Tree.Count;
        tree.OpenNodes(root, limit).ForEach(_open.Add);
    }

    private Map Map => _tree.Map;

    public override int Update()
    {
        for (; _discovered < Map.Tree.Count; _discovered++)
        {
            int node = Map.Tree[_discovered];
            if (Map.Depth(node) <= Limit && _tree.Ancestry.IsUnder(node, Root))
            {
                _open.Add(node);
            }
        }

        int shallowest = _open.Shallowest;
        int active = 0;
        foreach (TeamRobot robot in Robots)
        {
            if (shallowest == Map.None)
            {
                // The paper leaves a robot active until it is back at the root, but on that walk it would break Deep Activity.
                robot.Active &= robot.Depth > Limit;
                robot.HeadFor(Map.None);
            }
            else if (!robot.Active)
            {
                robot.Activate(Root);
            }

            LowerAnchor(robot, shallowest == Map.None ? Limit : Map.Depth(shallowest));
            active += robot.Active ? 1 : 0;
        }

        return active;
    }

    public override void Select()
    {
        foreach (TeamRobot robot in Robots.Where(robot => robot.Active))
        {
            if (robot.Position == Root && !robot.MustBackOut && !robot.IsOnItsWay && _open.Reanchor() is not Map.None and int anchor)
            {
                robot.Anchor = anchor;
                robot.HeadFor(anchor);
            }

            robot.Selected = robot.IsOnItsWay ? robot.BreadthFirst() : robot.DepthNext(Root);
        }
    }

    /// <summary>Once no node at its depth is open, the anchor follows its robot down. That changes no move.</summary>
    private void LowerAnchor(TeamRobot robot, long workingDepth)
    {
        if (Map.Depth(robot.Anchor) < Math.Min(workingDepth, robot.Depth) && _tree.Ancestry.IsUnder(robot.Position, robot.Anchor))
        {
            robot.Anchor = _tree.Ancestry.At(robot.Position, workingDepth);
        }
    }
}
