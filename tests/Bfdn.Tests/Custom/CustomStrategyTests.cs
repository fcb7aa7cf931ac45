using Bfdn.Emulator.Api;
using Bfdn.Planner.Api;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Api;
using Samples;

namespace Bfdn.Tests.Custom;

/// <summary>A user's strategy in the planner, through the offered API alone.</summary>
[TestClass]
public class CustomStrategyTests
{
    private static readonly World Maze = WorldFactory.Maze(5, 5, loops: 3);

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Any_legal_moves_are_carried_out_under_faults(bool singleLane)
    {
        var seeds = int.Parse(Environment.GetEnvironmentVariable("BFDN_CUSTOM_SEEDS") ?? "120", provider: null);
        List<string> problems = [];
        for (var seed = 0; seed < seeds; seed++)
        {
            var random = new SeededRandom(seed);
            var world = random.Next(3) == 0 ? RandomWorlds.Graph(2 + random.Next(25), random.Next(8), seed) : RandomWorlds.Maze(5, 4, seed);
            var robots = 1 + random.Next(5);
            var report = new Mission(world)
            {
                Robots = robots,
                SingleLane = singleLane,
                Seed = seed,
                CustomStrategy = () => new Erratic(random),
                Faults = RandomFaults(random, world, robots),
            }.Run();
            problems.AddRange(report.Complete ? [] : [$"seed {seed}: {report.Problem}"]);
        }

        Assert.IsEmpty(problems, string.Join('\n', problems));
    }

    [TestMethod]
    [DataRow(1, 2, null, "robot 1 by side 2 is illegal: node 0 (cell 0,0) has a wall there")]
    [DataRow(1, 4, null, "has sides 0 to 3")]
    [DataRow(1, -1, null, "has sides 0 to 3")]
    [DataRow(9, 0, null, "robot 9 by side 0 is illegal: no such robot is waiting")]
    [DataRow(2, 0, null, "it has a move already")]
    [DataRow(1, 0, 7, "its target, 7, is no node")]
    public void An_illegal_move_is_named_and_no_move_beside_it_is_made(int robot, int side, int? target, string problem)
    {
        var corridor = WorldFactory.Maze(1, 3);
        var report = Run(new Mission(corridor), (_, _) => [new Move(2, 0), new Move(robot, side, target)]);

        Assert.Contains(problem, report.Problem!);
        Assert.IsEmpty(report.Moves);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void The_planner_does_not_do_the_work_of_an_idle_strategy(bool singleLane)
    {
        foreach (var world in new[] { Maze, WorldFactory.Graph(10, loops: 3) })
        {
            var report = Run(new Mission(world) { SingleLane = singleLane }, (_, _) => []);

            Assert.Contains("moves no robot, though all are waiting and node 0", report.Problem!);
            Assert.IsEmpty(report.Moves);
        }
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_strategy_must_bring_its_robots_home(bool singleLane)
    {
        var greedy = new LocallyGreedy();
        var report = Run(
            new Mission(Maze) { SingleLane = singleLane },
            (map, robots) => Enumerable.Range(0, map.NodeCount).SelectMany(map.UnexploredSides).Any() ? greedy.Decide(map, robots) : []);

        Assert.Contains("has yet to come to the root", report.Problem!);
        Assert.AreEqual(Maze.NodeCount, report.Visited);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_strategy_that_goes_to_and_fro_is_stopped(bool singleLane)
    {
        var report = Run(
            new Mission(WorldFactory.Maze(1, 5)) { SingleLane = singleLane },
            (_, robots) => robots.Where(robot => robot.Waiting).Select(robot => new Move(robot.Id, robot.Node == 0 ? 0 : 2)));

        Assert.Contains("does not finish: robot", report.Problem!);
    }

    [TestMethod]
    public void A_strategy_may_wait_for_a_stalled_robot()
    {
        var greedy = new LocallyGreedy();
        var report = Run(
            new Mission(Maze) { Faults = new Faults { Stall = 0.5 } },
            (map, robots) => greedy.Decide(map, [.. robots.Where(robot => robot.Id == 1)]));

        Assert.IsTrue(report.Complete, report.Problem);
    }

    [TestMethod]
    public void A_correction_of_the_map_makes_a_new_strategy_whose_edges_match_its_map()
    {
        var made = 0;
        new Mission(WorldFactory.Maze(8, 8, loops: 10))
        {
            Faults = new Faults { Misread = 0.15 },
            CustomStrategy = () =>
            {
                made++;
                var greedy = new LocallyGreedy();
                return new Scripted((map, robots) =>
                {
                    var both = map.Edges.SelectMany(edge => new[] { (edge.From, edge.Side, edge.To), (edge.To, edge.BackSide, edge.From) });
                    var ways = Enumerable.Range(0, map.NodeCount)
                        .SelectMany(node => map.Neighbours(node).Select(way => (node, way.Side, way.Node)));
                    Assert.IsTrue(both.Order().SequenceEqual(ways));
                    return greedy.Decide(map, robots);
                });
            },
        }.Run();

        Assert.IsGreaterThan(1, made);
    }

    private static MissionReport Run(Mission mission, Func<IKnownMap, IReadOnlyList<RobotState>, IEnumerable<Move>> decide) =>
        (mission with { CustomStrategy = () => new Scripted(decide) }).Run();

    private static Faults RandomFaults(SeededRandom random, World world, int robots)
    {
        var robot = 1 + random.Next(robots);
        var round = 2 + random.Next(20);
        return random.Next(7) switch
        {
            0 => new Faults { Stall = 0.3 },
            1 => new Faults { Drop = 0.15, Duplicate = 0.1, Delay = 0.1 },
            2 when world.Grid is not null => new Faults { Misread = 0.02 },
            3 => new Faults { Events = [FaultEvent.Reboot(robot, round), FaultEvent.CarryBack(robot, round + 15)] },
            4 => new Faults { Events = [FaultEvent.Freeze(robot, round), FaultEvent.Thaw(robot, round + 15)] },
            5 => new Faults { Events = [FaultEvent.RestartPlanner(round)] },
            _ => new Faults(),
        };
    }

    private sealed class Scripted(Func<IKnownMap, IReadOnlyList<RobotState>, IEnumerable<Move>> decide) : IExplorationStrategy
    {
        public IEnumerable<Move> Decide(IKnownMap map, IReadOnlyList<RobotState> robots) => decide(map, robots);
    }

    /// <summary>Sends a robot through any open side a third of the time, and now and then leaves one standing.</summary>
    private sealed class Erratic(SeededRandom random) : IExplorationStrategy
    {
        private readonly LocallyGreedy _greedy = new();

        public IEnumerable<Move> Decide(IKnownMap map, IReadOnlyList<RobotState> robots) =>
            _greedy.Decide(map, robots).Where((_, index) => index == 0 || random.Next(5) > 0).Select(move =>
            {
                var node = robots.First(robot => robot.Id == move.Robot).Node;
                int[] open = [.. map.UnexploredSides(node), .. map.Neighbours(node).Select(way => way.Side)];
                return random.Next(3) == 0 ? move with { Side = open[random.Next(open.Length)] } : move;
            });
    }
}
