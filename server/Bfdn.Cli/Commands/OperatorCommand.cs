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
    private const string Status = "status";
    private const string CarriedBack = "carried-back";

    private readonly Terminal _terminal;
    private readonly HttpOptions _http = new(client: true);
    private readonly Argument<string> _robot = new("ROBOT") { Description = "The robot's name, as 'bfdn status' shows it." };
    private readonly Option<bool> _json = OptionFactory.Flag("--json", "Print the mission's status as one JSON object.");

    private OperatorCommand(Terminal terminal, string name, string description, string example = "")
        : base(name, $"{description}\nExample: bfdn {name}{example}")
    {
        _terminal = terminal;
        if (name == CarriedBack)
        {
            Arguments.Add(_robot);
        }

        _http.AddTo(this);
        Options.Add(_json);
        SetAction(RunAsync);
    }

    public static OperatorCommand ForStatus(Terminal terminal) =>
        new(terminal, Status, "Show a running planner's mission and robots.", " --json");

    public static OperatorCommand ForPause(Terminal terminal) =>
        new(terminal, "pause", "Stop every robot that is in radio range, where it is.");

    public static OperatorCommand ForResume(Terminal terminal) => new(terminal, "resume", "End a pause or a recall.");

    public static OperatorCommand ForRecall(Terminal terminal) =>
        new(terminal, "recall", "Bring every robot to the root, and keep it there until 'resume'.");

    public static OperatorCommand ForCarriedBack(Terminal terminal) =>
        new(terminal, CarriedBack, "Tell the planner that a robot has been put at the root, facing north.", " esp-a4cf12b3c8d0");

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        string route = Name != CarriedBack ? Name
            : parsed.GetRequiredValue(_robot) is var robot && Topics.IsName(robot) ? $"robots/{robot}/{Name}"
            : throw new InputException($"a robot's name has 1 to {Topics.MaxNameLength} ASCII letters, digits, '-' or '_'.");
        MissionStatus status = await AskAsync(_http.Url(parsed), route, _http.Token(parsed), cancel);
        if (parsed.GetValue(_json))
        {
            StatusReport.WriteJson(_terminal.Out, status);
        }
        else if (Name == Status)
        {
            StatusReport.Show(_terminal, status);
        }
        else
        {
            await _terminal.Out.WriteLineAsync(StatusReport.Headline(status));
        }

        if (Name != Status && !status.BrokerConnected)
        {
            await _terminal.Error.WriteLineAsync(
                "bfdn: the planner has no connection to its broker, so the robots have not been told yet.");
        }

        return ExitCode.Complete;
    }

    private async Task<MissionStatus> AskAsync(Uri planner, string route, string? token, CancellationToken cancel)
    {
        // A planner is on this machine or its network, and the token is for it alone.
        using var client =
            new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false }) { Timeout = TimeSpan.FromSeconds(30) };
        using var request =
            new HttpRequestMessage(Name == Status ? HttpMethod.Get : HttpMethod.Post, new Uri(planner, $"{OperatorRoutes.Api}/{route}"));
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

            bool ours = body.Length is > 0 and < 300 && !body.Any(char.IsControl)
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
