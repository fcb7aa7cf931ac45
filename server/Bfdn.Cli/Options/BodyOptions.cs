using System.CommandLine;
using Bfdn.Emulator.Api;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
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
    public FloorSettings? FloorFor(ParseResult parsed, IReadOnlyList<LoadedWorld> worlds, MissionOptions planner)
    {
        LoadedWorld world = worlds.FirstOrDefault(loaded => loaded.World.Grid is null) ?? worlds[0];
        return Apply(parsed, new MissionSetup(world.World, 1) { Planner = planner }, world.Source).Floor;
    }

    /// <summary>The last step of setting up a mission. It refuses one whose parts conflict.</summary>
    public MissionSetup Apply(ParseResult parsed, MissionSetup setup, string world = "this world")
    {
        new Conflicts(parsed).Refuse(setup, world);
        if (!IsFloor(parsed) && !(parsed.GetResult(_body) is not null && parsed.GetValue(_body) == "physical"))
        {
            return setup;
        }

        ISetupPart physics = new Physics
        {
            OneFloor = IsFloor(parsed),
            Settings = _settings.Read(parsed),
            Noise = parsed.GetValue(_noise) ?? 1,
            ControlMs = parsed.GetValue(_controlMs) ?? PhysicalBody.DefaultControlMs,
            StopInCells = parsed.GetValue(_stopInCells),
        };
        return physics.ApplyTo(setup);
    }
}
