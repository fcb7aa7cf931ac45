using Bfdn.Emulator.LockStep;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Tests.Traffic;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;
using static Bfdn.Tests.Simulation.WrongReadingTests;

namespace Bfdn.Tests.Simulation;

/// <summary>Lost and stale journals, radio gaps and the operator's controls, under the host loop that `serve` runs.</summary>
[TestClass]
public class RecoveryTests
{
    private static readonly World Maze = Mazes.WithLoops(8, 8, 6, seed: 1);

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void Robots_left_in_a_single_lane_by_a_lost_journal_hold_up_the_mission(int restarts)
    {
        var mission = UnderWay(lane: true);
        for (var restart = 0; restart < restarts; restart++)
        {
            mission.RestartFrom(0);
            mission.Run(5000);
        }

        var robots = mission.Arena.Robots;
        CarryBack(mission, robots[0]);
        mission.Run(60_000);
        Assert.AreEqual(
            (MissionPhase.Incomplete, 0, 2), (mission.Planner.Phase, mission.Planner.MovesGranted, mission.Planner.Unlocated.Count()));

        CarryBack(mission, robots[1]);
        robots[2].OnFloor = false;
        mission.Planner.Remove(robots[2].Name);
        mission.AssertCompletes();
    }

    [TestMethod]
    public void A_robot_that_is_carried_back_too_soon_waits_for_the_others_to_redial()
    {
        var mission = UnderWay(lane: true);
        var robots = mission.Arena.Robots;
        robots[1].OffAirUntil = robots[2].OffAirUntil = mission.NowMs + HostLoop.LongestRedialMs;
        mission.RestartFrom(0);
        mission.RunUntil(() => mission.Planner.Unlocated.Any());
        CarryBack(mission, robots[0]);

        mission.RunUntil(() => mission.Planner.MovesGranted > 0 || mission.Planner.Unlocated.Count() == 2);
        Assert.AreEqual((MissionPhase.Incomplete, 0), (mission.Planner.Phase, mission.Planner.MovesGranted));
    }

    [TestMethod]
    public void After_a_mission_that_left_the_maze_empty_its_robots_start_the_next_at_once()
    {
        var mission = UnderWay(lane: true);
        Assert.IsNotEmpty(mission.Planner.InMaze);
        mission.AssertCompletes();
        mission.Run(2000);
        Assert.IsEmpty(mission.Planner.InMaze);
        mission.HandOver();
        mission.Planner.Journal += entry => Assert.AreNotEqual(EntryKind.Stopped, entry.Kind);

        mission.Run(5000);
        Assert.IsGreaterThan(0, mission.Planner.MovesGranted);
        mission.AssertCompletes();
    }

    [TestMethod]
    public void A_spare_that_was_only_switched_on_holds_up_nothing()
    {
        var mission = UnderWay(lane: true);
        var spare = new ArenaRobot(mission.Arena, RobotFeatures.None, physical: true, placed: false);
        mission.AssertCompletes();
        Assert.AreEqual(Presence.Spare, mission.Planner.Find(spare.Name)!.Presence);
    }

    [TestMethod]
    public void Robots_that_are_ahead_of_the_journal_walk_home_and_join_again_where_they_can_pass()
    {
        var mission = UnderWay(lane: false);
        mission.RestartFrom(mission.Commits - 10);
        mission.RunUntil(() => mission.Planner.Sessions.All(robot => robot.StopReason == StopReason.AheadOfJournal));
        mission.AssertCompletes();
    }

    [TestMethod]
    public void Robots_that_are_ahead_of_the_journal_are_stopped_in_a_single_lane()
    {
        var mission = UnderWay(lane: true);
        mission.RestartFrom(mission.Commits - 10);
        var granted = mission.Planner.MovesGranted;
        mission.Run(30_000);
        Assert.AreEqual((MissionPhase.Incomplete, granted), (mission.Planner.Phase, mission.Planner.MovesGranted));
        Assert.Contains("moves that the journal does not hold", mission.Planner.Unlocated.First().WhyStopped!);

        mission.Arena.Robots.ForEach(robot => CarryBack(mission, robot));
        mission.AssertCompletes();
    }

    [TestMethod]
    public void A_detour_ends_when_the_silent_robot_is_heard_again()
    {
        var mission = UnderWay(lane: true);
        var last = mission.Arena.Robots.Where(robot => robot.Node != World.Root).MinBy(robot => Maze.Distance(robot.Node))!;
        last.OffAirUntil = long.MaxValue;
        mission.RunUntil(() => mission.Planner.Mode.PlannerSteers);
        last.OffAirUntil = 0;
        mission.RunUntil(() => !mission.Planner.Mode.PlannerSteers);
        mission.AssertCompletes();
        Assert.IsFalse(mission.Planner.Mode.PlannerSteers);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_robot_that_is_sent_home_stays_there_while_the_others_finish(bool lane)
    {
        var mission = UnderWay(lane);
        var furthest = mission.Arena.Robots.MaxBy(robot => Maze.Distance(robot.Node))!;
        mission.Planner.SendHome(furthest.Name);
        mission.RunUntil(() => mission.Planner.Find(furthest.Name)!.Robot.IsAtRoot);
        var moves = furthest.Moves;
        Assert.IsFalse(mission.Planner.Explored);
        mission.AssertCompletes();
        Assert.AreEqual(moves, furthest.Moves);
    }

    [TestMethod]
    public void A_journal_holds_facts_so_that_any_strategy_can_go_on_from_it()
    {
        List<JournalEntry> journal = [];
        var first = new LockStepMission(Fleet.Setup(Maze, 3, strategy: "frontier"));
        first.Planner.Journal = journal.Add;
        Enumerable.Range(0, 20).ToList().ForEach(_ => first.Step());
        foreach (var strategy in Lanes.Strategies)
        {
            var planner = new MissionPlanner(first.Planner.Options with { Strategy = strategy }, new Outbox());
            planner.Replay(journal);
            CollectionAssert.AreEqual(first.Planner.Map.Edges().ToList(), planner.Map.Edges().ToList());
            CollectionAssert.AreEqual(Places(first.Planner), Places(planner));
        }

        static List<(int, int)> Places(MissionPlanner planner) =>
            [.. planner.Sessions.Select(robot => (robot.Robot.Node, robot.Robot.Exit))];
    }

    private static ServedMission UnderWay(bool lane)
    {
        var mission = Start(Maze, "cte", lane, ServedScenario.Current, robots: 3);
        mission.RunUntil(() => mission.Planner.Map.Count > 20);
        return mission;
    }
}
