using Bfdn.Emulator;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Objectives;
using Bfdn.Protocol;
using Bfdn.Tests.Service;
using Bfdn.Tests.Simulation;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Goals;

[TestClass]
public class GoalMissionTests
{
    private static readonly World TwoWays = GoalMazes.Read(GoalMazes.TwoWays);
    private static readonly Goal East = GoalMazes.In(TwoWays, new MazeCell(3, 1));

    private static int Seeds => int.TryParse(Environment.GetEnvironmentVariable("BFDN_GOAL_SEEDS"), out var seeds) ? seeds : 40;

    public static IEnumerable<object[]> EveryWay =>
        from strategy in StrategyCatalog.All
        from traffic in Enum.GetValues<TrafficRule>()
        select new object[] { strategy.Name, traffic };

    [TestMethod]
    [DynamicData(nameof(EveryWay))]
    public void The_path_is_a_shortest_one_or_the_goal_is_proven_walled_off(string strategy, TrafficRule traffic)
    {
        HashSet<GoalState> outcomes = [];
        for (var seed = 0; seed < Seeds; seed++)
        {
            var depot = traffic == TrafficRule.SingleLane && seed % 2 == 0 ? DepotRule.Cell : default;
            var options = new MissionOptions { Strategy = strategy, Traffic = traffic, Depot = depot, Seed = seed };
            var setup =
                new MissionSetup(GoalMazes.Scattered(2 + (seed % 7), 7, seed), 1 + (seed % 5)) { Planner = options }.WithAnyGoal(seed);
            var result = new LockStepMission(setup).Run();
            var shortest = GoalReferee.ShortestIn(setup.World, setup.Planner.Goal!);
            Assert.IsNotNull(result.Goal!.ProvenAt, $"seed {seed}: {result.Problem}");
            Assert.AreEqual(shortest is not null, result.Complete, $"seed {seed}: {result.Problem}");
            Assert.HasCount(shortest + 1 ?? 0, result.Goal.Progress.Path, $"seed {seed}");
            outcomes.Add(result.Goal.Progress.State);
        }

        Assert.IsTrue(outcomes.SetEquals([GoalState.Proven, GoalState.WalledOff]));
    }

    [TestMethod]
    [DynamicData(nameof(EveryWay))]
    public void Wrong_readings_do_not_end_in_a_false_proof(string strategy, TrafficRule traffic)
    {
        long misreads = 0;
        for (var seed = 0; seed < Seeds / 2; seed++)
        {
            var setup = new MissionSetup(RandomWorlds.Maze(6, 6, seed), 1 + (seed % 4))
            {
                Planner = new MissionOptions { Strategy = strategy, Traffic = traffic, Seed = seed },
                Misread = 0.004,
                Features = seed % 3 == 0 ? RobotFeatures.Fallible | RobotFeatures.ReportsBlocked : null,
            };
            var result = new LockStepMission(setup.WithAnyGoal(seed)).Run();
            Assert.IsNull(result.Problem, $"seed {seed}");
            misreads += result.Misreads;
        }

        Assert.IsGreaterThan(0, misreads);
    }

    [TestMethod]
    public void Faults_leave_a_goal_mission_complete_unless_a_robot_is_lost()
    {
        var missions = Enumerable.Range(1, 25 * Seeds).Select(seed => (Seed: seed, Setup: Scenario.From(seed)))
            .Where(each => each.Setup is { World.Grid: not null, Planner.UsesTags: false });
        foreach (var (seed, setup) in missions)
        {
            var mission = new LockStepMission(setup.WithAnyGoal(seed));
            var result = mission.Run(_ => Assert.IsLessThan(20_000, mission.Round, $"seed {seed}"));
            var excused = result.RobotsLost.Count == setup.Robots || result.Blockage is not null || mission.Planner.Unlocated.Any();
            Assert.IsTrue(result.Complete || excused, $"seed {seed}: {result.Problem}");
        }
    }

    [TestMethod]
    public void Frontier_enters_only_cells_that_a_shorter_path_could_use()
    {
        var world = Mazes.WithLoops(12, 12, 12, seed: 3);
        var setup = Fleet.Setup(world, 4, strategy: "frontier");
        var goal = GoalMazes.In(world, new MazeCell(2, 2));
        var mission = new LockStepMission(setup with { Planner = setup.Planner.For(goal) });
        var seen = new HashSet<int> { World.Root };
        var result = mission.Run(round =>
        {
            var known = round.Planner.GoalProgress()!.Path.Count - 1;
            foreach (var cell in round.Referee.Positions.Where(seen.Add).Select(world.CellOf).Where(_ => known >= 0))
            {
                Assert.IsLessThan(known, cell.X + cell.Y + Math.Abs(cell.X - 2) + Math.Abs(cell.Y - 2));
            }
        });
        Assert.IsNull(result.Problem);
        Assert.IsLessThan(world.NodeCount, result.Visited);
    }

    [TestMethod]
    public void Two_robots_prove_every_contest_maze_in_fewer_rounds_than_the_model()
    {
        var logs = Directory.GetFiles(Repository.Corpus("contest")).Select(file =>
        {
            var loaded = WorldLoader.Load(file, null, () => Stream.Null);
            var goal = GoalMazes.In(loaded.World, [.. loaded.Goals.Select(cell => new MazeCell(cell.X, cell.Y))]);
            var setup = new MissionSetup(loaded.World, 2) { Planner = new MissionOptions { Strategy = "frontier" }.For(goal) };
            var result = new LockStepMission(setup).Run();
            Assert.IsNull(result.Problem, file);
            return Math.Log(result.Rounds);
        });
        Assert.IsLessThan(161, Math.Exp(logs.Average()));
    }

    [TestMethod]
    public void A_wall_that_the_proof_rests_on_is_read_again_and_no_other()
    {
        var rig = Serve(TwoWays, East);
        rig.RunUntil(() => rig.Loop.Planner.HasEnded);
        var planner = rig.Loop.Planner;
        Assert.IsTrue(planner.LookAgain(2, 0));
        Assert.AreEqual(GoalState.Found, planner.GoalProgress()!.State, "the path's own gaps are in doubt");
        rig.RunUntil(() => planner.HasEnded);
        Assert.AreEqual(GoalState.Proven, planner.GoalProgress()!.State);

        var world = GoalMazes.Read(GoalMazes.WalledOff);
        rig = Serve(world, GoalMazes.In(world, new MazeCell(1, 1)));
        rig.RunUntil(() => rig.Loop.Planner.HasEnded);
        Assert.IsTrue(rig.Loop.Planner.LookAgain(2, 1));
        Assert.AreEqual(GoalState.Searching, rig.Loop.Planner.GoalProgress()!.State, "the walls round the goal are in doubt");
        rig.RunUntil(() => rig.Loop.Planner.HasEnded);
        Assert.IsEmpty(rig.Loop.Planner.UnsettledSides);

        rig = Serve(TwoWays, GoalMazes.In(TwoWays, new MazeCell(1, 0)));
        rig.RunUntil(() => rig.Loop.Planner.HasEnded);
        var moves = rig.Loop.Planner.MovesGranted;
        Assert.IsTrue(rig.Loop.Planner.LookAgain(2, 0));
        rig.RunUntil(() => rig.Loop.Planner.HasEnded);
        Assert.AreEqual(moves, rig.Loop.Planner.MovesGranted, "no path beyond the goal is shorter");
    }

    [TestMethod]
    public void A_served_goal_that_is_walled_off_ends_the_mission_as_incomplete()
    {
        var world = GoalMazes.Read(GoalMazes.WalledOff);
        var rig = Serve(world, GoalMazes.In(world, new MazeCell(1, 1)));
        rig.RunUntil(() => rig.Loop.IsOver);
        rig.Restart();
        Assert.AreEqual(MissionPhase.Incomplete, rig.Loop.Planner.Phase);
        Assert.AreEqual(GoalState.WalledOff, rig.Loop.Planner.GoalProgress()!.State);
        Assert.IsTrue(rig.Loop.Planner.HasEnded);
    }

    [TestMethod]
    public void A_frame_that_is_too_small_proves_nothing()
    {
        var rig = Serve(TwoWays, new Goal([new MazeCell(2, 1)], default, new MazeSize(3, 3)));
        rig.RunUntil(() => rig.Loop.IsOver);
        Assert.AreEqual(MissionPhase.Incomplete, rig.Loop.Planner.Phase);
        Assert.AreEqual(3, rig.Loop.Planner.GoalProgress()!.Outside!.Value.X);
        Assert.AreEqual(Map.Root, rig.Loop.Planner.Sessions[0].Robot.Node);
    }

    [TestMethod]
    public void Without_a_frame_the_proof_still_holds()
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var setup = Fleet.Setup(RandomWorlds.Maze(24, 5, seed), 2, strategy: "frontier").WithAnyGoal(seed);
            setup = setup with { Planner = setup.Planner.For(setup.Planner.Goal! with { Size = null }) };
            Assert.IsNull(new LockStepMission(setup).Run().Problem, $"seed {seed}");
        }
    }

    [TestMethod]
    public void The_referee_finds_each_kind_of_false_claim()
    {
        var referee = new GoalReferee(TwoWays, East);
        string? Judge(string path, Func<int, bool>? visited = null) => referee.FindError(
            new GoalProgress(
                path == "" ? GoalState.WalledOff : GoalState.Proven, [],
                [.. path.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(cell => new MazeCell(cell[0] - '0', cell[1] - '0'))]),
            visited ?? (_ => true));

        Assert.IsNull(Judge("00 10 20 30 31"));
        Assert.Contains("through a wall between 0,1 and 1,1", Judge("00 01 11 21 31")!);
        Assert.Contains("there is a path of length 4", Judge("00 01 02 12 22 32 31")!);
        Assert.Contains("there is a path of length 4", Judge("")!);
        Assert.Contains("does not lead", Judge("00 10 20")!);

        var world = GoalMazes.Read(GoalMazes.WalledOff);
        referee = new GoalReferee(world, GoalMazes.In(world, new MazeCell(1, 1)));
        Assert.IsNull(Judge(""));
        Assert.Contains("proof is false", Judge("", node => world.CellOf(node) != new Cell(3, 1))!);
    }

    private static LoopRig Serve(World world, Goal goal)
    {
        var rig = new LoopRig(world, new HostRules { UntilComplete = true }, new MissionOptions { Strategy = "frontier" }.For(goal));
        rig.AddRobot();
        return rig;
    }
}
