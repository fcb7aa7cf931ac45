using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Simulation;

/// <summary>Low batteries, moved walls and lost journals where the root is a cell, under the host loop that `serve` runs.</summary>
[TestClass]
public class CellDepotRecoveryTests
{
    private static readonly World Maze = Mazes.WithLoops(8, 8, 0, seed: 1);

    private readonly ServedMission _mission;

    public CellDepotRecoveryTests()
    {
        var arena = new Arena(Maze, 0, new SeededRandom(1)) { IsSolid = true, RootIsCell = true };
        while (arena.Robots.Count < 3)
        {
            _ = new ArenaRobot(arena, ServedScenario.Current, physical: true, placed: false);
        }

        _mission = new ServedMission(arena, new() { Strategy = "frontier", Traffic = TrafficRule.SingleLane, Depot = DepotRule.Cell });
    }

    private MissionPlanner Planner => _mission.Planner;

    private List<ArenaRobot> Robots => _mission.Arena.Robots;

    [TestMethod]
    public void A_robot_with_a_low_battery_parks_and_the_others_go_on_when_it_is_lifted_out()
    {
        RunUntil(() => Planner.Map.Count > 20);
        var flat = Robots.MaxBy(robot => Maze.Distance(robot.Node))!;
        Assert.IsGreaterThan(Robots.Count, Maze.Distance(flat.Node));
        Assert.IsTrue(Planner.IsAtWork(SessionOf(flat)));
        ReportBattery(flat, low: true);

        RunUntil(() => Planner.Phase == MissionPhase.Incomplete);
        var moves = Planner.MovesGranted;
        _mission.Run(60_000);
        Assert.AreEqual((MissionPhase.Incomplete, moves), (Planner.Phase, Planner.MovesGranted));
        Assert.IsLessThan(Robots.Count, Maze.Distance(flat.Node));
        Assert.AreEqual(flat.Name, Planner.Sessions.Single(session => !Planner.IsAtWork(session)).Name);

        _mission.Restart();
        _mission.Run(5000);
        Assert.AreEqual(MissionPhase.Incomplete, Planner.Phase);
        flat.Lift();
        Planner.Remove(flat.Name);
        _mission.AssertCompletes();
    }

    [TestMethod]
    public void A_robot_with_a_low_battery_is_not_invited()
    {
        Planner.Pause();
        RunUntil(() => Planner.Sessions.Count(session => session.Presence.IsSpare) == Robots.Count);
        ReportBattery(Robots[0], low: true);
        Planner.Resume();
        RunUntil(() => Planner.Map.Count > 20);
        Assert.AreEqual("False True True", string.Join(' ', Robots.Select(robot => robot.OnFloor)));

        ReportBattery(Robots[0], low: false);
        RunUntil(() => Robots[0].OnFloor);
    }

    [TestMethod]
    public void A_robot_that_is_walled_in_leaves_the_mission_incomplete_and_not_running()
    {
        RunUntil(() => Planner.Map.Count > 30);
        var furthest = Robots.MaxBy(robot => Maze.Distance(robot.Node))!;
        Planner.Pause();
        _mission.Run(2000);
        Array.ForEach([0, 1, 2, 3], side => _mission.Arena.SetClosed((furthest.Node, side), closed: true));
        Planner.Resume();

        RunUntil(() => Planner.Phase == MissionPhase.Incomplete);
        furthest.Lift();
        Planner.Remove(furthest.Name);
        _mission.AssertCompletes();
    }

    [TestMethod]
    public void A_new_planner_does_not_take_parked_robots_that_have_yet_to_redial_for_walls()
    {
        RunUntil(() => Planner.Phase == MissionPhase.Complete);
        _mission.Run(2000);
        Robots.FindAll(robot => robot.Node != World.Root).ForEach(robot => robot.OffAirUntil = _mission.NowMs + HostLoop.LongestRedialMs);
        _mission.RestartFrom(0);

        _mission.RunUntil(() => Planner.HasEnded || Planner.MovesGranted > 0 || Planner.Unlocated.Count() == 2);
        Assert.AreEqual((MissionPhase.Incomplete, 0), (Planner.Phase, Planner.MovesGranted));
        foreach (var robot in Robots.Where(robot => robot.Node != World.Root))
        {
            robot.Lift();
            Planner.Remove(robot.Name);
        }

        _mission.AssertCompletes();
    }

    private Session SessionOf(ArenaRobot robot) => Planner.Find(robot.Name)!;

    private void ReportBattery(ArenaRobot robot, bool low)
    {
        var bytes = new byte[HealthReport.MaxSize];
        var length = new HealthReport { BootId = SessionOf(robot).BootId, LowBattery = low }.Write(bytes);
        _mission.Loop.Step([new InboundMessage(robot.Name, bytes[..length])], _mission.NowMs, connected: true);
    }

    /// <summary>Meanwhile every robot that is invited is put down.</summary>
    private void RunUntil(Func<bool> condition) => _mission.RunUntil(() =>
    {
        if (Robots.Find(robot => robot is { OnFloor: false, Firmware.Hold: HoldReason.Invited }) is { } invited)
        {
            invited.PutAtRoot();
            invited.Firmware.Place();
        }

        return condition();
    });
}
