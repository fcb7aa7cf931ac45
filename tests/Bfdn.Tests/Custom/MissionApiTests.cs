using Bfdn.Emulator.Api;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Api;
using Samples;

namespace Bfdn.Tests.Custom;

[TestClass]
public class MissionApiTests
{
    private static readonly World Maze = WorldFactory.Maze(8, 8, loops: 5, seed: 3);

    [TestMethod]
    public async Task A_mission_is_the_one_that_the_tool_plays()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("maze.txt", (await ToolRun.Of("generate", "maze", "--width", "8", "--loops", "5", "--seed", "3")).Out);
        var tool = await ToolRun.Of(
            "run", file, "--strategy", "cte", "--seed", "5", "--drop", "0.1", "--kill", "2@9", "--transport", "direct", "--json");

        foreach (var world in new[] { Maze, WorldFactory.Load(file) })
        {
            var faults = new Faults { Drop = 0.1, Events = [FaultEvent.Kill(2, 9)] };
            var report = new Mission(world) { Strategy = "cte", Seed = 5, Faults = faults }.Run();
            Assert.AreEqual(tool.Json.GetProperty("rounds").GetInt64(), report.Rounds);
            Assert.HasCount(tool.Json.GetProperty("moves").GetInt32(), report.Moves);
        }
    }

    [TestMethod]
    public async Task A_goal_mission_on_a_floor_is_the_one_that_the_tool_plays()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("maze.txt", (await ToolRun.Of("generate", "maze", "--width", "8", "--loops", "5", "--seed", "3")).Out);
        var tool = await ToolRun.Of(
            "run", file, "--floor", "--settings", scratch.Write("bfdn.ini", "cell_mm = 200"), "--noise", "0.5", "--control-ms", "50",
            "--objective", "goal", "--goal", "3,3", "--json");

        var physics = new Physics { Settings = "cell_mm = 200", Noise = 0.5, ControlMs = 50 };
        var report = new Mission(Maze) { Goal = [new(3, 3)], Physics = physics }.Run();
        Assert.AreEqual((tool.Json.GetProperty("seconds").GetDouble(), 200), (report.Seconds, report.CellMm));
        Assert.AreEqual(tool.Json.GetProperty("leastClearanceMm").GetDouble(), report.LeastClearanceMm!.Value, 0.05);
        Assert.HasCount(tool.Json.GetProperty("path").GetArrayLength(), report.Path);
        Assert.HasCount(tool.Json.GetProperty("moves").GetInt32(), report.Moves);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Being_carried_back_is_no_move(bool onFloor)
    {
        var faults = new Faults { Events = [FaultEvent.Reboot(1, 10), FaultEvent.CarryBack(1, 15)] };
        var report = new Mission(Maze) { Faults = faults, Physics = onFloor ? new() : null }.Run();

        var edges = Maze.Edges().ToHashSet();
        Assert.IsTrue(report.Moves.All(move => edges.Contains((Math.Min(move.From, move.To), Math.Max(move.From, move.To)))));
        Assert.AreEqual(World.Root, report.Moves.First(move => move is { Robot: 1, Round: >= 15 }).From);
    }

    [TestMethod]
    public void A_plain_body_moves_as_the_default_does_among_tags()
    {
        var mission = new Mission(Maze) { Tags = true };

        CollectionAssert.AreEqual(mission.Run().Moves.ToList(), (mission with { Body = _ => new RobotBody(Maze) }).Run().Moves.ToList());
    }

    [TestMethod]
    public void Settings_that_cannot_work_are_refused_by_name()
    {
        var mission = new Mission(Maze);
        (Mission Mission, string Word)[] cases =
        [
            (mission with { Robots = 0 }, "Robots"),
            (mission with { Strategy = "custom" }, "no strategy 'custom'"),
            (mission with { Strategy = "cte", CustomStrategy = () => new LocallyGreedy() }, "not both"),
            (mission with { Tags = true, SingleLane = true }, "SingleLane"),
            (mission with { Tags = true, CustomStrategy = () => new LocallyGreedy() }, "Tags"),
            (mission with { Faults = new Faults { Drop = 1 } }, "Drop"),
            (mission with { Faults = new Faults { Stall = double.NaN } }, "Stall"),
            (mission with { Faults = new Faults { Events = [FaultEvent.Kill(5, 1)] } }, "robot 5"),
            (new Mission(WorldFactory.Tree(5)) { Faults = new Faults { Misread = 0.1 } }, "Misread"),
            (new Mission(WorldFactory.Tree(5)) { Physics = new() }, "square cells"),
            (new Mission(WorldFactory.Tree(5)) { Goal = [new(1, 1)] }, "square cells"),
            (mission with { Goal = [new(8, 0)] }, "outside the maze"),
            (mission with { Goal = [new(1, 1)], Tags = true }, "Tags"),
            (mission with { Goal = [new(1, 1)], TimedRun = true }, "TimedRun"),
            (mission with { Physics = new(), Tags = true }, "Tags"),
            (mission with { Physics = new(), Body = _ => new RobotBody(Maze) }, "not both"),
            (mission with { Physics = new() { Noise = double.NaN } }, "Noise"),
            (mission with { Physics = new() { ControlMs = 5 } }, "ControlMs"),
            (mission with { Physics = new() { Settings = "cell_mm = 90" } }, "too wide"),
            (mission with { Physics = new() { OneFloor = false, StopInCells = true } }, "OneFloor"),
        ];
        foreach (var (wrong, word) in cases)
        {
            Assert.Contains(word, Assert.Throws<ArgumentException>(() => wrong.Run()).Message);
        }
    }
}
