using System.CommandLine;
using Bfdn.Cli.Options;
using Bfdn.Hosting.Flashing;
using Spectre.Console;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn flash: from a clone to a running board.</summary>
internal sealed class FlashCommand : Command
{
    private const string SettingsFolder = $"{Toolchain.BoardFolder}/deploy";

    private readonly Terminal _terminal;
    private readonly HttpOptions _http = new(client: true);
    private readonly Option<bool> _check = OptionFactory.Flag("--check", "Do all that needs no board, and say what would be written.");
    private readonly Option<string?> _port = Text("--port", "PORT", "The board's serial port. Default: the only likely one.");
    private readonly Option<string?> _target =
        Text("--target", "NAME", $"The runtime's build for the chip. Default: {Flasher.DefaultTarget}.");
    private readonly Option<string?> _folder = Text("--folder", "FOLDER", $"Holds bfdn.ini and wifi.json. Default: {SettingsFolder}.");
    private readonly Option<string?> _image = Text("--image", "FILE", "A built firmware. Default: the clone's, built if need be.");
    private readonly Option<string?> _runtime =
        Text("--runtime", "VERSION", "The nanoFramework runtime. Default: the locked one, else the newest that matches the image.");

    public FlashCommand(Terminal terminal)
        : base("flash", "Build the firmware, and put it on an ESP32 with its runtime, Wi-Fi and settings.\nExample: bfdn flash --check")
    {
        _terminal = terminal;
        foreach (Option option in new Option[] { _check, _port, _runtime, _target, _folder, _image })
        {
            Options.Add(option);
        }

        _http.AddTo(this);
        SetAction(async (parsed, cancel) =>
        {
            try
            {
                return await RunAsync(parsed, cancel);
            }
            catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
            {
                throw new InputException(problem.Message, problem);
            }
        });
    }

    private static Option<string?> Text(string name, string helpName, string description)
    {
        Option<string?> option = OptionFactory.File(name, description);
        option.HelpName = helpName;
        return option;
    }

    private static string ServeExample(SettingsFile settings, DeployFolder folder) =>
        $"bfdn serve --listen {(settings.Tls ? "mqtts" : "mqtt")}://0.0.0.0:{settings.Port}{(settings.Tls ? " --certificate FILE" : "")} "
        + $"--accounts {folder.AccountsPath} --mission {settings.Mission} --state mission.db --traffic single-lane";

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        TextWriter log = _terminal.Error;
        bool check = parsed.GetValue(_check);
        string target = parsed.GetValue(_target) ?? Flasher.DefaultTarget;
        string? version = parsed.GetValue(_runtime);
        if (version is not null && !Runtime.IsVersion(version))
        {
            throw new InputException($"--runtime takes four numbers with points between them, not '{version}'.");
        }

        if (!target.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-'))
        {
            throw new InputException($"--target takes a name such as {Flasher.DefaultTarget}, not '{target}'.");
        }

        var planner = new PlannerClient(_http.Url(parsed), _http.Token(parsed));
        string? clone = Toolchain.FindClone(Environment.CurrentDirectory);
        string path = parsed.GetValue(_folder) ?? Path.GetRelativePath(".", Path.Combine(
            clone ?? throw new InputException("run 'bfdn flash' in a clone of bfdn, or give --folder and --image."), SettingsFolder));
        using var answers = new StreamReader(_terminal.OpenInput());
        var folder = new DeployFolder(path, (question, secret) => Ask(question, secret, answers), log);
        var (settings, network) = folder.Open();
        FirmwareImage? image = parsed.GetValue(_image) is { } given ? new FirmwareImage(given) : null;
        foreach (string note in settings.Notes.Concat(network.Notes))
        {
            await log.WriteLineAsync($"bfdn: warning: {note}");
        }

        // Each part of the report comes as soon as it is known, so a later fault does not hide it.
        TextWriter report = check ? _terminal.Out : log;
        await report.WriteLineAsync($"Settings:\n  {string.Join("\n  ", settings.Shown)}\nWi-Fi:    {network.Ssid}");
        string[] ports = parsed.GetValue(_port) is { } named ? [named] : SerialPorts.Likely();
        string? noPort = SerialPorts.FindProblem(ports);
        await report.WriteLineAsync($"Port:     {(noPort is null ? ports[0] : check ? noPort : throw new InputException(noPort))}");

        var tools = new Toolchain(clone, Launcher.Until(cancel), log);
        image ??= new FirmwareImage(await tools.GetImageAsync());
        await report.WriteLineAsync($"Image:    {image.FullPath}, {image.Size:N0} bytes");
        using var feed = RuntimeFeed.Open(cancel);
        var finder = new RuntimeFinder(path, target, image, feed, log);
        Runtime runtime = await (version is null ? finder.FindAsync() : finder.TakeAsync(version));
        await report.WriteLineAsync($"Runtime:  {target} {runtime.Version}");
        Nanoff nanoff = await tools.GetNanoffAsync();
        if (check)
        {
            await report.WriteLineAsync(runtime.Archive is null
                ? throw new InputException($"runtime {version} could not be checked against the image.")
                : "Flashing can go ahead. No board was touched.");
            return ExitCode.Complete;
        }

        var flasher = new Flasher(nanoff, ports[0], log);
        string? problem = await flasher.FlashAsync(new Deployment(settings, network, image, runtime));
        await log.WriteLineAsync(problem ?? $"Done.{(flasher.RobotName is null ? "" : $" This robot is {flasher.RobotName}.")}");
        if (problem is null && settings.CallsPlanner)
        {
            var call = new FirstCall(() => planner.AskAsync(null, cancel), settings, log);
            await log.WriteLineAsync(await call.AwaitAsync(flasher.RobotName, ServeExample(settings, folder), cancel));
        }

        return problem is null ? ExitCode.Complete : ExitCode.Incomplete;
    }

    /// <summary>A script gives its answers one to a line.</summary>
    private string? Ask(string question, bool secret, TextReader answers)
    {
        if (!_terminal.ErrorIsScreen || Console.IsInputRedirected)
        {
            return answers.ReadLine();
        }

        var prompt = new TextPrompt<string>($"{Markup.Escape(question)}:") { IsSecret = secret, AllowEmpty = secret };
        return _terminal.RichError().Prompt(prompt);
    }
}
