using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Board;

[TestClass]
public sealed class PhysicalBodyTests
{
    [TestMethod]
    public void Ten_thousand_cells_of_contest_mazes_with_no_wall_touched_or_misread()
    {
        var cells = 0L;
        foreach (var (seed, (file, world)) in Corpus.Worlds("contest").Where((_, index) => index % 4 == 0).Index())
        {
            var setup = Fleet.Setup(world, 1);
            var driving = Fleet.Complete(PhysicalBody.Fit(setup with { Planner = setup.Planner with { Seed = seed } }, 1), file).Driving!;
            Assert.IsGreaterThan(0, driving.LeastClearanceMm, file);
            cells += driving.Cells;
        }

        Assert.IsGreaterThanOrEqualTo(10_000, cells);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Physical_bodies_make_the_same_moves_as_ideal_ones(bool tags)
    {
        var setup = Fleet.Setup(Mazes.WithLoops(6, 6, 5, 1), 3, tags);
        CollectionAssert.AreEqual(Fleet.Trace(setup), Fleet.Trace(PhysicalBody.Fit(setup, 1)));
    }

    [TestMethod]
    public void A_robot_that_is_carried_back_drives_on()
    {
        ScenarioEvent[] events = [new(5, EventKind.Reboot), new(9, EventKind.CarryBack)];
        Fleet.Complete(PhysicalBody.Fit(Fleet.Setup(Mazes.WithLoops(5, 5, 2, 1), 1) with { Events = events }, 1));
    }

    [TestMethod]
    public void A_body_sent_at_a_wall_stays_in_its_cell_and_drives_on()
    {
        var world = WorldLoader.Parse("o---o\n|   |\no   o\n| S |\no---o\n");
        var body = PhysicalBody.Fit(Fleet.Setup(world, 1), 1).MakeBody!(0, null!);
        body.PlaceAtRoot();
        Assert.AreEqual((false, null, World.Root), (body.Move(1), body.Trouble, body.Node));
        Assert.AreEqual((true, null, 1), (body.Move(2), body.Trouble, body.Driving!.Cells));
    }

    [TestMethod]
    public async Task Steps_that_are_too_slow_end_the_mission_with_their_fault()
    {
        var run = await ToolRun.Of("run", "--body", "physical", "--control-ms", "160", "--transport", "direct", "--json");
        Assert.AreEqual(1, run.Exit);
        Assert.Contains("stopped with the fault SlowSteps (the control steps are too slow to drive)", run.Error);
    }

    [TestMethod]
    public async Task The_tool_reports_the_driving()
    {
        var run = await ToolRun.Of("run", "--body", "physical", "--robots", "1", "--transport", "direct", "--json");
        Assert.AreEqual(0, run.Exit, run.Error);
        Assert.IsInRange(5, 34, run.Json.GetProperty("leastClearanceMm").GetDouble());
        Assert.IsInRange(1, 3, run.Json.GetProperty("drivingSeconds").GetDouble() / run.Json.GetProperty("moves").GetDouble());
    }

    [TestMethod]
    public async Task Too_much_noise_ends_the_mission_and_says_where()
    {
        var run = await ToolRun.Of("run", "--body", "physical", "--noise", "8", "--transport", "direct", "--json");
        Assert.AreEqual(1, run.Exit);
        Assert.MatchesRegex(@"robot \d (touched a wall|misread a wall|stopped with the fault .+) at \d+,\d+ in round \d+", run.Error);
    }

    [TestMethod]
    public async Task Impossible_bodies_are_refused()
    {
        (await ToolRun.Of("run", "--control-ms", "35")).AssertRefused("--body physical");
        (await ToolRun.Of("run", "--body", "physical", "--control-ms", "3.5")).AssertRefused("--control-ms", "3.5");
        (await ToolRun.Of("run", "--noise", "2")).AssertRefused("--body physical");
        (await ToolRun.Of("run", "--body", "physical", "--noise", "NaN")).AssertRefused("--noise", "NaN");
        (await ToolRun.WithInput("a b\nb c\n"u8.ToArray(), "run", "-", "--body", "physical")).AssertRefused("square cells");
    }
}
