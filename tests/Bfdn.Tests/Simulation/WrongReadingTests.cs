using Bfdn.Planner;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Tests.Traffic;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Simulation;

/// <summary>Wrong readings, moved walls and lost robots, under the host loop that `serve` runs.</summary>
[TestClass]
public class WrongReadingTests
{
    private static readonly World Maze = Mazes.WithLoops(8, 8, 0, seed: 1);

    public static IEnumerable<object[]> EveryWay =>
        from strategy in Lanes.Strategies
        from lane in new[] { false, true }
        from features in new[] { RobotFeatures.None, ServedScenario.Current }
        select new object[] { strategy, lane, features };

    [TestMethod]
    [DynamicData(nameof(EveryWay))]
    public void One_false_wall_in_a_new_cell_hides_nothing(string strategy, bool lane, RobotFeatures features)
    {
        var mission = Start(Maze, strategy, lane, features, robots: 3);
        var misreads = 0;
        mission.Arena.Tamper = (node, walls) => node == 8 && misreads++ == 0 ? 15 : walls;
        mission.AssertCompletes();
        Assert.IsTrue(mission.Notices.Exists(notice => notice.Side.Cell == mission.Arena.FromRoot(8)));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_silent_robot_that_is_heard_again_behind_a_wall_takes_back_completion(bool lane)
    {
        var corridor = Mazes.WithLoops(6, 1, 0, seed: 1);
        var mission = Start(corridor, "cte", lane, ServedScenario.Current, robots: 2);
        mission.RunUntil(() => mission.Arena.Robots.Exists(robot => robot.Node == 5));
        var far = mission.Arena.Robots.First(robot => robot.Node == 5);
        var near = mission.Arena.Robots.Single(robot => robot != far);
        far.OffAirUntil = long.MaxValue;
        near.PutAtRoot();
        mission.Planner.CarryBack(near.Name);
        mission.Arena.SetClosed(mission.Arena.Key(1, Compass.East), closed: true);
        mission.Planner.LookAgain(1, 0);
        mission.RunUntil(() => mission.Planner.Phase == MissionPhase.Complete);

        far.OffAirUntil = 0;

        mission.RunUntil(() => mission.Planner.Phase == MissionPhase.Incomplete);
        Assert.AreNotEqual(World.Root, far.Node);
    }

    [TestMethod]
    [DynamicData(nameof(EveryWay))]
    public void One_wrong_reading_in_a_known_cell_is_answered_and_named(string strategy, bool lane, RobotFeatures features)
    {
        var mission = Start(Maze, strategy, lane, features, robots: 1);
        mission.RunUntil(() => mission.Planner.Map.Count > 20);
        var wall = Enumerable.Range(0, 4).First(side => Maze.Neighbour(1, side) == World.Wall);
        var misreads = 0;
        mission.Arena.Tamper = (node, walls) => node == 1 && misreads++ == 0 ? walls ^ (1 << wall) : walls;
        mission.AssertCompletes();
        var notice = Assert.ContainsSingle(mission.Notices);
        Assert.AreEqual($"robot r1 read {new CellSide(mission.Arena.FromRoot(1), wall)} as a gap, against earlier readings", $"{notice}");
    }

    [TestMethod]
    public void A_disagreement_makes_even_an_ideal_robot_confirm_its_walls()
    {
        var mission = Start(Maze, "bfdn", lane: false, RobotFeatures.None, robots: 1, physical: false);
        mission.Run(5000);
        Assert.IsFalse(mission.Planner.ConfirmsWalls);
        var misreads = 0;
        mission.Arena.Tamper = (_, walls) => misreads++ == 60 ? 0 : walls;
        mission.AssertCompletes();
        Assert.IsTrue(mission.Planner.ConfirmsWalls);
    }

    [TestMethod]
    [DynamicData(nameof(EveryWay))]
    public void A_wall_that_is_moved_behind_a_robot_is_found_with_the_way_round_it(string strategy, bool lane, RobotFeatures features)
    {
        // A ring of cells round a block. The way east from the root is walled at first, and later the way north is.
        var ring = WorldLoader.Parse("""
            o---o---o---o
            |           |
            o   o---o   o
            |   |   |   |
            o   o---o   o
            | S         |
            o---o---o---o
            """);
        var arena = new Arena(ring, 0, new SeededRandom(1)) { IsSolid = lane };
        var north = ring.Neighbour(World.Root, Compass.North);
        arena.SetClosed((World.Root, Compass.East), closed: true);
        var mission = Start(arena, strategy, lane, features, robots: 1);
        mission.RunUntil(() => mission.Planner.Map.Count == 5);
        arena.SetClosed((World.Root, Compass.East), closed: false);
        arena.SetClosed((north, Compass.North), closed: true);

        // A robot that finds the new way home need never see the new wall, so the operator has it looked at.
        mission.RunUntil(() => mission.Planner.Phase == MissionPhase.Complete);
        Assert.IsTrue(mission.Notices.Exists(notice => notice is { What: WallEvent.Corrected, IsWall: false }));
        mission.Planner.LookAgain(0, 1);
        mission.AssertCompletes();
    }

    [TestMethod]
    public void A_robot_that_drives_at_a_false_gap_says_so_and_goes_on()
    {
        var mission = Start(Maze, "frontier", lane: true, ServedScenario.Current, robots: 2);
        mission.Arena.Tamper = (node, walls) => node == 5 && mission.Notices.Count == 0 ? walls & ~(1 << Compass.North) : walls;
        mission.AssertCompletes();
        Assert.IsTrue(mission.Notices.Exists(notice => notice.What == WallEvent.Blocked));
    }

    [TestMethod]
    [DataRow(RobotFeatures.None)]
    [DataRow(ServedScenario.Current)]
    public void A_robot_that_keeps_disagreeing_is_stopped_and_leaves_no_mark_on_the_map(RobotFeatures features)
    {
        var mission = Start(Maze, "bfdn", lane: true, features, robots: 1);
        mission.RunUntil(() => mission.Planner.Map.UnexploredPorts == 0 && mission.Planner.Map.Count > 1);
        mission.Arena.Tamper = (_, _) => 0;
        mission.RunUntil(() => mission.Planner.Sessions[0].StopReason != StopReason.None);
        Assert.AreEqual(
            (StopReason.KeptDisagreeing, MissionPhase.Incomplete), (mission.Planner.Sessions[0].StopReason, mission.Planner.Phase));

        mission.Arena.Tamper = null;
        CarryBack(mission, mission.Arena.Robots[0]);
        mission.AssertCompletes();
    }

    [TestMethod]
    public void A_robot_that_is_put_down_facing_the_wrong_way_is_stopped_at_the_root()
    {
        var mission = Start(Maze, "bfdn", lane: false, ServedScenario.Current, robots: 1);
        mission.Run(3000);
        var late = new ArenaRobot(mission.Arena, ServedScenario.Current, physical: true, placed: false);
        late.PutAtRoot(turnedBy: 2);
        late.Firmware.Place();
        mission.AssertCompletes();
        Assert.AreEqual((StopReason.NotAtRoot, 0), (mission.Planner.Find(late.Name)!.StopReason, late.Moves));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Looking_again_reopens_a_complete_mission_and_finds_a_wall_that_was_taken_out(bool lane)
    {
        var arena = new Arena(Maze, 0, new SeededRandom(1)) { IsSolid = lane };
        var side = Enumerable.Range(0, 4).First(side => Maze.Neighbour(6, side) > 6);
        arena.SetClosed((6, side), closed: true);
        var mission = Start(arena, "cte", lane, ServedScenario.Current, robots: 2);
        mission.AssertCompletes();
        arena.SetClosed((6, side), closed: false);

        Assert.IsFalse(mission.Planner.LookAgain(50, 50));
        Assert.IsTrue(mission.Planner.LookAgain(arena.FromRoot(6).X, arena.FromRoot(6).Y));
        mission.AssertCompletes();
        Assert.AreEqual(Maze.NodeCount, mission.Planner.Map.Count);
    }

    internal static ServedMission Start(
        World world, string strategy, bool lane, RobotFeatures features, int robots, bool physical = true) =>
        Start(new Arena(world, 0, new SeededRandom(1)) { IsSolid = lane }, strategy, lane, features, robots, physical);

    internal static void CarryBack(ServedMission mission, ArenaRobot robot)
    {
        robot.PutAtRoot();
        mission.Planner.CarryBack(robot.Name);
    }

    private static ServedMission Start(Arena arena, string strategy, bool lane, RobotFeatures features, int robots, bool physical = true)
    {
        while (arena.Robots.Count < robots)
        {
            _ = new ArenaRobot(arena, features, physical);
        }

        var traffic = lane ? TrafficRule.SingleLane : TrafficRule.Free;
        return new ServedMission(arena, new MissionOptions { Strategy = strategy, Traffic = traffic, RobotsCanPass = !lane });
    }
}
