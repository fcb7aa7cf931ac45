using System.CommandLine;
using Bfdn.Emulator.Api;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Protocol;
using Bfdn.Worlds.Formats;

namespace Bfdn.Cli.Options;

/// <summary>What carries the robots of an emulated mission.</summary>
internal sealed class BodyOptions
{
    private readonly Option<string> _body = OptionFactory.OneOf(
        "--body", "A physical body has wheels that slip and sensors that err, and the firmware's motion code drives it.", "ideal",
        "physical");

    private readonly Option<double?> _noise = OptionFactory.OptionalNumber(
        "--noise", "Scales every error of a physical body. Default: 1, the reference robot.", 0, Noise.MaxLevel, "LEVEL");

    private readonly Option<int?> _controlMs = OptionFactory.OptionalWhole(
        "--control-ms",
        "The usual time between a physical body's control steps. Late steps come on top. "
        + $"Default: {PhysicalBody.DefaultControlMs}, the estimate for an ESP32.",
        PhysicalBody.LeastControlMs, PhysicalBody.MostControlMs, "MS");

    private readonly Option<bool> _floor = OptionFactory.Flag(
        "--floor",
        "Physical robots that run the whole firmware on one floor, and see each other. Time is in seconds. It goes with --depot cell.");

    private readonly Option<bool> _stopInCells = OptionFactory.Flag(
        "--stop-in-cells", "With --floor: robots stop in every cell to read its walls, and do not drive on.");

    private readonly SettingsOption _settings = new();

    public void AddTo(Command command)
    {
        command.Options.Add(_body);
        AddFloorTo(command);
    }

    /// <summary>For a command whose bodies are ideal, unless they share a floor.</summary>
    public void AddFloorTo(Command command)
    {
        command.Options.Add(_floor);
        command.Options.Add(_settings.Option);
        command.Options.Add(_stopInCells);
        command.Options.Add(_noise);
        command.Options.Add(_controlMs);
    }

    public string? SettingsPath(ParseResult parsed) => parsed.GetValue(_settings.Option);

    public bool IsFloor(ParseResult parsed) => parsed.GetValue(_floor);

    /// <summary>The floor for missions in all of these worlds, or null without --floor.</summary>
    public FloorSettings? FloorFor(ParseResult parsed, IReadOnlyList<LoadedWorld> worlds, MissionOptions planner) =>
        IsFloor(parsed) && worlds.FirstOrDefault(loaded => loaded.World.Grid is null) is { } graph
            ? throw new InputException($"--floor needs mazes of square cells, and {graph.Source} is a graph.")
            : Apply(parsed, new MissionSetup(worlds[0].World, 1) { Planner = planner }).Floor;

    public MissionSetup Apply(ParseResult parsed, MissionSetup setup)
    {
        string? settings = _settings.Read(parsed);
        bool jams = setup.Events.Any(planned => planned.What == EventKind.Jam);
        if ((jams || parsed.GetValue(_stopInCells)) && !IsFloor(parsed))
        {
            throw new InputException($"{(jams ? "--jam" : _stopInCells.Name)} needs --floor.");
        }

        string? body = parsed.GetResult(_body) is { Implicit: false } ? parsed.GetValue(_body) : null;
        if (!IsFloor(parsed) && body != "physical")
        {
            string needed = parsed.CommandResult.Command.Options.Contains(_body) ? "--body physical or --floor" : "--floor";
            Option? idle = Array.Find<Option>([_controlMs, _noise, _settings.Option], option => parsed.GetResult(option) is not null);
            return idle is null ? setup : throw new InputException($"{idle.Name} needs {needed}.");
        }

        if (setup.World.Grid is null)
        {
            throw new InputException(
                $"{(IsFloor(parsed) ? "--floor" : "--body physical")} needs a maze of square cells, and this world is a graph.");
        }

        string? conflict = setup switch
        {
            _ when settings is not null && setup.Capacity.MaxDepth != setup.World.SafeDepth =>
                "with --settings the robots' memory is max_depth_cells in that file. Leave --max-depth out.",
            _ when !IsFloor(parsed) => null,
            _ when body == "ideal" => "--floor has physical bodies. Leave --body ideal out.",
            { Planner.RootIsCell: false } => "on a floor the root holds one robot. Leave --depot unlimited out.",
            { Planner.KnownDistance: true } =>
                "the robots of --floor cannot tell their distance from the root. Leave --known-distance out.",
            { Capacity.MaxDegree: not Ports.GridDegree } => "the robots of --floor have memory for four ports. Leave --max-degree out.",
            _ => null,
        };
        ISetupPart physics = new Physics
        {
            OneFloor = IsFloor(parsed),
            Settings = settings,
            Noise = parsed.GetValue(_noise) ?? 1,
            ControlMs = parsed.GetValue(_controlMs) ?? PhysicalBody.DefaultControlMs,
            StopInCells = parsed.GetValue(_stopInCells),
        };
        return conflict is null ? physics.ApplyTo(setup) : throw new InputException(conflict);
    }
}
