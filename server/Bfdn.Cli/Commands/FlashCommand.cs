using System.CommandLine;
using Bfdn.Hosting.Flashing;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn flash: all that a board needs by cable.</summary>
internal sealed class FlashCommand : Command
{
    private const string Project = "firmware/Bfdn.Robot.Esp32";

    private readonly Option<string> _port = new("--port") { Description = "The board's serial port.", HelpName = "PORT", Required = true };
    private readonly Option<string> _runtime = new("--runtime")
    {
        Description = "The version of the nanoFramework runtime. It must match the packages, so the latest may not do.",
        HelpName = "VERSION",
        Required = true,
    };

    private readonly Option<string> _target = Text("--target", "NAME", "The runtime's build for the chip.", Flasher.DefaultTarget);
    private readonly Option<string> _folder = Text("--folder", "FOLDER", "Holds bfdn.ini and wifi.json.", $"{Project}/deploy");
    private readonly Option<string> _image = Text("--image", "FILE", "The built firmware.", $"{Project}/bin/Release/Bfdn.Robot.Esp32.bin");

    public FlashCommand(Terminal terminal)
        : base("flash",
            "Put the runtime, Wi-Fi, settings and firmware on an ESP32, with nanoff.\nExample: bfdn flash --port COM5 --runtime 1.17.0.100")
    {
        foreach (var option in new[] { _port, _runtime, _target, _folder, _image })
        {
            Options.Add(option);
        }

        SetAction((parsed, cancel) => RunAsync(parsed, terminal.Error, cancel));
    }

    private static Option<string> Text(string name, string helpName, string description, string byDefault) =>
        new(name) { Description = description, HelpName = helpName, DefaultValueFactory = _ => byDefault };

    private async Task<int> RunAsync(ParseResult parsed, TextWriter log, CancellationToken cancel)
    {
        string runtime = parsed.GetRequiredValue(_runtime);
        if (!Version.TryParse(runtime, out var version) || version.Revision < 0)
        {
            throw new InputException($"--runtime takes four numbers, as 'nanoff --listtargets' shows them, not '{runtime}'.");
        }

        var deployment = new Deployment(parsed.GetRequiredValue(_folder), parsed.GetRequiredValue(_image));
        var flasher = new Flasher(arguments => Flasher.RunNanoffAsync(arguments, cancel), log);
        string? problem = await flasher.FlashAsync(deployment, parsed.GetRequiredValue(_port), parsed.GetRequiredValue(_target), runtime);
        await log.WriteLineAsync(problem ?? "Done. Reset the board.");
        return problem is null ? ExitCode.Complete : ExitCode.Incomplete;
    }
}
