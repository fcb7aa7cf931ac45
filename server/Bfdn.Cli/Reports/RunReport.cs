using Bfdn.Emulator;
using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Viewer.Summaries;
using Bfdn.Worlds;
using Spectre.Console;
using static Bfdn.Viewer.Summaries.MissionSummary;

namespace Bfdn.Cli.Reports;

/// <summary>The result of an emulated mission, for people.</summary>
internal static class RunReport
{
    public static void Show(
        Terminal terminal, string source, MissionResult result, MissionSummary summary, LearnedMap? map, CancellationToken cancel)
    {
        MissionSetup setup = result.Setup;
        World world = setup.World;
        IAnsiConsole console = terminal.RichOut();
        MapReport.Show(terminal, map);
        string unit = world.Grid is null ? "node" : "cell";
        string proof = result.Goal is null ? "" : $"{result.Goal.Progress}, proven with ";
        console.MarkupLine(result.Complete
            ? $"[green]Complete:[/] {proof}{Count(result.Visited, unit)} visited, "
                + $"and every {(result.RobotsLost.Count > 0 ? "live " : "")}robot is {(setup.Planner.RootIsCell ? "parked" : "home")}."
            : $"[red]Incomplete:[/] {result.Visited:N0} of {Count(world.NodeCount, unit)} visited.");

        var table = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn();
        void Row(string label, string value) => table.AddRow(new Text(label, new Style(decoration: Decoration.Bold)), new Text(value));
        Row("World", $"{source}: {Count(world.NodeCount, unit)}, {Count(world.Loops, "loop")}, depth {world.Depth:N0}");
        Row("Fleet", $"{Count(setup.Robots, "robot")}, strategy {setup.Planner.Strategy}, "
            + $"marks {(setup.Planner.UsesTags ? "on tags" : "served by the planner")}");
        Row("Robots", $"{summary.Robots}");
        foreach ((string label, string text) in summary.Rows.Prepend(summary.TimeRow))
        {
            Row(label, text);
        }

        if (result is { Complete: true, Rounds: > 0, Goal: null, Seconds: null })
        {
            long alone = RoundsAlone(setup, cancel);
            Row("Speed-up", $"{(double)alone / result.Rounds:0.00}× (one robot's depth-first search takes {Count(alone, "round")})");
        }

        foreach ((string label, string value) in result.Goal is { } goal ? GoalReport.Rows(goal, result.TimedRun) : [])
        {
            Row(label, value);
        }

        if (setup.Planner.SingleLane)
        {
            Row("Traffic", Lane(world.Grid is null && world.Loops > 0, result.Detour));
        }

        if (result.RobotsLost.Count > 0)
        {
            Row("Robots lost", Numbered(result.RobotsLost));
        }

        if (setup.Misread > 0)
        {
            Row("Misreads",
                $"{result.Misreads:N0} wrong readings; robots looked again {Count(result.Looks, "time")}"
                + (setup.Floor is null ? ", which takes no round" : ""));
        }

        if (result.RobotsOffFloor.Count > 0)
        {
            Row("Not put down", Numbered(result.RobotsOffFloor));
        }

        if (result.Driving is { } driving)
        {
            Row("Driving", $"{Count(driving.Cells, "cell")} in {driving.Seconds:N0} robot-seconds; "
                + $"nearest to a wall{(setup.Floor is null ? "" : " or robot")} {driving.LeastClearanceMm:0.0} mm");
            Row("Geometry", driving.Geometry.ToString());
        }

        foreach (BoardResult board in result.Boards)
        {
            Row($"Robot {board.Robot}", Describe(board));
        }

        Capacity capacity = setup.Capacity;
        Row("Robot memory", $"{Count(capacity.Bits, "bit")} in {Count((capacity.Bits + 7) / 8, "byte")} "
            + $"(for {Count(capacity.MaxDegree, "port")} a {unit} and depth {capacity.MaxDepth:N0})"
            + (setup.Floor is not null && result.Boards.Count == setup.Robots
                ? ""
                : $"; the most that a robot held was {result.PeakMemoryBits:N0}"));
        console.Write(table);
    }

    public static string Lane(bool oneAtATime, bool detour) =>
        "single lane"
        + (oneAtATime ? "; one robot at a time, for off a grid an unexplored edge of a loop could end at another robot" : "")
        + (detour ? "; on a detour, where the planner steers the robots and not the strategy" : "");

    private static string Describe(BoardResult board) =>
        $"board {board.Name}"
        + (board.Steps is { } steps
            ? $"; a driving step took {steps.MedianMs:0.#} ms at the median and {steps.WorstMs:0.#} at worst, "
                + $"and {steps.BusMs:0.#} ms were added for the sensors' bus"
            : "")
        + board.CanDrive switch { true => "; it can drive safely", false => $"; it cannot drive: {board.WhyUnsafe}", null => "" };

    /// <summary>A bare number would read as a count.</summary>
    private static string Numbered(IReadOnlyList<int> robots) => $"{(robots.Count == 1 ? "robot" : "robots")} {string.Join(", ", robots)}";

    private static long RoundsAlone(MissionSetup setup, CancellationToken cancel) =>
        setup.World.Loops == 0
            ? 2L * setup.World.EdgeCount
            : new LockStepMission(new MissionSetup(setup.World, 1) { Planner = new MissionOptions { Junctions = setup.Planner.Junctions } })
                .Run(cancel: cancel).Rounds;
}
