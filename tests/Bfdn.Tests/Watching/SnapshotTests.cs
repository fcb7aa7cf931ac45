using System.Text.Json;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Strategies.Algorithm2;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Viewer.Projection;
using Bfdn.Viewer.Recordings;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Watching;

/// <summary>What a viewer is shown, held against the mission itself after every round.</summary>
[TestClass]
public sealed class SnapshotTests
{
    [TestMethod]
    public void Frames_give_back_the_true_positions_memory_and_map_and_change_no_move()
    {
        foreach (var (setup, what) in Missions(90))
        {
            var mission = new LockStepMission(setup);
            var (view, writer, reader) = (new EmulatorView(mission), new FrameWriter(), new FrameReader());
            var (skipper, read) = (new SeededRandom(1), Snapshot.Empty);
            var result = mission.Run(_ =>
            {
                // As for a slow browser, some snapshots are never written.
                var snapshot = view.Look();
                if (skipper.Next(3) > 0 || snapshot.End)
                {
                    read = reader.Next(JsonElement.Parse(writer.Next(snapshot).Span));
                    AssertRobots(mission, read, what);
                }
            });

            var unwatched = new LockStepMission(setup).Run();
            Assert.AreEqual((unwatched.Rounds, unwatched.Moves, unwatched.Problem), (read.Time, read.Moves, result.Problem), what);
            Assert.AreEqual(result.Complete ? Phases.Complete : Phases.Incomplete, read.Phase, what);
            if (result.Complete && !setup.Planner.UsesTags)
            {
                AssertMap(setup.World, read.Map, what);
            }
        }
    }

    [TestMethod]
    public void The_memory_that_a_planner_rebuilds_is_the_robots_own()
    {
        var compared = 0;
        foreach (var (setup, what) in Missions(90).Where(each => !each.Setup.HasFaults && !each.Setup.Planner.UsesTags))
        {
            var mission = new LockStepMission(setup);
            var view = new ServiceView(mission.Planner);
            mission.Run(_ =>
            {
                foreach (var (told, robot) in view.Look(0, _ => 0, new()).Robots.Zip(mission.Robots))
                {
                    var memory = robot.Firmware.Memory;
                    var used = memory.MaxDegree + (Math.Min(memory.MaxDepth, Math.Max(told.Depth, told.AnchorDepth)) * memory.PortBits);
                    Assert.AreEqual(memory.Depth, told.Depth, what);
                    Assert.IsTrue(!told.HasReport || memory.HasReport, what);
                    for (var bit = told.HasReport ? 0 : memory.MaxDegree; bit < used; bit++, compared++)
                    {
                        Assert.AreEqual(memory.Bit(bit), Bit(told.Register, bit), what);
                    }
                }
            });
        }

        Assert.IsGreaterThan(10_000, compared);
    }

    [TestMethod]
    [DataRow("bfdn")]
    [DataRow("cte")]
    [DataRow("frontier")]
    [DataRow("bfdn-full")]
    public void A_branch_is_shown_finished_while_robots_work_but_never_before_it_is_explored(string strategy)
    {
        var mission = new LockStepMission(Fleet.Setup(Trees.RandomRecursive(120, 3), 3, strategy: strategy));
        var (view, early) = (new EmulatorView(mission), 0);
        mission.Run(_ =>
        {
            var map = view.Look().Map;
            var finished = map.Finished.ToHashSet();
            var children = map.Tree.ToLookup(edge => edge.From, edge => edge.To);
            Assert.IsTrue(finished.All(node => children[node].Count() == map.Nodes[node].Degree - 1));
            early = mission.Referee.AllVisited ? early : finished.Count;
        });

        Assert.IsGreaterThan(60, early);
    }

    [TestMethod]
    public void A_wall_that_was_a_robot_is_taken_off_the_map()
    {
        var redrawn = 0;
        for (var seed = 0; seed < 6; seed++)
        {
            var world = Mazes.WithLoops(6, 6, 20, seed);
            var mission = new LockStepMission(new MissionSetup(world, 4)
            {
                // Over a faulty link a robot can die in a cell that it has not reported, and others see it as a wall.
                Planner = new() { Strategy = "frontier", Traffic = TrafficRule.SingleLane, Seed = seed },
                Link = new LinkFaults(0, 0.1, 0),
                Events = [new(4 + seed, EventKind.Kill, 0), new(60, EventKind.CarryBack, 0)],
            });
            var (view, writer, reader, map) = (new EmulatorView(mission), new FrameWriter(), new FrameReader(), MapView.Empty);
            mission.Run(_ =>
            {
                var snapshot = view.Look();
                if (!writer.CanContinue(snapshot))
                {
                    writer = new FrameWriter();
                    reader = new FrameReader();
                    redrawn++;
                }

                map = reader.Next(JsonElement.Parse(writer.Next(snapshot).Span)).Map;
            });
            AssertMap(world, map, $"seed {seed}");
        }

        Assert.IsGreaterThan(0, redrawn);
    }

    [TestMethod]
    public void Among_tags_the_map_is_the_anchors_stacks_and_nothing_of_the_world()
    {
        var mission = new LockStepMission(Fleet.Setup(Mazes.WithLoops(8, 8, 4, 1), 6, tags: true));
        var (view, away) = (new ServiceView(mission.Planner), 0);
        var root = ((BfdnStrategy)mission.Planner.Strategy).Planner;
        mission.Run(_ =>
        {
            var snapshot = view.Look(0, _ => 0, new());
            string Stack(int node) => node == 0 ? "" : Stack(snapshot.Map.Tree[node - 1].From) + snapshot.Map.Nodes[node].Name;
            Assert.IsFalse(snapshot.Map.OnGrid);
            Assert.IsFalse(snapshot.Anchors.Intersect(snapshot.Map.Finished).Any());
            CollectionAssert.AreEquivalent(
                mission.Planner.Explored ? [] : root.Eligible.Select(anchor => string.Concat(anchor.Stack())).ToList(),
                snapshot.Anchors.Select(Stack).ToList());
            away += snapshot.Robots.Count(robot => robot is { State: RobotStates.Away, Link: Links.OutOfRange, Place: "" });
        });

        Assert.IsGreaterThan(3, root.Depth);
        Assert.IsGreaterThan(100, away);
    }

    private static IEnumerable<(MissionSetup Setup, string What)> Missions(int count)
    {
        for (var seed = 0; seed < count; seed++)
        {
            var random = new SeededRandom(seed);
            var world = (seed % 3) switch
            {
                0 => RandomWorlds.Maze(6, 5, seed),
                1 => RandomWorlds.Graph(25, 6, seed),
                _ => RandomWorlds.Tree(30, seed),
            };
            var strategy = StrategyCatalog.All[random.Next(StrategyCatalog.All.Count)];
            var tags = strategy.WorksWithTags && random.Next(3) == 0;
            var setup = Fleet.Setup(world, 2 + random.Next(5), tags, strategy.Name);
            setup = setup with
            {
                Planner = setup.Planner with
                {
                    Seed = seed,
                    KnownDistance = strategy.Name == "bfdn" && random.Next(3) == 0,
                    Traffic = !tags && random.Next(4) == 0 ? TrafficRule.SingleLane : TrafficRule.Free,
                },
            };
            yield return (random.Next(3) > 0 ? setup : setup with
            {
                Stall = 0.1,
                Link = new LinkFaults(0.1, 0.1, 0.1),
                Events = [new(5, EventKind.Kill, 0), new(9, EventKind.Reboot, 1), new(20, EventKind.CarryBack, 1)],
            }, $"seed {seed}, {setup.Planner}");
        }
    }

    private static bool Bit(byte[] register, int bit) => ((register.ElementAtOrDefault(bit >> 3) >> (bit & 7)) & 1) != 0;

    private static string Name(MapNode node, int beyond = RobotView.None) =>
        node.Name ?? $"{node.X + Compass.StepX(beyond)},{node.Y + Compass.StepY(beyond)}";

    private static void AssertRobots(LockStepMission mission, Snapshot snapshot, string what)
    {
        var world = mission.Setup.World;
        foreach (var (index, (shown, robot)) in snapshot.Robots.Zip(mission.Robots).Index())
        {
            var (memory, position) = (robot.Firmware.Memory, mission.Referee.Positions[index]);
            Assert.AreEqual(mission.Robots[index].IsDead, shown.State == RobotStates.Dead, what);
            Assert.AreEqual(memory.Depth, shown.Depth, what);
            Assert.IsTrue(Enumerable.Range(0, memory.BitCount).All(bit => memory.Bit(bit) == Bit(shown.Register, bit)), what);
            if (mission.Setup.Planner.UsesTags)
            {
                Assert.AreEqual(world.Name(position), shown.Place, what);
            }
            else if (snapshot.Map.Nodes.Count > 0 && world.Grid is null && shown.Beyond != RobotView.None)
            {
                var left = Enumerable.Range(0, world.NodeCount).Single(node => world.Name(node) == snapshot.Map.Nodes[shown.Node].Name);
                Assert.AreEqual(position, world.Neighbour(left, shown.Beyond), what);
            }
            else if (snapshot.Map.Nodes.Count > 0)
            {
                Assert.AreEqual(world.Name(position), Name(snapshot.Map.Nodes[shown.Node], shown.Beyond), what);
            }
        }
    }

    private static void AssertMap(World world, MapView map, string what)
    {
        static string Edge(string a, string b) => string.CompareOrdinal(a, b) < 0 ? $"{a} {b}" : $"{b} {a}";
        CollectionAssert.AreEquivalent(
            world.Edges().Select(edge => Edge(world.Name(edge.From), world.Name(edge.To))).ToList(),
            map.Edges.Select(edge => Edge(Name(map.Nodes[edge.From]), Name(map.Nodes[edge.To]))).ToList(),
            what);
        Assert.HasCount(world.NodeCount - 1, map.Tree, what);
        Assert.HasCount(world.NodeCount - 1, map.Finished, what);
        Assert.IsTrue(!map.OnGrid || map.Walls().Sum(walls => 4 - int.PopCount(walls)) == 2 * world.EdgeCount, what);
    }
}
