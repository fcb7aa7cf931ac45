using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Strategies.Frontier;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Frontier;

[TestClass]
public class FrontierStrategyTests
{
    [TestMethod]
    public void Once_all_is_charted_every_robot_goes_home_by_the_shortest_way()
    {
        for (var seed = 1; seed <= 60; seed++)
        {
            var world = seed % 2 == 0 ? RandomWorlds.Maze(9, 7, seed) : RandomWorlds.Graph(60, 15, seed);
            var before = new int[3];
            Fleet.Complete(Setup(world, 3), afterRound: mission =>
            {
                int[] now = [.. mission.Referee.Positions.Select(world.Distance)];
                if (mission.Planner.Map.IsComplete)
                {
                    var nearer = before.Select(distance => Math.Max(0, distance - 1)).ToArray();
                    CollectionAssert.AreEqual(nearer, now, $"seed {seed}");
                }

                before = now;
            });
        }
    }

    [TestMethod]
    public void A_fleet_sends_one_robot_into_an_alcove_and_the_rest_towards_the_unknown()
    {
        // At 0,2 the fleet can go on north, or south into two cells that it has already walked round.
        var world = WorldLoader.Parse("""
            o---o---o---o
            |   |   |   |
            o   o---o---o
            |           |
            o   o---o   o
            |       |   |
            o---o---o   o
            | S         |
            o---o---o---o
            """);
        var split = Fleet.Trace(Setup(world, 6))[7].Select(world.Name).ToList();
        Assert.AreEqual(1, split.Count(cell => cell == "0,1"));
        Assert.AreEqual(5, split.Count(cell => cell == "0,3"));
    }

    [TestMethod]
    public void A_robot_that_never_moves_again_holds_up_no_frontier()
    {
        for (var seed = 1; seed <= 20; seed++)
        {
            var world = seed % 2 == 0 ? RandomWorlds.Maze(8, 8, seed) : RandomWorlds.Graph(60, 15, seed);
            var mission = new LockStepMission(Setup(world, 2) with { StallPattern = (round, robot) => robot == 0 && round > 5 });
            while (!mission.Referee.AllVisited)
            {
                Assert.IsLessThan(1000, mission.Round, $"seed {seed}");
                mission.Step();
            }
        }
    }

    [TestMethod]
    public void Roads_keep_shortest_depths_and_close_only_spent_dead_ends()
    {
        for (var seed = 1; seed <= 30; seed++)
        {
            NavigationGraph? graph = null;
            Fleet.Complete(Setup(Mazes.WithLoops(8, 8, 6, seed), 2), afterRound: mission =>
            {
                graph ??= new NavigationGraph(mission.Planner.Map);
                Assert.IsTrue(graph.Update([]));
                var search = new FrontierSearch(graph, lastMove: 0);
                foreach (var place in Enumerable.Range(0, graph.Count).Where(place => graph.Openings(place) > 0))
                {
                    Assert.HasCount(graph.Depth(place), search.Route(NavigationGraph.Root, place), $"seed {seed}");
                }
            });
        }
    }

    [TestMethod]
    public void A_search_does_not_enter_a_tree_that_is_explored()
    {
        var mission = new LockStepMission(Setup(Mazes.WithLoops(10, 10, 0, 1), 2));
        mission.Run();
        var graph = new NavigationGraph(mission.Planner.Map);
        Assert.IsTrue(graph.Update([]));
        Assert.AreEqual(100, graph.Count);
        Assert.AreEqual(0, graph.From(NavigationGraph.Root).Length);
    }

    [TestMethod]
    public void Its_own_logarithm_is_close_to_the_true_one()
    {
        for (var value = 0.5f; value < 1e6f; value *= 1.01f)
        {
            Assert.AreEqual(Math.Log2(value), Weights.Log2(value), 0.01);
        }
    }

    [TestMethod]
    public void The_anchor_it_shows_is_a_charted_node_beside_the_unknown()
    {
        var shown = 0;
        Fleet.Complete(Setup(Mazes.WithLoops(8, 8, 4, 1), 3), afterRound: mission =>
        {
            var map = mission.Planner.Map;
            foreach (var session in mission.Planner.Sessions.Where(_ => !map.IsComplete))
            {
                var anchor = mission.Planner.Strategy.AnchorOf(session.Robot);
                var beyond = Enumerable.Range(1, map.Degree(anchor)).Select(port => map.Neighbour(anchor, port));
                Assert.Contains(Map.Unexplored, beyond);
                shown++;
            }
        });
        Assert.IsGreaterThan(0, shown);
    }

    [TestMethod]
    [DataRow("--known-distance")]
    [DataRow("--junctions=tags")]
    public async Task It_refuses_rules_that_it_cannot_keep(string option) =>
        (await ToolRun.Of("run", "--strategy", "frontier", option)).AssertRefused("frontier", option.Split('=')[0]);

    private static MissionSetup Setup(World world, int robots) => Fleet.Setup(world, robots, strategy: "frontier");
}
