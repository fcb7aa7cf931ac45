using System.CommandLine;
using System.Xml;
using Bfdn.Emulator.Comparing;
using Bfdn.Hosting.Programs;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Worlds.Formats;

namespace Bfdn.Cli.Options;

/// <summary>--strategy-command and its time limit.</summary>
internal sealed class StrategyCommandOptions
{
    private const int DefaultTimeoutSeconds = 10;
    private const int LongestName = 40;

    private readonly Option<string[]> _commands = new("--strategy-command")
    {
        Description = "A program that decides the moves, over its standard input and output. It is split into words and run "
            + "without a shell.",
        HelpName = "COMMAND",
    };

    private readonly Option<int?> _timeout = OptionFactory.OptionalWhole(
        "--strategy-timeout", $"The longest wait for an answer of that program. Default: {DefaultTimeoutSeconds}.", 1, 86_400, "SECONDS");

    /// <summary>Only for a command that compares programs.</summary>
    public Option<string[]> Labels { get; } = new("--strategy-label")
    {
        Description = "A short name for each --strategy-command, in their order.",
        HelpName = "NAME",
    };

    public void AddTo(Command command)
    {
        command.Options.Add(_commands);
        command.Options.Add(_timeout);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_commands) is [_, ..];

    /// <summary>The program of a command that runs one mission, or null.</summary>
    public StrategyCommand? ReadOne(ParseResult parsed) => ReadAll(parsed) switch
    {
        [] => null,
        [var only] => only,
        _ => throw new InputException("--strategy-command is given more than once, and a mission has one strategy."),
    };

    /// <summary>A competitor for each program, named by its label or else by its command without folders.</summary>
    public List<Competitor> Competitors(ParseResult parsed, MissionOptions rules)
    {
        MissionOptions options = rules with { Strategy = MissionOptions.CustomStrategyName };
        List<StrategyCommand> commands = ReadAll(parsed);
        if (commands.Count > 0 && Conflicts.In(options) is { } conflict)
        {
            throw new InputException(conflict);
        }

        string[] labels = parsed.GetValue(Labels) ?? [];
        CheckLabels(labels, commands.Count);
        return [.. commands.Select((command, index) => new Competitor(
            labels.ElementAtOrDefault(index) ?? $"{options.Strategy}{(commands.Count > 1 ? $" {index + 1}" : "")}: {ShortName(command)}",
            options,
            cancel => new StrategyProgram(command, options, cancel)))];
    }

    /// <summary>A label goes into tables, charts and spreadsheets as it is.</summary>
    private static void CheckLabels(string[] labels, int commands)
    {
        if (labels.Length > 0 && labels.Length != commands)
        {
            throw new InputException("give one --strategy-label for each --strategy-command, or none.");
        }

        HashSet<string> taken = [Summary.LowerBoundName, Summary.OfflineSplitName, .. StrategyCatalog.All.Select(known => known.Name)];
        foreach (string label in labels)
        {
            if (label.Length is 0 or > LongestName || !char.IsLetter(label[0])
                || label.Any(letter => char.IsControl(letter) || !XmlConvert.IsXmlChar(letter)))
            {
                throw new InputException($"--strategy-label takes a name of up to {LongestName} characters that starts with a letter, "
                    + $"not {InputErrors.Quote(label)}.");
            }

            if (!taken.Add(label))
            {
                throw new InputException($"--strategy-label {InputErrors.Quote(label)} is already the name of a row.");
            }
        }
    }

    private static string ShortName(StrategyCommand command) => string.Concat(
        string.Join(' ', command.Words.Select(Path.GetFileName)).EnumerateRunes().Take(LongestName)
            .Select(letter => letter.Value is < ' ' or (>= 0x7F and < 0xA0) or 0xFFFE or 0xFFFF ? "?" : letter.ToString()));

    private List<StrategyCommand> ReadAll(ParseResult parsed)
    {
        var timeout = TimeSpan.FromSeconds(parsed.GetValue(_timeout) ?? DefaultTimeoutSeconds);
        return [.. (parsed.GetValue(_commands) ?? []).Select(text => new StrategyCommand(text, timeout))];
    }
}
