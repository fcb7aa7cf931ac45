using System.CommandLine;
using Bfdn.Cli.Options;
using Bfdn.Cli.Reports;
using Bfdn.Emulator;
using Bfdn.Emulator.Incidents;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Programs;
using Bfdn.Hosting.Watching;
using Bfdn.Planner;
using Bfdn.Viewer.Projection;
using Bfdn.Viewer.Summaries;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn run: a whole emulated mission in one process.</summary>
internal sealed class RunCommand : Command
{
    private readonly Terminal _terminal;
    private readonly WorldOptions _world = new(required: false);
    private readonly FleetOptions _fleet = new();
    private readonly PlannerOptions _planner;
    private readonly GoalOptions _goal = new();
    private readonly TransportOptions _transport = new();
    private readonly FaultOptions _faults = new();
    private readonly BodyOptions _body = new();
    private readonly HilOptions _hil = new();
    private readonly WatchOptions _watch = new();
    private readonly Option<bool> _timedRun = OptionFactory.Flag(
        "--timed-run", "With --floor and a goal: afterwards, time one robot on the quickest known route to the goal.");

    private readonly Option<bool> _json = OptionFactory.Flag("--json", "Print the result as one JSON object.");
    private readonly Option<string?> _positions =
        OptionFactory.File("--positions", "Write every robot's node, round by round, as JSON Lines.");
    private readonly Option<string?> _poses = OptionFactory.File("--poses", "With --floor: write every robot's true pose as JSON Lines.");
    private readonly Option<string?> _map = OptionFactory.File("--map", "Write the map that the planner learned.");

    public RunCommand(Terminal terminal)
        : base("run", "Explore a world with a planner and emulated robots, in lock-step rounds or, with --floor, in seconds.\n"
            + "Example: bfdn run maze.txt --robots 8 --map learned.txt")
    {
        _terminal = terminal;
        _planner = new PlannerOptions(_body);
        _world.AddTo(this);
        _fleet.AddTo(this);
        _planner.AddTo(this);
        _goal.AddTo(this);
        _transport.AddTo(this);
        _faults.AddTo(this);
        _body.AddTo(this);
        _hil.AddTo(this);
        Options.Add(_timedRun);
        Options.Add(_json);
        Options.Add(_positions);
        Options.Add(_poses);
        Options.Add(_map);
        _watch.AddTo(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        MissionOptions options = _planner.Read(parsed);
        new Conflicts(parsed).Refuse(options);
        StrategyCommand? command = _planner.Program.ReadOne(parsed);
        LoadedWorld loaded = _world.Load(parsed, _terminal);
        var setup = new MissionSetup(loaded.World, _fleet.Robots(parsed))
        {
            Planner = _goal.Apply(parsed, options, loaded),
            TimedRun = parsed.GetValue(_timedRun),
            Capacity = _fleet.Capacity(parsed, loaded.World),
        };
        setup = _body.Apply(parsed, _faults.Apply(parsed, setup));
        string? tracePath = parsed.GetValue(_positions) ?? parsed.GetValue(_poses);
        OutputFile.RefuseOverlap(loaded.Source, _body.SettingsPath(parsed), parsed.GetValue(_map), tracePath, _watch.RecordPath(parsed));
        using var mapFile = OutputFile.Optional(parsed.GetValue(_map));
        using var traceFile = OutputFile.Optional(tracePath);
        await using RunWatch watch = _watch.Open(parsed, _terminal, loaded.Source);
        using StrategyProgram? program = command is null ? null : new StrategyProgram(command, options, cancel);
        setup = setup with { Planner = setup.Planner with { CustomStrategy = program is null ? null : program.NewStrategy } };

        IEmulatedMission mission = null!;
        MissionResult result = await RunMissionAsync(parsed, setup, each => PlayAsync(mission = each, watch, traceFile, cancel), cancel);
        MissionSummary summary = Summariser.Of(mission);
        LearnedMap? map = LearnedMap.Of(mission.Planner, loaded.World);
        mapFile?.WriteText(map!.Write);
        mapFile?.Commit();
        traceFile?.Commit();

        if (parsed.GetValue(_json))
        {
            ResultJson.Write(_terminal.Out, result, summary);
        }
        else
        {
            RunReport.Show(_terminal, loaded.Source, result, summary, map, cancel);
        }

        (long reached, string unit) = mission is FloorMission floor
            ? (Math.Max(0, floor.NowMs - 1) / 1000, "second")
            : (((LockStepMission)mission).Round, "round");
        FaultOptions.NoteUnfired(
            _terminal, setup.Events.Where(fault => fault.Round > reached), $"the mission ended in {unit} {reached:N0}");

        if (!result.Complete && mission is FloorMission { Boxes: [.., var box] } ended)
        {
            var last = Incident.Of(ended.Boxes.Count, box, loaded.World.CellOf(World.Root));
            await _terminal.Error.WriteLineAsync(BlackBoxCsv.Describe(last));
        }

        if (!result.Complete)
        {
            await _terminal.Error.WriteLineAsync($"bfdn: the mission is incomplete: {summary.Problem}.");
        }
        else if (result.TimedRunProblem is { } problem)
        {
            await _terminal.Error.WriteLineAsync($"bfdn: note: {problem}.");
        }

        // For a person at a terminal the page stays until Ctrl+C. A script gets its exit status at once.
        if (_terminal is { OutIsScreen: true, ErrorIsScreen: true })
        {
            await watch.LingerAsync(cancel);
        }

        return result.Complete ? ExitCode.Complete : ExitCode.Incomplete;
    }

    /// <summary>Sets up the mission with whatever carries its messages, and has it played.</summary>
    private async Task<MissionResult> RunMissionAsync(
        ParseResult parsed, MissionSetup setup, Func<IEmulatedMission, Task> play, CancellationToken cancel)
    {
        if (_hil.HasBoards(parsed))
        {
            return await _hil.UseAsync(parsed, _transport.Broker(parsed), setup, _terminal, play, cancel);
        }

        return setup.Floor is null
            ? await _transport.UseAsync(parsed, setup.Robots, transport => Play(new LockStepMission(setup, transport)), cancel)
            : await Play(new FloorMission(setup));

        async Task<MissionResult> Play(IEmulatedMission mission)
        {
            await play(mission);
            return mission.Result!;
        }
    }

    /// <summary>What to do after each step, for --positions or --poses.</summary>
    private static Action Trace(IEmulatedMission mission, OutputFile? file)
    {
        if (file is null)
        {
            return () => { };
        }

        if (mission is not FloorMission floor)
        {
            return new PositionsLog(file, (LockStepMission)mission).AfterRound;
        }

        PosesLog.WriteLine(file, floor);
        return () => PosesLog.WriteLine(file, floor);
    }

    private async Task PlayAsync(IEmulatedMission mission, RunWatch watch, OutputFile? traceFile, CancellationToken cancel)
    {
        Action afterStep = Trace(mission, traceFile);
        await watch.StartAsync(mission);

        // The rounds block while they wait for the broker, so they keep off the pool's threads, which serve it.
        Task play = Task.Factory.StartNew(
            () => watch.Play(mission, afterStep, cancel), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await MissionProgress.ShowAsync(_terminal, mission, play);
    }
}
