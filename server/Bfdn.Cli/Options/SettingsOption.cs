using System.CommandLine;
using Bfdn.Emulator.Scenarios;

namespace Bfdn.Cli.Options;

/// <summary>--settings: the bfdn.ini of the robots that are emulated.</summary>
internal sealed class SettingsOption
{
    private const int MostBytes = 65_536;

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
            using var reader = new StreamReader(path);
            char[] text = new char[MostBytes];
            int length = reader.ReadBlock(text);
            RobotSettings settings = length < MostBytes
                ? RobotSettings.Parse(new string(text, 0, length))
                : throw new ArgumentException("it is too long for a robot's settings");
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
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Path.Exists(path) ? $"cannot read {path}: {problem.Message}" : $"there is no settings file {path}.");
        }
    }
}
