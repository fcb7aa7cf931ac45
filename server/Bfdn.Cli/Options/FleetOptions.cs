using System.CommandLine;
using Bfdn.Emulator.Bodies;
using Bfdn.Planner;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Cli.Options;

/// <summary>How many emulated robots there are, and how much memory each has.</summary>
internal sealed class FleetOptions
{
    private readonly Option<int> _robots =
        OptionFactory.Whole("--robots", "The number of emulated robots.", 1, MissionOptions.FleetLimit, 4, "K");

    private readonly Option<int?> _maxDegree =
        OptionFactory.OptionalWhole(
            "--max-degree", "Δ, the ports a node that a robot has memory for. Default: what the world needs.", 1, Ports.MaxDegree);

    private readonly Option<int?> _maxDepth =
        OptionFactory.OptionalWhole(
            "--max-depth", "D, the depth that a robot has memory for. Default: what the world needs.", 0, Ports.MaxDepth);

    public void AddTo(Command command)
    {
        command.Options.Add(_robots);
        command.Options.Add(_maxDegree);
        command.Options.Add(_maxDepth);
    }

    public int Robots(ParseResult parsed) => parsed.GetValue(_robots);

    public Capacity Capacity(ParseResult parsed, World world) =>
        new(parsed.GetValue(_maxDegree) ?? world.MaxSides, parsed.GetValue(_maxDepth) ?? world.SafeDepth);
}
