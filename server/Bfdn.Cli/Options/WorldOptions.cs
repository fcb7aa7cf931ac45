using System.CommandLine;
using Bfdn.Worlds.Formats;

namespace Bfdn.Cli.Options;

/// <summary>The WORLD argument, --start and --cell-size, for every command that opens a world.</summary>
internal sealed class WorldOptions(bool required)
{
    private readonly Argument<string?> _world = new("WORLD")
    {
        Description = "A maze or graph file in any known format, or - for standard input."
            + (required ? "" : " Without it, the built-in maze."),
        Arity = required ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> _start = new("--start")
    {
        Description =
            "The root: a cell as x,y from the south-west corner, or a node's name. Default: S, else 0,0 or the first name.",
        HelpName = "NODE",
    };

    private readonly Option<CellSize?> _cellSize = CellSizeOption();

    public static Option<CellSize?> CellSizeOption() => new("--cell-size")
    {
        Description = "The characters and lines from wall to wall in a drawing of a maze. With 1x1, each character is a cell. "
            + "Default: measured.",
        HelpName = "WxH",
        CustomParser = given =>
        {
            CellSize? size = CellSize.Parse(given.Tokens[0].Value);
            if (size is null)
            {
                given.AddError($"--cell-size takes a width and a height, such as 4x2, not '{given.Tokens[0].Value}'.");
            }

            return size;
        },
    };

    public void AddTo(Command command)
    {
        command.Arguments.Add(_world);
        command.Options.Add(_start);
        command.Options.Add(_cellSize);
    }

    public LoadedWorld Load(ParseResult parsed, Terminal terminal) =>
        Load(parsed.GetValue(_world), parsed.GetValue(_start), parsed.GetValue(_cellSize), terminal);

    /// <summary>Reads the world, and tells the user on standard error what had to be assumed.</summary>
    public static LoadedWorld Load(string? path, string? start, CellSize? cellSize, Terminal terminal)
    {
        LoadedWorld loaded = WorldLoader.Load(path, start, terminal.OpenInput, cellSize);
        foreach (string note in loaded.Notes)
        {
            terminal.Error.WriteLine($"bfdn: note: {loaded.Source}: {note}");
        }

        return loaded;
    }
}
