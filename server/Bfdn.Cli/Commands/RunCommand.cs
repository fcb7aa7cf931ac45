using System.CommandLine;
using Bfdn.Cli.Options;
using Bfdn.Cli.Reports;
using Bfdn.Emulator;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Programs;
using Bfdn.Hosting.Watching;
using Bfdn.Planner;
using Bfdn.Worlds.Formats;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn run: a whole emulated mission in one process.</summary>
internal sealed class RunCommand : Command
{
    private readonly Terminal _terminal;
    private readonly WorldOptions _world = new(required: false);
    private readonly FleetOptions _fleet = new();
    private readonly PlannerOptions _planner = new();
    private readonly TransportOptions _transport = new();
    private readonly FaultOptions _faults = new();
    private readonly BodyOptions _body = new();
    private readonly HilOptions _rig = new();
    private readonly WatchOptions _watch = new();
    private readonly Option<bool> _json = OptionFactory.Flag("--json", "Print the result as one JSON object.");
    private readonly Option<string?> _positions =
        OptionFactory.File("--positions", "Write every robot's node, round by round, as JSON Lines.");
    private readonly Option<string?> _map = OptionFactory.File("--map", "Write the map that the planner learned.");

    public RunCommand(Terminal terminal)
        : base("run", "Explore a world with a planner and emulated robots, in lock-step rounds.\n"
            + "Example: bfdn run maze.txt --robots 8 --map learned.txt")
    {
        _terminal = terminal;
        _world.AddTo(this);
        _fleet.AddTo(this);
        _planner.AddTo(this);
        _transport.AddTo(this);
        _faults.AddTo(this);
        _body.AddTo(this);
        _rig.AddTo(this);
        Options.Add(_json);
        Options.Add(_positions);
        Options.Add(_map);
        _watch.AddTo(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        MissionOptions options = _planner.Read(parsed);
        if (options.UsesTags && parsed.GetValue(_map) is not null)
        {
            throw new InputException("--map needs served junctions: with --junctions tags the planner learns no map.");
        }

        StrategyCommand? command = _planner.Program.ReadOne(parsed);
        LoadedWorld loaded = _world.Load(parsed, _terminal);
        var setup = new MissionSetup(loaded.World, _fleet.Robots(parsed))
        {
            Planner = options,
            Capacity = _fleet.Capacity(parsed, loaded.World),
        };
        setup = _body.Apply(parsed, _faults.Apply(parsed, setup));
        OutputFile.RefuseOverlap(loaded.Source, parsed.GetValue(_map), parsed.GetValue(_positions), _watch.RecordPath(parsed));
        using var mapFile = OutputFile.Optional(parsed.GetValue(_map));
        using var positionsFile = OutputFile.Optional(parsed.GetValue(_positions));
        await using RunWatch watch = _watch.Open(parsed, _terminal, loaded.Source);
        using StrategyProgram? program = command is null ? null : new StrategyProgram(command, options, cancel);
        setup = setup with { Planner = setup.Planner with { CustomStrategy = program is null ? null : program.NewStrategy } };

        Task<LockStepMission> Play(LockStepMission ready) => PlayAsync(ready, watch, positionsFile, cancel);
        LockStepMission mission = _rig.HasBoards(parsed)
            ? await _rig.UseAsync(parsed, _transport.Broker(parsed), setup, _terminal, Play, cancel)
            : await _transport.UseAsync(parsed, setup.Robots, transport => Play(new LockStepMission(setup, transport)), cancel);
        MissionResult result = mission.Result!;
        LearnedMap? map = LearnedMap.Of(mission.Planner, loaded.World);
        mapFile?.WriteText(map!.Write);
        mapFile?.Commit();
        positionsFile?.Commit();

        if (parsed.GetValue(_json))
        {
            RunJson.Write(_terminal.Out, result);
        }
        else
        {
            RunReport.Show(_terminal, loaded.Source, result, map, cancel);
        }

        if (!result.Complete)
        {
            await _terminal.Error.WriteLineAsync($"bfdn: the mission is incomplete: {result.Shortfall}.");
        }

        // For a person at a terminal the page stays until Ctrl+C. A script gets its exit status at once.
        if (_terminal is { OutIsScreen: true, ErrorIsScreen: true })
        {
            await watch.LingerAsync(cancel);
        }

        return result.Complete ? ExitCode.Complete : ExitCode.Incomplete;
    }

    private async Task<LockStepMission> PlayAsync(
        LockStepMission mission, RunWatch watch, OutputFile? positionsFile, CancellationToken cancel)
    {
        PositionsLog? positions = positionsFile is null ? null : new PositionsLog(positionsFile, mission);
        await watch.StartAsync(mission);

        // The rounds block while they wait for the broker, so they keep off the pool's threads, which serve it.
        Task play = Task.Factory.StartNew(
            () => watch.Play(mission, () => positions?.AfterRound(), cancel), cancel, TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        await MissionProgress.ShowAsync(_terminal, mission, play);
        return mission;
    }
}
