using Bfdn.Planner.Strategies.Recursive;

namespace Bfdn.Tests.Paper;

/// <summary>The eight anchor-based invariants of Appendix B, for one instance on its subtree and for all that it runs.</summary>
internal static class AnchorInvariants
{
    public static void Check(TreeRun run, AnchorBased instance, int activity)
    {
        var (root, limit) = (run.NodeOf(instance.Root), instance.Limit);
        var robots = instance.Robots.Select(robot =>
            (robot.Agent.Index, robot.Active, Anchor: run.NodeOf(robot.Anchor), At: run.Positions[robot.Agent.Index])).ToList();
        var active = robots.FindAll(robot => robot.Active);
        var anchors = active.Select(robot => robot.Anchor).ToHashSet();
        var open = run.OpenNodes.Where(node => run.IsUnder(node, root)).ToList();
        var below = robots.SelectMany(robot => run.Path(robot.At)).CountBy(node => node).ToDictionary();

        Assert.IsTrue(open.All(below.ContainsKey), "DFS Open Coverage");

        // A node with two robots in its subtree is on the path from their lowest common ancestor to the root.
        Assert.IsFalse(below.Where(node => node.Value > 1)
            .Any(node => run.Depth(node.Key) > 0 && run.IsOpen(run.Parent[node.Key])), "Parallel Positions");
        Assert.IsTrue(
            active.Where(robot => run.IsUnder(robot.At, robot.Anchor))
                .All(robot => run.Path(robot.At).TakeWhile(node => node != robot.Anchor).All(run.IsHalfExplored)),
            "Partial Exploration");
        Assert.IsTrue(anchors.All(anchor => run.Depth(anchor) <= limit), "Limited Anchor Depth");
        Assert.IsTrue(robots.All(robot => robot.Active || run.Depth(robot.At) <= limit), "Inactive Depth");
        Assert.IsTrue(open.All(node => run.Path(node).Any(anchors.Contains)), "Open Node Coverage");
        if (RunsShallow(run, instance))
        {
            Assert.IsGreaterThanOrEqualTo(activity, active.Count, "Shallow Activity");
        }
        else
        {
            Assert.IsTrue(active.All(robot => run.EdgeEvent(robot.Index) is not null), "Deep Activity");
        }

        Assert.IsTrue(robots.All(robot => robot.Active || run.Next[robot.Index] == robot.At), "an inactive robot waits");
        foreach (var part in instance.Parts)
        {
            Check(run, part, activity);
        }
    }

    public static bool RunsShallow(TreeRun run, AnchorBased instance) => instance.Robots
        .Where(robot => robot.Active).Select(robot => run.NodeOf(robot.Anchor))
        .Any(anchor => run.Depth(anchor) < instance.Limit || run.IsOpen(anchor));
}
