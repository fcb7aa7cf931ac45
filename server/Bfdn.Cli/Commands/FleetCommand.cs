using System.CommandLine;
using Bfdn.Cli.Options;
using Bfdn.Cli.Reports;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Fleets;
using Bfdn.Planner;
using Bfdn.Worlds;
using Microsoft.Extensions.Logging;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn fleet: emulated robots that join a planner in real time.</summary>
internal sealed class FleetCommand : Command
{
    private readonly Terminal _terminal;
    private readonly WorldOptions _world = new(required: true);
    private readonly BrokerOptions _broker = new("The planner's broker.", required: true);
    private readonly Option<string> _mission = BrokerOptions.Mission();
    private readonly FleetOptions _fleet = new();
    private readonly Option<int> _stepMs =
        OptionFactory.Whole("--step-ms", "How long a move takes. Each robot counts a round for each of its moves.", 0, 60_000, 50, "MS");
    private readonly BodyOptions _body = new();
    private readonly Option<double?> _speed = OptionFactory.OptionalNumber(
        "--speed", "With --floor: emulated seconds for each second. Default: 1.", 0.1, 1000, "X");

    private readonly Option<bool> _waitAtInvitation = OptionFactory.Flag(
        "--wait-at-invitation", "With --floor: an invited robot is put down only when you say so, on the page or with 'carried-back'.");

    private readonly FaultOptions _faults = new();
    private readonly Option<int> _seed =
        OptionFactory.Whole("--seed", "Seeds the faults. Timing still differs from run to run.", int.MinValue, int.MaxValue, 0);
    private readonly Option<int> _wait = HostOptions.Wait("How long to go on calling when no planner answers.");
    private readonly Option<bool> _stay = OptionFactory.Flag(
        "--stay", "Stay after the mission has ended, for 'timed-run', 'look-again' or 'new-mission', until the planner stops.");

    private readonly LogOptions _log = new();
    private readonly Option<bool> _json = OptionFactory.Flag("--json", "Print the result as one JSON object.");

    public FleetCommand(Terminal terminal)
        : base("fleet", "Run emulated robots in real time, for the planner of 'bfdn serve'.\n"
            + "Example: bfdn fleet maze.txt --broker mqtt://127.0.0.1:1883 --robots 8")
    {
        _terminal = terminal;
        _world.AddTo(this);
        _broker.AddTo(this);
        Options.Add(_mission);
        _fleet.AddTo(this);
        Options.Add(_stepMs);
        _body.AddFloorTo(this);
        Options.Add(_speed);
        Options.Add(_waitAtInvitation);
        _faults.AddTo(this);
        Options.Add(_seed);
        Options.Add(_wait);
        Options.Add(_stay);
        _log.AddTo(this);
        Options.Add(_json);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        bool onFloor = _body.IsFloor(parsed);
        new Conflicts(parsed).RefuseIdle(new MissionOptions());
        var settings = new FleetSettings(_broker.Read(parsed)!, parsed.GetRequiredValue(_mission))
        {
            StepMs = onFloor ? 0 : parsed.GetValue(_stepMs),
            Speed = parsed.GetValue(_speed) ?? 1,
            WaitsAtInvitation = parsed.GetValue(_waitAtInvitation),
            Wait = TimeSpan.FromSeconds(parsed.GetValue(_wait)),
            Stay = parsed.GetValue(_stay),
        };
        World world = _world.Load(parsed, _terminal).World;
        MissionSetup setup = _faults.Apply(parsed, new MissionSetup(world, _fleet.Robots(parsed))
        {
            Capacity = _fleet.Capacity(parsed, world),
            Planner = new MissionOptions { Seed = parsed.GetValue(_seed), Depot = onFloor ? DepotRule.Cell : DepotRule.Unlimited },
        });
        setup = _body.Apply(parsed, setup);

        FleetResult result;
        using (ILoggerFactory logs = _log.Open(parsed))
        {
            result = await RunFleetAsync(setup, settings, logs.CreateLogger("bfdn"), stop);
        }

        if (parsed.GetValue(_json))
        {
            ResultJson.Write(_terminal.Out, setup, result);
        }
        else
        {
            await _terminal.Out.WriteLineAsync($"{(result.Complete ? "Complete" : "Incomplete")}: "
                + $"this fleet visited {result.Visited:N0} of {world.NodeCount:N0} nodes in {result.Moves:N0} moves."
                + (result.Driving is { } driving
                    ? $" It took {result.Seconds:N1} emulated seconds, and came within {driving.LeastClearanceMm:0.0} mm of a wall or "
                        + $"a robot, with {driving.Geometry}."
                    : ""));
        }

        FaultOptions.NoteUnfired(_terminal, result.Unfired, "the fleet had stopped by then");
        if (!result.Complete)
        {
            await _terminal.Error.WriteLineAsync($"bfdn: the mission is incomplete: {result.Problem}.");
        }

        return result.Complete ? ExitCode.Complete : ExitCode.Incomplete;
    }

    private static async Task<FleetResult> RunFleetAsync(MissionSetup setup, FleetSettings settings, ILogger log, CancellationToken stop)
    {
        if (setup.Floor is not null)
        {
            await using var floor = new RealTimeFloor(setup, settings, log);
            return await floor.RunAsync(stop);
        }

        await using var fleet = new RealTimeFleet(setup, settings, log);
        return await fleet.RunAsync(stop);
    }
}
