using System.Text.Json;
using Bfdn.Hosting.Service;
using Bfdn.Planner.Sessions;
using Bfdn.Viewer.Summaries;
using Spectre.Console;

namespace Bfdn.Cli.Reports;

/// <summary>A planner's view of its mission, for people and for scripts.</summary>
internal static class StatusReport
{
    private const int MostRobotsShown = 40;
    private const int MostOpeningsShown = 8;
    private const int MostDisagreementsShown = 5;

    public static void WriteJson(TextWriter to, MissionStatus status) =>
        to.WriteLine(JsonSerializer.Serialize(status, MissionStatus.Format));

    public static string Headline(MissionStatus status) =>
        $"The mission '{status.Mission}' is {status.Phase}{(status.Recalled && !status.Complete ? ", with its robots recalled" : "")}.";

    public static void Show(Terminal terminal, MissionStatus status) => Show(terminal, status, Headline(status));

    /// <summary>The status of a planner that has stopped, whose mission is therefore not running.</summary>
    public static void ShowLast(Terminal terminal, MissionStatus status) => Show(
        terminal, status with { Summary = status.Summary with { Next = null } },
        status.Phase == "running" ? $"The planner has stopped before the end of the mission '{status.Mission}'." : Headline(status));

    private static void Show(Terminal terminal, MissionStatus status, string headline)
    {
        IAnsiConsole console = terminal.RichOut();
        Color colour = status is { Complete: true, LateRobot: null } ? Color.Green : Color.Default;
        console.Write(new Text(headline + "\n", new Style(colour, decoration: Decoration.Bold)));
        var facts = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn();
        void Row(string label, string? value)
        {
            if (!string.IsNullOrEmpty(value))
            {
                facts.AddRow(new Text(label, new Style(decoration: Decoration.Bold)), new Text(value));
            }
        }

        Row("Broker", status.BrokerConnected ? null : "not connected");
        Row("Came late", status.LateRobot is { } late ? $"robot {late} came after the end, and may be in another maze" : null);
        Row("World", status.Nodes is null ? null : $"{status.Nodes:N0} nodes, {status.Edges:N0} edges, depth {status.Depth:N0}");
        Row("Goal", status.GoalState);
        Row("Not complete", status.Problem);
        Row("Do now", status.Summary.Next is { } next ? WithCommands(next) : null);
        Row("Robots", $"{status.Summary.Robots}");
        foreach ((string label, string text) in status.Summary.Rows.Prepend(status.Summary.TimeRow))
        {
            Row(label, text);
        }

        Row("Path by cells", status.Path is { } path ? string.Join(' ', path) : null);
        Row("Openings", Some(status.Openings.Select(opening => $"{opening.Node} {opening.Side}"), status.OpeningsLeft ?? 0));
        Row("To read again", Some(status.Unsettled.Select(side => $"{side.Node} {side.Side}"), status.UnsettledLeft));
        Row("Disagreements", string.Join('\n', status.Disagreements.TakeLast(MostDisagreementsShown).Select(each => each.Text)));
        Row("Fleet", $"{status.Robots:N0} joined; strategy {status.Strategy}, junctions {status.Junctions}");
        Row("Traffic", status.Traffic == "free" ? null : RunReport.Lane(status.OneAtATime, status.Detour));
        Row("In the way", status.Phase == "incomplete" ? null : status.Blockage?.ToString());
        Row("Moves", status.Moves is null ? null : $"{status.Moves:N0}");
        Row("Messages",
            string.Join(", ", status.Messages.Where(count => count.Value > 0).Select(count => $"{count.Value:N0} {count.Key}")));
        console.Write(facts);
        if (status.Fleet.Count > 0 && !(status.Complete && status.RobotsLost.Count == 0))
        {
            ShowFleet(console, status);
        }

        ShowHealth(console, [.. status.Fleet.Where(robot => robot.Health is not null).Take(MostRobotsShown)]);
    }

    private static string WithCommands(NextStep next) => string.Join(
        '\n',
        next.Actions.Select(action => $"{action.Label}: bfdn {action.Control} {next.Robot}".TrimEnd()).Prepend(next.Text)
            .Append(next.Command).OfType<string>());

    private static string Some(IEnumerable<string> items, int count) =>
        string.Join("; ", items.Take(MostOpeningsShown)) + (count > MostOpeningsShown ? $"; and {count - MostOpeningsShown:N0} more" : "");

    private static void ShowHealth(IAnsiConsole console, List<RobotStatus> boards)
    {
        if (boards.Count == 0)
        {
            return;
        }

        Table table = new Table().Border(TableBorder.Simple).AddColumns("Robot", "Battery", "Step: mean, worst", "Free heap", "Last fault");
        foreach (RobotStatus robot in boards)
        {
            RobotHealth health = robot.Health!;
            table.AddRow(
                new Text(robot.Name),
                new Text(health.BatteryVolts is { } volts ? $"{volts:0.00} V" + (health.LowBattery ? ", low" : "") : "unknown"),
                new Text(health.MeanStepMs is null ? "unknown" : $"{health.MeanStepMs}, {health.WorstStepMs} ms"),
                new Text(health.FreeHeapBytes is null ? "unknown" : $"{health.FreeHeapBytes / 1000:N0} kB"),
                new Text(health.LastFault ?? "none"));
        }

        console.Write(table);
        foreach (RobotStatus robot in boards.Where(robot => robot.Health is { Testing: true } or { Outcome: not null }))
        {
            console.WriteLine($"{robot.Name}: {(robot.Health!.Testing ? "it is testing itself" : robot.Health.Outcome)}.");
        }
    }

    /// <summary>A robot that stopped in a move may be at either end of it.</summary>
    private static string Place(RobotStatus robot, MissionStatus status) =>
        status.Blockage?.Robots.FirstOrDefault(blocker => blocker.Name == robot.Name) is { } blocker
            ? string.Join(" or ", blocker.Holds)
            : robot.Node ?? (robot.State is "queued" or "invited" or "removed" ? "off the floor" : "unknown");

    private static void ShowFleet(IAnsiConsole console, MissionStatus status)
    {
        Table table = new Table().Border(TableBorder.Simple).AddColumns("Robot", "State", "Node", "Last heard", "Firmware");
        var lost = status.RobotsLost.ToHashSet();
        List<RobotStatus> shown = [.. status.Fleet.OrderBy(robot => !lost.Contains(robot.Name)).Take(MostRobotsShown)];
        foreach (RobotStatus robot in shown)
        {
            table.AddRow(
                new Text(robot.Name), new Text(robot.State + (robot.SentHome ? ", sent home" : "")), new Text(Place(robot, status)),
                new Text($"{robot.SilentSeconds:0} s ago"), new Text(robot.Firmware ?? "unknown"));
        }

        console.Write(table);
        foreach (RobotStatus robot in shown.Where(robot => robot.StopReason is not null))
        {
            console.WriteLine($"{robot.Name} has stopped: {robot.StopReason}.");
        }

        if (status.Fleet.Count > MostRobotsShown)
        {
            console.WriteLine($"--json lists the other {status.Fleet.Count - MostRobotsShown:N0}.");
        }
    }
}
