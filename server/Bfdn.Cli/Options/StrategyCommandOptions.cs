using System.CommandLine;
using Bfdn.Emulator.Comparing;
using Bfdn.Hosting.Programs;
using Bfdn.Planner;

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

    /// <summary>A competitor for each program, named by its command without folders.</summary>
    public List<Competitor> Competitors(ParseResult parsed, MissionOptions rules)
    {
        MissionOptions options = rules with { Strategy = MissionOptions.CustomStrategyName };
        List<StrategyCommand> commands = ReadAll(parsed);
        if (commands.Count > 0 && PlannerOptions.ConflictIn(options) is { } conflict)
        {
            throw new InputException(conflict);
        }

        return [.. commands.Select((command, index) => new Competitor(
            $"{options.Strategy}{(commands.Count > 1 ? $" {index + 1}" : "")}: {ShortName(command)}",
            options,
            cancel => new StrategyProgram(command, options, cancel)))];
    }

    private static string ShortName(StrategyCommand command) => string.Concat(
        string.Join(' ', command.Words.Select(Path.GetFileName)).EnumerateRunes().Take(LongestName)
            .Select(letter => letter.Value is < ' ' or (>= 0x7F and < 0xA0) or 0xFFFE or 0xFFFF ? "?" : letter.ToString()));

    private List<StrategyCommand> ReadAll(ParseResult parsed)
    {
        int? seconds = parsed.GetValue(_timeout);
        if (seconds is not null && !IsGiven(parsed))
        {
            throw new InputException("--strategy-timeout needs --strategy-command.");
        }

        var timeout = TimeSpan.FromSeconds(seconds ?? DefaultTimeoutSeconds);
        return [.. (parsed.GetValue(_commands) ?? []).Select(text => new StrategyCommand(text, timeout))];
    }
}
