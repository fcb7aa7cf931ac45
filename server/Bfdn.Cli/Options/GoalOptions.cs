using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Cli.Options;

/// <summary>--objective and --goal and, for a planner that has no WORLD, the frame of its maze.</summary>
internal sealed class GoalOptions
{
    private readonly Option<string> _objective = OptionFactory.OneOf(
        "--objective", "Visit every node, or find a shortest path to the goal and prove it.", "explore", "goal");

    private readonly Option<MazeCell[]> _goal = new("--goal")
    {
        Description = "A goal cell, from the south-west corner. Repeat it for more. Default: the G cells of WORLD, if there is one.",
        HelpName = "X,Y",
        CustomParser = given => [.. given.Tokens.Select(token => ParseCell("--goal", token.Value, given)).Distinct()],
    };

    private readonly Option<MazeSize?> _size = new("--size")
    {
        Description = "With a goal: the maze's cells across and up. Without it the proof may take longer.",
        HelpName = "WxH",
        CustomParser = ParseSize,
    };

    private readonly Option<MazeCell?> _start = new("--start")
    {
        Description = "With a goal: the root's cell, in which robots are put down facing north. Default: 0,0.",
        HelpName = "X,Y",
        CustomParser = given => ParseCell("--start", given.Tokens[0].Value, given),
    };

    /// <summary>A goal as the values of its flags.</summary>
    public static Dictionary<string, string> Flags(Goal? goal) => new()
    {
        ["--goal"] = goal is { Cells.Count: > 0 } ? string.Join(" and ", goal.Cells.OrderBy(cell => (cell.X, cell.Y))) : "unset",
        ["--size"] = goal?.Size?.ToString() ?? "unset",
        ["--start"] = $"{goal?.Start ?? default}",
    };

    public void AddTo(Command command)
    {
        command.Options.Add(_objective);
        command.Options.Add(_goal);
    }

    /// <summary>For a command with no WORLD to take the frame from.</summary>
    public void AddWithFrameTo(Command command)
    {
        AddTo(command);
        command.Options.Add(_size);
        command.Options.Add(_start);
    }

    /// <summary>The options with the objective as the flags give it, whether or not it makes sense.</summary>
    public MissionOptions ReadUnchecked(ParseResult parsed, MissionOptions options)
    {
        MazeCell[] cells = parsed.GetValue(_goal) ?? [];
        bool any = cells.Length > 0 || parsed.GetValue(_size) is not null || parsed.GetValue(_start) is not null;
        return options with
        {
            Objective = parsed.GetValue(_objective) == "goal" ? ObjectiveKind.Goal : ObjectiveKind.Explore,
            Goal = any ? new Goal(cells, parsed.GetValue(_start) ?? default, parsed.GetValue(_size)) : null,
        };
    }

    /// <summary>Refuses what is wrong with the flags in any world.</summary>
    public void CheckFlags(ParseResult parsed, MissionOptions options)
    {
        options = ReadUnchecked(parsed, options);
        if (options is { Objective: ObjectiveKind.Explore, Goal: { } goal })
        {
            string flags = goal.Cells.Count > 0 ? "--goal has" : "--size and --start have";
            throw new InputException($"{flags} no use without --objective goal.");
        }

        if (options.Goal is { Size: null, Cells.Count: > 0 } unframed)
        {
            MazeCell[] cells = [unframed.Start, .. unframed.Cells];
            long width = cells.Max(cell => (long)cell.X) - cells.Min(cell => cell.X) + 1;
            long height = cells.Max(cell => (long)cell.Y) - cells.Min(cell => cell.Y) + 1;
            if (WorldLimits.WhyGridIsTooLarge(width, height) is { } why)
            {
                throw new InputException($"--goal is too far from the root: {why}");
            }
        }
    }

    /// <summary>The options with the objective that the flags give in this world.</summary>
    public MissionOptions Apply(ParseResult parsed, MissionOptions options, LoadedWorld loaded)
    {
        CheckFlags(parsed, options);
        options = ReadUnchecked(parsed, options);
        if (options.Objective == ObjectiveKind.Explore)
        {
            return options;
        }

        if (loaded.World.Grid is null)
        {
            throw new InputException($"{loaded.Source}: --objective goal needs a maze of cells, and this world is not a grid.");
        }

        IReadOnlyList<MazeCell> cells = options.Goal?.Cells ?? [.. loaded.Goals.Select(cell => new MazeCell(cell.X, cell.Y))];
        if (cells.Count == 0)
        {
            throw new InputException($"{loaded.Source}: --objective goal needs a goal, and no cell is marked G. Give --goal X,Y.");
        }

        options = options with { Goal = MissionSetup.GoalIn(loaded.World, cells) };
        return Conflicts.In(options) is { } conflict ? throw new InputException($"{loaded.Source}: {conflict}") : options;
    }

    private static (int, int)? Pair(string text, char separator) =>
        text.Trim().TrimStart('(').TrimEnd(')').Split(separator) is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int a) && int.TryParse(second, CultureInfo.InvariantCulture, out int b)
            ? (a, b)
            : null;

    private static MazeCell ParseCell(string flag, string text, ArgumentResult given)
    {
        if (Pair(text, ',') is ( >= 0 and var x, >= 0 and var y))
        {
            return new MazeCell(x, y);
        }

        given.AddError($"{flag} takes a cell of the maze as x,y from its south-west corner, such as 7,7, not {InputErrors.Quote(text)}.");
        return default;
    }

    private static MazeSize? ParseSize(ArgumentResult given)
    {
        string text = given.Tokens[0].Value;
        if (Pair(text.ToUpperInvariant(), 'X') is not ( > 0 and var width, > 0 and var height))
        {
            given.AddError($"--size takes a width and a height, such as 16x16, not {InputErrors.Quote(text)}.");
            return null;
        }

        if (WorldLimits.WhyGridIsTooLarge(width, height) is { } why)
        {
            given.AddError($"--size: {why}");
        }

        return new MazeSize(width, height);
    }
}
