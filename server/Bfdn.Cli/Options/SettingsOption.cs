using System.CommandLine;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Flashing;

namespace Bfdn.Cli.Options;

/// <summary>--settings: the bfdn.ini of the robots that are emulated.</summary>
internal sealed class SettingsOption
{
    public Option<string?> Option { get; } = OptionFactory.File(
        "--settings", "A robot's bfdn.ini, as it is flashed. It sizes the floor and the physical bodies. Default: the reference robot.");

    /// <summary>The file's text, if it holds settings that can work. Null without the option.</summary>
    public string? Read(ParseResult parsed)
    {
        if (parsed.GetValue(Option) is not { } path)
        {
            return null;
        }

        try
        {
            string text = SettingsFile.ReadText(path);
            if (RobotSettings.Parse(text).Warning is { } warning)
            {
                parsed.InvocationConfiguration.Error.WriteLine($"bfdn: warning: {path}: {warning}.");
            }

            return text;
        }
        catch (ArgumentException problem)
        {
            throw new InputException($"{path}: {problem.Message}.");
        }
    }
}
