using System.Xml.Linq;
using Bfdn.Cli;
using Bfdn.Cli.Reports;
using Bfdn.Emulator;
using Bfdn.Emulator.LockStep;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Viewer.Projection;
using Bfdn.Viewer.Recordings;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.Watching;

/// <summary>A planner that has mapped a corridor of six cells is judged in a corridor of another length, as after a miscount.</summary>
[TestClass]
public sealed class WrongMapTests
{
    private const int Counted = 6;

    [TestMethod]
    [DataRow(Compass.North, 4)]
    [DataRow(Compass.East, 5)]
    [DataRow(Compass.South, 5)]
    [DataRow(Compass.West, 2)]
    [DataRow(Compass.East, 8)]
    public async Task A_wrong_map_is_printed_written_and_drawn_and_each_says_that_it_is_wrong(int side, int cells)
    {
        var mission = Miscounted(side, cells);
        var map = LearnedMap.Of(mission.Planner, mission.Setup.World)!;
        using StringWriter printed = new(), file = new();
        MapReport.Show(new Terminal(() => Stream.Null, printed, TextWriter.Null), map);
        map.Write(file);
        Assert.Contains("WRONG MAP: the planner's map has", printed.ToString());
        Assert.Contains("WRONG MAP: the planner's map has", file.ToString());
        Assert.AreEqual(Counted, WorldLoader.Parse(file.ToString()).NodeCount);

        using var scratch = new Scratch();
        var recording = scratch.PathOf("mission.jsonl");
        using (var recorder = new Recorder(recording))
        {
            var view = new EmulatorView(mission);
            recorder.Begin(view.Header("corridor"));
            recorder.WriteIfNew(view.Look());
        }

        Assert.HasCount(Counted, Recorded.Moments(recording)[^1].Map.Nodes);
        await Recorded.ReplayAsync(recording, "--html", scratch.PathOf("page.html"));
        foreach (var option in new[] { "--svg", "--animation" })
        {
            var picture = XElement.Load(await Recorded.ReplayAsync(recording, option, scratch.PathOf($"{option[2..]}.svg")));
            var words = picture.Descendants().Where(part => part.Name.LocalName == "text").Select(part => part.Value);
            Assert.Contains("which is wrong", string.Join(' ', words));
        }
    }

    [TestMethod]
    public void A_mission_that_stops_for_another_cause_also_names_its_wrong_map()
    {
        var problem = Verdicts.Result(Miscounted(Compass.East, 5), "no robot is left alive", 0).Problem;
        Assert.AreEqual("no robot is left alive; the planner's map has the east side of 4,0 as a gap, which is wrong", problem);
    }

    /// <summary>No emulated robot can be made to miscount at will, so the world is changed under a mission that has ended.</summary>
    private static LockStepMission Miscounted(int side, int cells)
    {
        var mission = new LockStepMission(Fleet.Setup(Corridor(side, Counted), 1));
        mission.Run();
        typeof(LockStepMission).GetProperty(nameof(mission.Setup))!.SetValue(mission, Fleet.Setup(Corridor(side, cells), 1));
        typeof(LockStepMission).GetProperty(nameof(mission.Result))!
            .SetValue(mission, Verdicts.Result(mission, Verdicts.FindFalseClaim(mission), 0));
        return mission;
    }

    private static World Corridor(int side, int cells)
    {
        var maze = side is Compass.East or Compass.West ? new GridMaze(cells, 1) : new GridMaze(1, cells);
        var root = maze.CellAt(side is Compass.North or Compass.East ? 0 : cells - 1);
        for (var cell = root; maze.Contains(cell.Step(side)); cell = cell.Step(side))
        {
            maze.Open(cell, side);
        }

        return World.FromGrid(maze, root);
    }
}
