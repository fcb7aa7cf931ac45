using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Traffic;

[TestClass]
public class SingleLaneTests
{
    private static readonly LinkFaults BadRadio = new(Drop: 0.1, Duplicate: 0.1, Delay: 0.05);

    [TestMethod]
    public void Any_fleet_maps_any_world_even_with_more_robots_than_nodes()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new SeededRandom(seed);
            var world = random.Next(4) switch
            {
                0 => RandomWorlds.Tree(1 + random.Next(30), seed),
                1 => RandomWorlds.Graph(1 + random.Next(20), random.Next(10), seed),
                _ => RandomWorlds.Maze(1 + random.Next(6), 1 + random.Next(6), seed),
            };
            var setup = Lanes.Setup(world, 1 + random.Next(2 * world.NodeCount), Lanes.Strategies[seed % Lanes.Strategies.Count]);
            var knownDistance = setup.Planner.Strategy != "frontier" && random.Next(3) == 0;
            var result = Fleet.Complete(
                setup with { Planner = setup.Planner with { KnownDistance = knownDistance } },
                $"seed {seed}",
                mission => Assert.AreEqual(0, Lanes.PhantomWalls(mission.Planner.Map, world), $"seed {seed}"));
            Assert.AreEqual((false, null), (result.Detour, result.Bound));
        }
    }

    [TestMethod]
    public void One_robot_makes_the_same_moves_as_under_free_passing()
    {
        var world = Mazes.WithLoops(8, 8, 9, seed: 1);
        foreach (var strategy in Lanes.Strategies)
        {
            CollectionAssert.AreEqual(
                Fleet.Trace(Fleet.Setup(world, 1, strategy: strategy)).ConvertAll(round => round[0]),
                Fleet.Trace(Lanes.Setup(world, 1, strategy)).ConvertAll(round => round[0]));
        }
    }

    [TestMethod]
    public void Robots_that_meet_head_on_swap_jobs_and_lose_no_time()
    {
        // On a path the second robot's trips to the anchors keep meeting the first robot's way home.
        var world = Trees.Path(12);
        Assert.IsLessThanOrEqualTo(Fleet.Complete(Fleet.Setup(world, 2)).Rounds, Fleet.Complete(Lanes.Setup(world, 2)).Rounds);
    }

    [TestMethod]
    public void Robots_report_each_other_as_walls()
    {
        var corridor = Mazes.WithLoops(1, 6, 0, seed: 1);
        int Walled(MissionSetup setup)
        {
            var (tap, request) = (new Wiretap(new DirectTransport()), new Request());
            Fleet.Trace(setup, tap);
            return tap.Up.Count(
                message => request.Read(message.Payload, message.Payload.Length) && request is { Kind: RequestKind.Visit, Walls: 15 });
        }

        Assert.AreEqual(0, Walled(Fleet.Setup(corridor, 3, strategy: "cte")));
        Assert.IsGreaterThan(0, Walled(Lanes.Setup(corridor, 3, "cte")));
    }

    [TestMethod]
    public void A_wall_where_no_robot_can_be_is_a_disagreement()
    {
        var planner = new MissionPlanner(Lanes.Setup(Trees.Path(1), 1).Planner, new Outbox());
        RequestOutcome Say(Request request)
        {
            var bytes = new byte[32];
            return planner.Receive("r", bytes, request.Write(bytes));
        }

        RequestOutcome Visit(int number, int walls)
        {
            var outcome = Say(new Request { Kind = RequestKind.Visit, Number = number, OnGrid = true, Walls = walls });
            planner.Decide();
            return outcome;
        }

        // A corridor that runs north and then turns. The robot walks to its end, and back into the bend.
        Say(new Request { Kind = RequestKind.Join, Ticket = 0x4000_0001, Traits = RobotTraits.Placed | RobotTraits.Grid, MaxDegree = 4 });
        Assert.IsTrue(new[] { 0b1101, 0b1100, 0b0110, 0b1110 }.Select((walls, index) => Visit(index + 1, walls))
            .All(outcome => outcome == RequestOutcome.Accepted));
        Assert.IsEmpty(planner.RecentNotices);
        Assert.AreEqual(RequestOutcome.Accepted, Visit(5, 0b1110));
        Assert.AreEqual(new CellSide(0, 2, Compass.South), planner.RecentNotices.First().Side);
    }

    [TestMethod]
    public void Theorem_1_fails_where_one_node_leads_to_every_leaf()
    {
        var broom = Trees.FromParents(1000, node => Math.Min(node - 1, 1));
        Assert.AreEqual(56, Math.Ceiling(Fleet.Complete(Fleet.Setup(broom, 64, strategy: "bfdn-full")).Bound!.Value));
        Assert.IsGreaterThanOrEqualTo(1000, Fleet.Complete(Lanes.Setup(broom, 64, "bfdn-full")).Rounds);
    }

    [TestMethod]
    public void Robots_need_no_stack()
    {
        var world = Mazes.WithLoops(8, 8, 5, seed: 2);
        Fleet.Complete(Lanes.Setup(world, 4) with { Capacity = new Capacity(Ports.GridDegree, 0) });

        var narrow = new LockStepMission(Lanes.Setup(Trees.Star(9), 2) with { Capacity = new Capacity(4, 1) }).Run();
        Assert.Contains("--max-degree 8", narrow.Problem!);
    }

    [TestMethod]
    public void Off_a_grid_robots_go_out_together_only_on_a_tree()
    {
        int MostOut(World world) => Fleet.Trace(Lanes.Setup(world, 4, "cte")).Max(round => round.Count(node => node != World.Root));
        Assert.AreEqual(4, MostOut(Trees.Binary(31)));
        Assert.AreEqual(1, MostOut(Graphs.WithLoops(31, 5, seed: 1)));
    }

    [TestMethod]
    public void A_recall_brings_every_robot_home_and_the_strategy_then_goes_on()
    {
        var world = WorldLoader.Load(null, null, () => Stream.Null).World;
        foreach (var strategy in new[] { "bfdn", "cte", "bfdn-full", "bfdn-recursive" })
        {
            var setup = Lanes.Setup(world, 40, strategy) with { Events = [new(25, EventKind.Recall), new(100, EventKind.Resume)] };
            var away = int.MaxValue;
            var result = Fleet.Complete(setup, strategy, mission =>
            {
                var now = mission.Referee.Positions.Count(node => node != World.Root);
                Assert.IsTrue(mission.Round is < 25 or >= 100 || now <= away, "a robot left the depot");
                Assert.IsTrue(mission.Round switch { 24 => now > 0, 99 => now == 0, _ => true });
                away = now;
            });
            Assert.IsFalse(result.Detour);
        }
    }

    [TestMethod]
    public void A_planner_restarted_in_every_round_completes_its_mission()
    {
        var setup = Lanes.Setup(Mazes.WithLoops(4, 4, 3, seed: 3), 4);
        var restarts = Enumerable.Range(1, 60).Select(round => new ScenarioEvent(round, EventKind.RestartPlanner));
        Fleet.Complete(setup with { Events = [.. restarts] });
        Fleet.Complete(setup with { Events = [.. restarts], Link = BadRadio });
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Robots_in_the_root_drive_for_a_new_planner_only_if_the_last_mission_was_complete(bool complete)
    {
        var corridor = Mazes.WithLoops(1, 4, 0, seed: 1);
        var floor = new Floor(corridor, Lanes.Setup(corridor, 2, "cte").Planner, robots: 2);
        Array.ForEach([(Act.Join, 0), (Act.Join, 1), (Act.Decide, 0), (Act.Report, 0)], step => floor.Play(step.Item1, step.Item2));
        while (complete && floor.Choices().Any())
        {
            floor.Play(floor.Choices().First().What, floor.Choices().First().Robot);
        }

        floor.ReplacePlanner();
        floor.Play(Act.Decide);
        Assert.AreEqual(0, floor.Planner.MovesGranted, "others of the last mission may have yet to redial");

        floor.Planner.GiveUpOnStrangers();
        floor.Play(Act.Decide);
        Assert.AreEqual(complete ? 1 : 0, floor.Planner.MovesGranted);
        Assert.AreEqual(complete ? 0 : 2, floor.Planner.Sessions.Count(session => session.Exchange == Exchange.None));
    }

    [TestMethod]
    public void In_real_time_a_robot_holds_the_cell_it_leaves_until_it_reports()
    {
        var corridor = Mazes.WithLoops(1, 4, 0, seed: 1);
        var floor = new Floor(corridor, Lanes.Setup(corridor, 2, "cte").Planner, robots: 2);
        foreach (var (act, robot) in new[] { (Act.Join, 0), (Act.Join, 1), (Act.Decide, 0), (Act.Report, 0), (Act.Decide, 0) })
        {
            floor.Play(act, robot);
        }

        var (leader, follower) = (floor.Planner.Sessions[0], floor.Planner.Sessions[1]);
        Assert.AreEqual((Exchange.Moving, HoldReason.Wait), (leader.Exchange, follower.Held));
        floor.Play(Act.Report, 0);
        floor.Play(Act.Decide);
        Assert.AreEqual((Exchange.Moving, Map.Root), (follower.Exchange, follower.Robot.Node));
    }
}
