using Bfdn.Emulator.Physical;
using Bfdn.Protocol;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Tests.Board;

/// <summary>After a corridor, the end of one wall is all that places a robot for its turn between two posts.</summary>
[TestClass]
public sealed class EdgeTests
{
    private const int Far = 180;
    private const int Glitch = 8000;

    [TestMethod]
    [DataRow(new[] { 0, 0, Glitch, 0, Far, Far, Far, Far })]
    [DataRow(new[] { 0, Glitch, 0, 0, Far, Far, Far, Far })]
    [DataRow(new[] { 0, 0, 0, Glitch, 50, Far, Far, Far })]
    public void A_glitch_neither_hides_a_walls_end_nor_moves_it(int[] excesses) =>
        Assert.AreEqual(42, OnlyEdge(Edge.WallEnd, [0, 12, 24, 36, 48, 60, 72, 84], excesses).Place, 0.1);

    [TestMethod]
    [DataRow(new[] { 0, 0, 0, 50, Far, Far, Far }, 63f)]
    [DataRow(new[] { 0, 0, 25, Far, Far, Far, Far }, 30f)]
    public void Across_a_late_step_an_end_lies_by_the_sample_that_is_partly_on_the_wall(int[] excesses, float place) =>
        Assert.AreEqual(place, OnlyEdge(Edge.WallEnd, [0, 12, 24, 69, 81, 93, 105], excesses).Place, 0.1);

    [TestMethod]
    public void So_does_a_start() =>
        Assert.AreEqual(42, OnlyEdge(Edge.WallStart, [0, 12, 24, 36, 81, 93, 105], [Far, Far, Far, 50, 0, 0, 0]).Place, 0.1);

    [TestMethod]
    public void An_end_that_may_be_a_glitch_before_a_late_step_is_not_trusted() =>
        Assert.AreEqual(45, OnlyEdge(Edge.WallEnd, [0, 12, 24, 36, 81, 93, 105], [0, 0, 0, Glitch, Far, Far, Far]).SpanMm);

    [TestMethod]
    public void Two_glitches_before_the_last_sample_of_a_wall_leave_its_end_in_doubt_between_both_places()
    {
        var edge = OnlyEdge(Edge.WallEnd, [0, 12, 24, 36, 48, 60, 72], [0, 0, Glitch, Glitch, 0, Far, Far]);
        Assert.AreEqual((36f, 48f), (edge.Place, edge.SpanMm));
    }

    [TestMethod]
    public void A_post_is_found_by_a_single_sample() =>
        Assert.AreEqual(24, OnlyEdge(Edge.Post, [0, 12, 24, 36, 48, 60], [Far, Far, 8, Far, Far, Far]).Place, 0.1);

    [TestMethod]
    public void An_error_that_both_sides_see_is_corrected_once()
    {
        const int ErrorMm = 30;
        var (calibration, pose) = (new Calibration(), new PoseEstimator(180));
        var slip = new SlipDetector(calibration, pose);
        SideWallCorrector[] sides = [new(Sensor.Left, calibration, pose, slip), new(Sensor.Right, calibration, pose, slip)];
        pose.Reset();
        for (var cell = 0; cell < 20; cell++)
        {
            pose.Advance(1);
            pose.Roll(-pose.Along, 0);
            pose.CorrectOffset(0, 0, 1);
        }

        pose.Advance(1);

        // Both beams leave their walls 96 mm before the centre.
        var truth = pose.Along - ErrorMm;
        for (; truth < 0; truth += 12)
        {
            Array.ForEach(sides, side => side.See(truth < -96 ? 54 : 234, lagMm: 0, lagRadians: 0));
            pose.Roll(12, 0);
        }

        Assert.AreEqual(truth, pose.Along, 3);
    }

    [TestMethod]
    public void Three_glitches_at_a_boundary_do_not_make_a_robot_in_a_long_corridor_sure_of_its_place()
    {
        var (calibration, pose) = (new Calibration(), new PoseEstimator(180));
        var side = new SideWallCorrector(Sensor.Left, calibration, pose, new SlipDetector(calibration, pose));
        pose.Reset();
        for (var cell = 0; cell < 40; cell++)
        {
            for (pose.Advance(1); pose.Along < 0; pose.Roll(12, 0))
            {
                side.See(cell == 39 && pose.Along is > -96 and < -61 ? Glitch : 54, lagMm: 0, lagRadians: 0);
                pose.CorrectOffset(0, 0, 1);
            }
        }

        Assert.IsGreaterThan(30, pose.AlongSigma);
    }

    /// <summary>Each of these robots meets a glitch or a late step at the wall's end, or both.</summary>
    [TestMethod]
    [DataRow(13, 119)]
    [DataRow(13, 5991)]
    [DataRow(13, 4767)]
    [DataRow(6, 6981)]
    [DataRow(8, 10518)]
    public void A_robot_turns_out_of_a_corridor_well_clear_of_the_posts(int cells, int seed)
    {
        var maze = new GridMaze(3, 18);
        for (var y = 1; y < maze.Height; y++)
        {
            maze.Open(new Cell(0, y), Compass.South);
        }

        maze.Open(new Cell(0, cells), Compass.East);
        maze.Open(new Cell(1, cells), Compass.East);
        var robot = PhysicalRobot.Build(new Floor(maze), new Cell(0, 0), new Noise(1, seed), PhysicalBody.DefaultControlMs);
        robot.Body.Scan(amongRobots: true);
        robot.Finish();
        for (var y = 1; y < cells; y++)
        {
            DriveOn(Turns.Ahead, KnownGaps.Ahead, RunOn.Straight);
        }

        DriveOn(Turns.Ahead, KnownGaps.Ahead | KnownGaps.Right, RunOn.None);
        DriveOn(Turns.Right, KnownGaps.LeftAtStart | KnownGaps.RightAtStart | KnownGaps.Ahead, RunOn.None);
        Assert.AreEqual(new Cell(1, cells), robot.Chassis.Cell);
        Assert.IsGreaterThan(12, robot.Chassis.LeastClearanceMm);

        void DriveOn(int turn, KnownGaps gaps, RunOn runOn)
        {
            robot.Body.DriveOn(turn, gaps, runOn);
            robot.Finish();
        }
    }

    private static EdgeDetector OnlyEdge(Edge expected, int[] places, int[] excesses)
    {
        var detector = new EdgeDetector(new Calibration(), wallReading: 54);
        var edges = places.Zip(excesses, (place, excess) => detector.See(place, excess)).Where(edge => edge != Edge.None);
        Assert.AreEqual(expected, Assert.ContainsSingle(edges.ToList()));
        return detector;
    }
}
