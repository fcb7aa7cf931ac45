using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Modes;
using Bfdn.Protocol;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Goals;

[TestClass]
public class TimedRunTests
{
    private const string Corridor = """
        o---o---o---o---o
        | S           G |
        o---o---o---o---o
        """;

    [TestMethod]
    public async Task On_the_floor_the_others_make_way_and_the_run_is_timed()
    {
        var run = await ToolRun.WithInput(
            GoalMazes.Bytes(GoalMazes.TwoWays), "run", "-", "--objective", "goal", "--start", "1,0", "--goal", "1,2", "--floor", "--robots",
                "3",
            "--timed-run", "--json");
        Assert.AreEqual(0, run.Exit, run.Error);
        var timed = run.Json.GetProperty("timedRun");
        Assert.AreEqual("""["1,0","0,0","0,1","0,2","1,2"]""", timed.GetProperty("route").GetRawText());
        Assert.IsInRange(2, 15, timed.GetProperty("seconds").GetDouble());
        Assert.IsLessThanOrEqualTo(run.Json.GetProperty("provenSeconds").GetDouble(), run.Json.GetProperty("goalSeconds").GetDouble());
    }

    [TestMethod]
    [DataRow(TrafficRule.Free, DepotRule.Unlimited)]
    [DataRow(TrafficRule.SingleLane, DepotRule.Unlimited)]
    [DataRow(TrafficRule.SingleLane, DepotRule.Cell)]
    public void Only_the_runner_moves_during_a_run_and_all_come_home_after_it(TrafficRule traffic, DepotRule depot)
    {
        var runs = 0;
        for (var seed = 0; seed < 30; seed++)
        {
            var options = new MissionOptions { Strategy = StrategyCatalog.All[seed % 5].Name, Traffic = traffic, Depot = depot };
            var mission = new LockStepMission(new MissionSetup(RandomWorlds.Maze(7, 7, seed), 5) { Planner = options }.WithAnyGoal(seed));
            Assert.IsNull(mission.Run().Problem);
            if (mission.Planner.StartTimedRun() is { } refusal)
            {
                Assert.MatchesRegex("no room|root is a goal", refusal);
                continue;
            }

            var run = mission.Planner.TimedRun!;
            long drivingMoves = 0;
            for (var round = 0; round == 0 || mission.Result is null; round++)
            {
                Assert.IsLessThan(1000, round, $"seed {seed}");
                var before = mission.Referee.Moves;
                mission.Step();
                drivingMoves += run.State == TimedRunState.Driving ? mission.Referee.Moves - before : 0;
            }

            Assert.IsNull(mission.Result.Problem, $"seed {seed}");
            Assert.AreEqual(TimedRunState.Arrived, run.State, $"seed {seed}");
            Assert.AreEqual(run.Route.Count - 1, drivingMoves, $"seed {seed}");
            runs++;
        }

        Assert.IsGreaterThan(15, runs);
    }

    [TestMethod]
    public void A_served_run_is_timed_and_one_that_is_disturbed_is_not()
    {
        var world = GoalMazes.Read(Corridor);
        var rig = new LoopRig(world, new HostRules(), new MissionOptions().For(GoalMazes.In(world, new MazeCell(3, 0))));
        rig.AddRobot();
        Assert.Contains("no path", rig.Loop.Planner.StartTimedRun()!);
        rig.RunUntil(() => rig.Loop.Planner.HasEnded);
        Assert.IsNull(rig.Loop.Planner.StartTimedRun());
        Assert.AreEqual(MissionPhase.Running, rig.Loop.Planner.Phase);
        rig.RunUntil(() => rig.Loop.Planner.HasEnded);
        Assert.AreEqual(3 * HostLoop.TickMs / 1000.0, rig.Loop.Planner.TimedRun!.Seconds);

        Assert.IsNull(rig.Loop.Planner.StartTimedRun());
        rig.Run(2 * HostLoop.TickMs);
        rig.Loop.Planner.Pause();
        rig.Run(HostLoop.TickMs);
        Assert.AreEqual(TimedRunState.Abandoned, rig.Loop.Planner.TimedRun.State);
        Assert.IsNull(rig.Loop.Planner.TimedRun.Seconds);

        rig.Loop.Planner.Resume();
        rig.Restart();
        Assert.IsFalse(rig.Loop.Planner.HasEnded, "the runner is still out");
        rig.RunUntil(() => rig.Loop.Planner.HasEnded);
        Assert.AreEqual(0, rig.Robots[0].Body.Node);
    }

    [TestMethod]
    public async Task A_run_is_refused_where_the_others_cannot_make_way_and_the_mission_stays_complete()
    {
        var corridor = GoalMazes.Bytes(Corridor);
        var run = await ToolRun.WithInput(corridor, "run", "-", "--objective", "goal", "--floor", "--robots", "2", "--timed-run", "--json");
        Assert.AreEqual((0, true), (run.Exit, run.Json.GetProperty("complete").GetBoolean()));
        Assert.Contains("no room beside the route", run.Json.GetProperty("timedRunProblem").GetString()!);
        Assert.Contains("no room beside the route", run.Error);
        (await ToolRun.WithInput(corridor, "run", "-", "--objective", "goal", "--timed-run")).AssertRefused("needs --floor");
    }
}
