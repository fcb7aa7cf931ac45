using System.CommandLine;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Flashing;

namespace Bfdn.Cli.Options;

/// <summary>--settings: the bfdn.ini of the robots that are emulated.</summary>
internal sealed class SettingsOption
{
    public Option<string?> Option { get; } = OptionFactory.File(
        "--settings", "A robot's bfdn.ini, as it is flashed. It sizes the floor and the physical bodies. Default: the reference robot.");

    public RobotSettings Read(ParseResult parsed)
    {
        if (parsed.GetValue(Option) is not { } path)
        {
            return RobotSettings.Reference;
        }

        try
        {
            var settings = RobotSettings.Parse(SettingsFile.ReadText(path));
            if (settings.Warning is { } warning)
            {
                parsed.InvocationConfiguration.Error.WriteLine($"bfdn: warning: {path}: {warning}.");
            }

            return settings;
        }
        catch (ArgumentException problem)
        {
            throw new InputException($"{path}: {problem.Message}.");
        }
    }
}
