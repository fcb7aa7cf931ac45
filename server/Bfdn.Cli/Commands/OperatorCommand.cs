using System.CommandLine;
using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Bfdn.Cli.Options;
using Bfdn.Cli.Reports;
using Bfdn.Hosting.Http;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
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
    private readonly Option<bool>? _force;

    /// <param name="force">What --force overrides, for a command that has it.</param>
    private OperatorCommand(Terminal terminal, Control? control, string description, string example = "", string? force = null)
        : base(NameOf(control), $"{description}\nExample: bfdn {NameOf(control)}{example}")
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

    private static string NameOf(Control? control) => control is { } given ? HostCounters.Word(given) : "status";

    private static string Confirmation(OperatorOrder order, MissionStatus status) => order.Control switch
    {
        Control.NewMission => $"A new mission '{status.Mission}' has started; {status.Kept}.",
        Control.Blink => $"Robot {order.Target} has been told to blink. If it does not, say it again: the command is sent once.",
        Control.SendHome => $"Robot {order.Target} will come to the root, and stay until 'bfdn resume'.",
        Control.Remove => $"Robot {order.Target} is off the floor. {StatusReport.Headline(status)}",
        Control.LookAgain => $"The sides of {order.Target} will be read again. {StatusReport.Headline(status)}",
        Control.TimedRun => "The timed run is under way. 'bfdn status' gives its time once the robot is in the goal.",
        _ => StatusReport.Headline(status),
    };

    private OperatorOrder ReadOrder(ParseResult parsed, Control control)
    {
        string target = Arguments is [Argument<string> argument, ..] ? parsed.GetRequiredValue(argument) : "";
        string settings = control == Control.Configure ? string.Join(';', parsed.GetRequiredValue(_settings)) : "";
        var order = new OperatorOrder(control, target, _force is not null && parsed.GetValue(_force), settings);
        if (ControlRoutes.NamesRobot(control) && !Topics.IsName(target))
        {
            throw new InputException($"a robot's name has 1 to {Topics.MaxNameLength} ASCII letters, digits, '-' or '_'.");
        }

        return control == Control.LookAgain && order.Cell is null ? throw new InputException(OperatorOrder.CellForm) : order;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        OperatorOrder? order = _control is { } control ? ReadOrder(parsed, control) : null;
        Uri planner = _http.Url(parsed);
        string? token = _http.Token(parsed);
        if (order is not null && ControlRoutes.HasOutcome(order.Control))
        {
            var run = new MaintenanceRun(each => AskAsync(planner, each, token, cancel), TimeProvider.System);
            return await run.ReportAsync(order, _terminal, parsed.GetValue(_json), cancel);
        }

        MissionStatus status = await AskAsync(planner, order, token, cancel);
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

    /// <param name="order">Null to ask only for the status.</param>
    private static async Task<MissionStatus> AskAsync(Uri planner, OperatorOrder? order, string? token, CancellationToken cancel)
    {
        string route = order is null ? $"{ControlRoutes.Api}/status" : ControlRoutes.RouteOf(order);

        // A planner is on this machine or its network, and the token is for it alone.
        using var client =
            new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false }) { Timeout = TimeSpan.FromSeconds(30) };
        using var request = new HttpRequestMessage(order is null ? HttpMethod.Get : HttpMethod.Post, new Uri(planner, route));
        request.Headers.Add(HttpGuard.IntentHeader, "1");
        request.Headers.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
        try
        {
            using HttpResponseMessage response = await client.SendAsync(request, cancel);
            string body = await response.Content.ReadAsStringAsync(cancel);
            if (response.IsSuccessStatusCode)
            {
                return JsonSerializer.Deserialize<MissionStatus>(body, MissionStatus.Format) ?? throw new JsonException();
            }

            bool ours = body.Length is > 0 and < 1000 && !body.Any(char.IsControl)
                && response.Content.Headers.ContentType?.MediaType == "text/plain";
            throw new InputException(response.StatusCode == HttpStatusCode.Unauthorized
                ? $"the planner at {planner} needs its token: give it with --token-file or ${HttpOptions.TokenVariable}."
                : $"{planner} refused: {(ours ? body : $"HTTP status {(int)response.StatusCode}.")}");
        }
        catch (JsonException problem)
        {
            throw new InputException($"what answers at {planner} is not a bfdn planner.", problem);
        }
        catch (Exception problem) when (problem is HttpRequestException or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            throw new InputException(
                $"cannot reach a planner at {planner}: {BrokerAddress.Reason(problem)} 'bfdn serve' logs the address for --http.", problem);
        }
    }
}
