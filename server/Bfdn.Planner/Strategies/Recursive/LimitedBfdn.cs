using Bfdn.Planner.Charting;
using Bfdn.Planner.Strategies.Full;

namespace Bfdn.Planner.Strategies.Recursive;

/// <summary>BFDN₁(k, k, d): Algorithm 1 on a subtree, with anchors no deeper than a limit.</summary>
internal sealed class LimitedBfdn : AnchorBased
{
    private readonly PartialTree _tree;
    private readonly OpenNodes _open;
    private int _discovered;

    public LimitedBfdn(PartialTree tree, int root, long limit, IReadOnlyList<Member> robots)
        : base(root, limit, robots)
    {
        (_tree, _open, _discovered) = (tree, new OpenNodes(tree.Chart, tree.Dangling), tree.Chart.Tree.Count);
        tree.OpenNodes(root, limit).ForEach(_open.Add);
    }

    private Chart Chart => _tree.Chart;

    public override int Update()
    {
        for (; _discovered < Chart.Tree.Count; _discovered++)
        {
            int node = Chart.Tree[_discovered];
            if (Chart.Depth(node) <= Limit && _tree.Ancestry.IsUnder(node, Root))
            {
                _open.Add(node);
            }
        }

        int shallowest = _open.Shallowest;
        int active = 0;
        foreach (Member robot in Robots)
        {
            if (shallowest == Chart.None)
            {
                // The paper leaves a robot active until it is back at the root, but on that walk it would break Deep Activity.
                robot.Active &= robot.Depth > Limit;
                robot.HeadFor(Chart.None);
            }
            else if (!robot.Active)
            {
                robot.Activate(Root);
            }

            LowerAnchor(robot, shallowest == Chart.None ? Limit : Chart.Depth(shallowest));
            active += robot.Active ? 1 : 0;
        }

        return active;
    }

    public override void Select()
    {
        foreach (Member robot in Robots.Where(robot => robot.Active))
        {
            if (robot.Position == Root && !robot.MustBackOut && !robot.IsOnItsWay && _open.Reanchor() is not Chart.None and int anchor)
            {
                robot.Anchor = anchor;
                robot.HeadFor(anchor);
            }

            robot.Selected = robot.IsOnItsWay ? robot.BreadthFirst() : robot.DepthNext(Root);
        }
    }

    /// <summary>Once no node at its depth is open, the anchor follows its robot down. That changes no move.</summary>
    private void LowerAnchor(Member robot, long workingDepth)
    {
        if (Chart.Depth(robot.Anchor) < Math.Min(workingDepth, robot.Depth) && _tree.Ancestry.IsUnder(robot.Position, robot.Anchor))
        {
            robot.Anchor = _tree.Ancestry.At(robot.Position, workingDepth);
        }
    }
}
