using Bfdn.Emulator;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies.Frontier;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.OnFloor;

[TestClass]
public class DrivingOnTests
{
    /// <summary>A long corridor from the root, in which robots queue, and a loop with a spur.</summary>
    private const string Maze = """
        o---o---o---o---o
        |               |
        o   o---o---o   o
        |   |           |
        o   o   o---o   o
        |       |   |   |
        o   o---o   o   o
        |   |           |
        o   o---o---o---o
        |   |   |   |   |
        o   o---o---o---o
        |   |   |   |   |
        o   o---o---o---o
        | S |   |   |   |
        o---o---o---o---o
        """;

    private const string BarePosts = """
        o---o---o---o---o---o
        |                   |
        o   o   o   o   o   o
        |                   |
        o   o   o   o   o   o
        |                   |
        o   o   o   o   o   o
        |                   |
        o   o   o   o   o   o
        | S                 |
        o---o---o---o---o---o
        """;

    [TestMethod]
    public void A_robot_keeps_its_speed_through_new_cells_and_is_faster_than_one_that_stops()
    {
        var mission = new FloorMission(Setup(1));
        Until(mission, () => Y(mission) > Geometry.Reference.CellMm);
        var start = mission.NowMs;
        Until(mission, () => Y(mission) > 3 * Geometry.Reference.CellMm);
        Assert.IsLessThan(1300, mission.NowMs - start);

        var drivingOn = mission.Run();
        var stopping = new FloorMission(Setup(1) with { Floor = new FloorSettings(1, 35, StopInCells: true) }).Run();
        Assert.IsNull(drivingOn.Problem ?? stopping.Problem);
        Assert.IsLessThan(0.6 * stopping.Seconds!.Value, drivingOn.Seconds!.Value);
    }

    [TestMethod]
    public void With_no_answer_it_stops_inside_its_run_on_and_backs_to_the_centre()
    {
        var mission = new FloorMission(Setup(1));
        Until(mission, () => Y(mission) > 1.5 * Geometry.Reference.CellMm && mission.Robots[0].Firmware!.RunOn != RunOn.None);

        // The planner grants nothing to a robot that says it is stalled.
        mission.Robots[0].Firmware!.Stalled = true;
        var furthest = 0.0;
        for (var step = 0; step < 80; step++)
        {
            mission.Step();
            furthest = Math.Max(furthest, Y(mission));
        }

        Assert.IsInRange((2 * Geometry.Reference.CellMm) + 30, 3 * Geometry.Reference.CellMm, furthest);
        Assert.AreEqual(2 * Geometry.Reference.CellMm, Y(mission), 15);
        mission.Robots[0].Firmware!.Stalled = false;
        Assert.IsNull(mission.Run().Problem);
    }

    [TestMethod]
    [DataRow(~RobotFeatures.Routes, 3, DisplayName = "A move and its run-on")]
    [DataRow(~RobotFeatures.None, 4, DisplayName = "Three moves of a route")]
    public void An_authority_is_held_across_a_restart_of_the_planner_and_when_its_robot_dies(RobotFeatures features, int cells)
    {
        var mission = new FloorMission(Setup(1) with { Features = features });
        Until(mission, () => mission.Planner.Explored && mission.Robots[0].Pose is { X: < 90, Y: < 3.6 * 180 });
        mission.Intervene(EventKind.Kill);
        mission.Intervene(EventKind.RestartPlanner);
        Until(mission, () => mission.Planner.Sessions[0].Presence.IsSilent);
        Assert.HasCount(cells, mission.Planner.Mode.FindBlockage()!.Blockers[0].Holds);
    }

    [TestMethod]
    [DataRow(1, 35)]
    [DataRow(2, 35)]
    [DataRow(3, 65)]
    public void Lost_and_late_messages_pauses_and_restarts_lead_to_no_touch(int seed, int controlMs)
    {
        var mission = new FloorMission(Setup(4, seed: seed) with
        {
            Floor = new FloorSettings(1, controlMs),
            Link = new LinkFaults(0.15, 0.15, 0.15),
            Events =
            [
                new(9, EventKind.Pause), new(12, EventKind.Resume), new(17, EventKind.RestartPlanner), new(31, EventKind.Freeze, 1),
                new(33, EventKind.Thaw, 1), new(40, EventKind.RestartPlanner),
            ],
        });
        Assert.IsNull(mission.Run().Problem);
        Fleet.AssertExactMap(mission.Planner, mission.Setup.World);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Robots_in_a_queue_do_not_take_each_other_for_walls(bool stopInCells)
    {
        var mission = new FloorMission(Setup(8, "bfdn") with { Floor = new FloorSettings(1, 35, stopInCells) });
        Assert.IsNull(mission.Run().Problem);
        foreach (var pose in mission.Robots.Select(robot => robot.Pose).OfType<Pose>())
        {
            Assert.AreEqual(0, Math.IEEERemainder(pose.X, Geometry.Reference.CellMm), 20);
            Assert.AreEqual(0, Math.IEEERemainder(pose.Y, Geometry.Reference.CellMm), 20);
        }
    }

    [TestMethod]
    public void A_robot_with_no_features_shares_the_floor_a_cell_at_a_time()
    {
        var mission = new FloorMission(Setup(3));
        mission.Robots[1].Firmware!.Features = RobotFeatures.None;
        var result = mission.Run(_ => Assert.AreEqual(RunOn.None, mission.Robots[1].Firmware!.RunOn));
        Assert.IsNull(result.Problem);
        Session[] sessions = [.. mission.Planner.Sessions.OrderBy(session => session.Name)];
        Assert.AreEqual("True False True", string.Join(' ', sessions.Select(session => session.Has(RobotFeatures.DriveOn))));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_robot_that_drives_to_and_fro_among_bare_posts_keeps_its_heading(bool stopInCells)
    {
        var floor = new Floor(WorldLoader.Parse(BarePosts).Grid!);
        for (var seed = 0; seed < 6; seed++)
        {
            var robot = PhysicalRobot.Build(floor, new Cell(2, 1), new Noise(1, seed), controlMs: 35);
            robot.Body.Scan(amongRobots: true);
            robot.Finish();
            for (var move = 0; move < 40; move++)
            {
                var turn = move == 0 ? 2 : 0;
                if (stopInCells)
                {
                    robot.Body.Move(turn);
                }
                else
                {
                    robot.Body.DriveOn(turn, KnownGaps.None, RunOn.None);
                }

                robot.Finish();
                Assert.AreEqual(0, Math.IEEERemainder(robot.Chassis.Heading, Math.PI / 2), 0.25);
            }

            Assert.AreEqual(new Cell(2, 1), robot.Chassis.Cell);
            Assert.IsGreaterThan(10, robot.Chassis.LeastClearanceMm);
        }
    }

    [TestMethod]
    public void The_quickest_route_has_fewest_turns_and_leads_round_a_robot()
    {
        var mission = new FloorMission(Setup(1) with { World = WorldLoader.Parse(BarePosts) });
        Assert.IsNull(mission.Run().Problem);
        var map = mission.Planner.Map;
        var other = new Planner.Agents.Robot(0, map);
        other.Apply(PresenceEvent.Join);
        var graph = new NavigationGraph(map);
        graph.Update([other]);
        Assert.AreEqual("NNNNEEEE", Route(Compass.North));
        Assert.AreEqual("EEEENNNN", Route(Compass.East));
        other.Renumber(map.NodeAt(0, 1));
        Assert.AreEqual("EEEENNNN", Route(Compass.North));

        string Route(int heading) => string.Concat(new TimedSearch(graph, [other])
            .Route(NavigationGraph.Root, heading, graph.VertexOf(map.NodeAt(4, 4))).Select(step => "NESW"[step.Side]));
    }

    private static double Y(FloorMission mission) => mission.Robots[0].Pose!.Value.Y;

    private static void Until(FloorMission mission, Func<bool> condition)
    {
        while (!condition())
        {
            Assert.IsNull(mission.Result);
            mission.Step();
        }
    }

    private static MissionSetup Setup(int robots, string strategy = "frontier", int seed = 0) => new(WorldLoader.Parse(Maze), robots)
    {
        Planner = new MissionOptions { Strategy = strategy, Seed = seed },
        Floor = new FloorSettings(1, 35),
    };
}
