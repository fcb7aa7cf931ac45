using Bfdn.Planner.Agents;
using Bfdn.Planner.Strategies.Algorithm2;

namespace Bfdn.Tests.Planning;

[TestClass]
public class RootPlannerTests
{
    [TestMethod]
    public void Unfinished_ports_become_the_next_anchors_and_share_the_robots_evenly()
    {
        var planner = AtDepthOne(0b1111_0001);
        Assert.AreEqual("4 3 2 4 3 2 4", string.Join(' ', Enumerable.Range(0, 7).Select(_ => planner.Reanchor()!.Stack().Single())));
    }

    [TestMethod]
    public void The_depth_advances_only_when_a_robot_has_returned_from_every_anchor()
    {
        var planner = AtDepthOne(0b1111_0011);
        var (first, second) = (planner.Reanchor()!, planner.Reanchor()!);
        planner.ReadMemory(first, [0b1111_1001]);
        planner.Deepen();
        Assert.AreEqual((1, second, second), (planner.Depth, planner.Reanchor(), planner.Reanchor()));

        // A later report from the first anchor finishes one more of its ports.
        planner.ReadMemory(first, [0b1111_1101]);
        planner.ReadMemory(second, []);
        planner.Deepen();
        CollectionAssert.AreEqual(new[] { 4, 2 }, planner.Eligible.Single().Stack());
    }

    [TestMethod]
    public void A_report_from_above_the_working_depth_changes_nothing()
    {
        var planner = AtDepthOne(0b1111_0111);
        planner.ReadMemory(new Anchor(null, 0), []);
        planner.Deepen();
        Assert.AreEqual((1, false, 4), (planner.Depth, planner.IsFinished, planner.Eligible.Single().Port));
    }

    private static RootPlanner AtDepthOne(byte finishedAtRoot)
    {
        var planner = new RootPlanner();
        planner.ReadMemory(planner.A[0], [finishedAtRoot]);
        planner.Deepen();
        return planner;
    }
}
