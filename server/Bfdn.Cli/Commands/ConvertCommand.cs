using System.CommandLine;
using Bfdn.Cli.Options;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn convert: writes a world in another format.</summary>
internal sealed class ConvertCommand : Command
{
    public ConvertCommand(Terminal terminal)
        : base("convert", "Write a world in another format.\nExample: bfdn convert maze.maz --to num --output maze.num")
    {
        var world = new WorldOptions(required: true);
        var output = new OutputOptions();
        world.AddTo(this);
        output.AddTo(this);
        SetAction(parsed =>
        {
            output.Write(parsed, terminal, world.Load(parsed, terminal));
            return ExitCode.Complete;
        });
    }
}
