using System.CommandLine;
using Bfdn.Worlds.Formats;

namespace Bfdn.Cli.Options;

/// <summary>--to and --output, for the commands that write a world.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string> _to = OptionFactory.OneOf(
        "--to",
        "The format to write. Default: by the extension of --output, else text for a grid and edges for a graph.",
        [.. OutputFormat.All.Select(format => format.Name)]);

    private readonly Option<string?> _output =
        OptionFactory.File("--output", "Write to this file instead of standard output.", takesDash: true);

    public void AddTo(Command command)
    {
        _to.DefaultValueFactory = null;
        _output.Aliases.Add("-o");
        command.Options.Add(_to);
        command.Options.Add(_output);
    }

    public void Write(ParseResult parsed, Terminal terminal, LoadedWorld loaded)
    {
        string? path = parsed.GetValue(_output) is var given and not "-" ? given : null;
        OutputFormat format = OutputFormat.Choose(parsed.GetValue(_to), path, loaded.World);
        if (path is not null)
        {
            OutputFile.RefuseOverlap(loaded.Source, path);
            using var file = new OutputFile(path);
            file.WriteText(text => format.Write(text, loaded));
            file.Commit();
        }
        else if (format.Name == "binary" && terminal.OutIsScreen)
        {
            throw new InputException("a binary maze cannot be shown on a terminal. Add --output FILE.");
        }
        else
        {
            // The console flushes after every write, which for a large world would be one system call for each edge.
            using var batches = new BatchWriter(terminal.Out);
            format.Write(batches, loaded);
        }

        if (format.RootWarning(loaded.World) is { } warning)
        {
            terminal.Error.WriteLine($"bfdn: note: {warning}");
        }
    }
}
