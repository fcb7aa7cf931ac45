using System.CommandLine;
using Bfdn.Cli.Options;
using Bfdn.Cli.Reports;
using Bfdn.Hosting;
using Bfdn.Hosting.Http;
using Bfdn.Hosting.Service;
using Bfdn.Planner;
using Bfdn.Protocol;

namespace Bfdn.Cli.Commands;

/// <summary>The operator's commands. Each is one request to a running planner, which answers with its status.</summary>
internal sealed class OperatorCommand : Command
{
    private const string SampleRobot = " esp-a4cf12b3c8d0";
    private const string ForceLift = "Do it even though the robot seems to be driving and in good order.";

    private readonly Terminal _terminal;

    /// <summary>Null for 'status', which changes nothing.</summary>
    private readonly Control? _control;
    private readonly HttpOptions _http = new(client: true);
    private readonly Argument<string> _robot = new("ROBOT") { Description = "The robot's name, as 'bfdn status' shows it." };
    private readonly Argument<string> _cell = new("X,Y") { Description = "The cell, counted east and north from the root's 0,0." };
    private readonly Argument<string[]> _settings = new("KEY=VALUE")
    {
        Description = "Settings, as in bfdn.ini. 'KEY=' takes a change back.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> _json = OptionFactory.Flag("--json", "Print the mission's status as one JSON object.");
    private readonly Option<bool> _pauseOnly =
        OptionFactory.Flag("--pause-only", "End the pause, and leave a recall or an order to go home standing.");

    private readonly Option<bool>? _force;

    /// <param name="force">What --force overrides, for a command that has it.</param>
    private OperatorCommand(Terminal terminal, Control? control, string description, string example = "", string? force = null)
        : base(NameOf(control), example == "" ? description : $"{description}\nExample: bfdn {NameOf(control)}{example}")
    {
        _terminal = terminal;
        _control = control;
        if (control is { } given && ControlRoutes.NamesRobot(given))
        {
            Arguments.Add(_robot);
        }
        else if (control == Control.LookAgain)
        {
            Arguments.Add(_cell);
        }

        if (control == Control.Configure)
        {
            Arguments.Add(_settings);
        }

        if (control == Control.Resume)
        {
            Options.Add(_pauseOnly);
        }

        if (force is not null)
        {
            _force = OptionFactory.Flag("--force", force);
            Options.Add(_force);
        }

        _http.AddTo(this);
        Options.Add(_json);
        SetAction(RunAsync);
    }

    public static IEnumerable<Command> All(Terminal terminal) =>
    [
        new OperatorCommand(terminal, null, "Show a running planner's mission and robots.", " --json"),
        new OperatorCommand(terminal, Control.Pause, "Stop every robot that is in radio range, where it is."),
        new OperatorCommand(terminal, Control.Resume, "End a pause or a recall, and put robots that were sent home back to work."),
        new OperatorCommand(terminal, Control.Recall, "Bring every robot to the root, and keep it there until 'resume'."),
        new OperatorCommand(
            terminal, Control.CarriedBack, "Tell the planner that a robot has been put at the root, facing north.", SampleRobot,
            ForceLift),
        new OperatorCommand(
            terminal, Control.Remove, "Tell the planner that a robot has been taken off the floor.", SampleRobot, ForceLift),
        new OperatorCommand(terminal, Control.SendHome, "Bring one robot to the root, and keep it there until 'resume'.", SampleRobot),
        new OperatorCommand(terminal, Control.Blink, "Make a robot flash its light, to find it.", SampleRobot),
        new OperatorCommand(terminal, Control.BlackBox, "Have a robot send its last ten seconds of control steps.", SampleRobot),
        new OperatorCommand(terminal, Control.SelfTest, "Have a stranded robot that faces into a dead end check its wiring.", SampleRobot),
        new OperatorCommand(
            terminal, Control.Calibrate, "Have a stranded robot in the calibration layout measure itself, and keep the result.",
            SampleRobot, "Do it even though the planner has the robot in the maze."),
        new OperatorCommand(terminal, Control.Configure, "Change settings that a robot keeps.", $"{SampleRobot} cruise_mm_per_s=120"),
        new OperatorCommand(terminal, Control.LookAgain, "Have the four sides of a cell read again, as after moving a wall.", " 3,-1"),
        new OperatorCommand(
            terminal, Control.TimedRun, "After a goal mission, have one robot drive the quickest known route, and time it."),
        new OperatorCommand(
            terminal, Control.NewMission, "Start a new mission with the same options. The old one's files are kept under new names.",
            force: "Start it even though robots are still in the maze."),
    ];

    private static string NameOf(Control? control) => control?.ToWord() ?? "status";

    private static string Confirmation(OperatorOrder order, MissionStatus status) => order.Control switch
    {
        Control.NewMission => $"A new mission '{status.Mission}' has started; {status.Kept}.",
        Control.BlackBox => $"Robot {order.Target} has been asked for its black box. The log says when it has come.",
        Control.Blink => $"Robot {order.Target} has been told to blink. If it does not, say it again: the command is sent once.",
        Control.SendHome when status.Depot == DepotRule.Cell.ToWord() =>
            $"Robot {order.Target} will park at the root. The others wait until you lift it out and say 'bfdn remove {order.Target}'.",
        Control.SendHome => $"Robot {order.Target} will come to the root, and stay until 'bfdn resume'.",
        Control.Remove => $"Robot {order.Target} is off the floor. {StatusReport.Headline(status)}",
        Control.LookAgain => $"The sides of {order.Target} will be read again. {StatusReport.Headline(status)}",
        Control.TimedRun => "The timed run is under way. 'bfdn status' gives its time once the robot is in the goal.",
        _ => StatusReport.Headline(status),
    };

    private static IEnumerable<string> SentHome(MissionStatus status) =>
        status.Fleet.Where(robot => robot.SentHome).Select(robot => robot.Name);

    private OperatorOrder ReadOrder(ParseResult parsed, Control control)
    {
        string target = Arguments is [Argument<string> argument, ..] ? parsed.GetRequiredValue(argument) : "";
        string settings = control == Control.Configure ? string.Join(';', parsed.GetRequiredValue(_settings)) : "";
        var order = new OperatorOrder(control, target, _force is not null && parsed.GetValue(_force), settings)
        {
            PauseOnly = parsed.GetValue(_pauseOnly),
        };
        if (ControlRoutes.NamesRobot(control) && !Topics.IsName(target))
        {
            throw new InputException($"a robot's name has 1 to {Topics.MaxNameLength} ASCII letters, digits, '-' or '_'.");
        }

        return control == Control.LookAgain && order.Cell is null ? throw new InputException(OperatorOrder.CellForm) : order;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        OperatorOrder? order = _control is { } control ? ReadOrder(parsed, control) : null;
        var planner = new PlannerClient(_http.Url(parsed), _http.Token(parsed));
        if (order is not null && ControlRoutes.HasOutcome(order.Control))
        {
            var run = new MaintenanceRun(each => planner.AskAsync(each, cancel), TimeProvider.System);
            return await run.ReportAsync(order, _terminal, parsed.GetValue(_json), cancel);
        }

        MissionStatus? before = order?.Control == Control.Resume ? await planner.AskAsync(null, cancel) : null;
        MissionStatus status = await planner.AskAsync(order, cancel);
        if (before is not null && SentHome(before).Except(SentHome(status)).ToList() is { Count: > 0 } names)
        {
            await _terminal.Error.WriteLineAsync(
                $"bfdn: this also ends the order to go home for {TextList.Some(names, ", ")}. 'resume --pause-only' would have kept it.");
        }

        if (parsed.GetValue(_json))
        {
            StatusReport.WriteJson(_terminal.Out, status);
        }
        else if (order is null)
        {
            StatusReport.Show(_terminal, status);
        }
        else
        {
            await _terminal.Out.WriteLineAsync(Confirmation(order, status));
        }

        if (_control is not null && !status.BrokerConnected)
        {
            await _terminal.Error.WriteLineAsync(
                "bfdn: the planner has no connection to its broker, so the robots have not been told yet.");
        }

        return ExitCode.Complete;
    }
}
