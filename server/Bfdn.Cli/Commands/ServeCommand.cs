using System.CommandLine;
using Bfdn.Cli.Options;
using Bfdn.Cli.Reports;
using Bfdn.Emulator;
using Bfdn.Hosting.Http;
using Bfdn.Hosting.Journal;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Programs;
using Bfdn.Hosting.Service;
using Bfdn.Hosting.Watching;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Microsoft.Extensions.Logging;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn serve: the planner on its own, in real time.</summary>
internal sealed class ServeCommand : Command
{
    private readonly Terminal _terminal;
    private readonly BrokerOptions _broker = new("Use this broker in place of an embedded one.");
    private readonly ListenOptions _listen = new();
    private readonly StateOptions _state = new();
    private readonly HostOptions _host = new();
    private readonly HttpOptions _http = new();
    private readonly LogOptions _log = new();
    private readonly Option<bool> _json = OptionFactory.Flag("--json", "Print the result as one JSON object.");
    private readonly Option<string?> _map =
        OptionFactory.File("--map", "Write the learned map when the mission is complete, or else on stopping.");
    private readonly Option<string?> _record = WatchOptions.RecordOption();

    public ServeCommand(Terminal terminal)
        : base("serve", "Run the planner for robots that reach it over MQTT.\n"
            + "Example: bfdn serve --state mission.db --until-complete --map learned.txt")
    {
        _terminal = terminal;
        _state.AddTo(this);
        _broker.AddTo(this);
        _listen.AddTo(this);
        _host.AddTo(this);
        _http.AddTo(this);
        _log.AddTo(this);
        Options.Add(_json);
        Options.Add(_map);
        Options.Add(_record);
        SetAction(RunAsync);
    }

    /// <summary>Returns how a strategy program failed, if it did. The batch in hand is then neither stored nor answered.</summary>
    private static async Task<StrategyException?> RunHostAsync(PlannerHost host, CancellationToken stop)
    {
        try
        {
            await host.RunAsync(stop);
        }
        catch (StrategyException failure)
        {
            return failure;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // It was told to stop while it waited for the program.
        }

        return null;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        (MissionStatus status, MissionPlanner planner, bool untilComplete) = await ServeAsync(parsed, stop);
        if (parsed.GetValue(_json))
        {
            StatusReport.WriteJson(_terminal.Out, status);
        }
        else
        {
            MapReport.Show(_terminal, LearnedMap.Of(planner, null));
            StatusReport.ShowLast(_terminal, status);
        }

        if (untilComplete && status.LateRobot is { } late)
        {
            await _terminal.Error.WriteLineAsync(
                $"bfdn: robot {late} came to a mission that was complete before this planner started, and may be in another maze. "
                    + "Name another --state to start a new mission.");
            return ExitCode.Incomplete;
        }

        // A service that is told to stop has not failed.
        return status.Complete || !untilComplete ? ExitCode.Complete : ExitCode.Incomplete;
    }

    private async Task<(MissionStatus, MissionPlanner, bool UntilComplete)> ServeAsync(ParseResult parsed, CancellationToken stop)
    {
        string? statePath = _state.Path(parsed);
        string? mapPath = parsed.GetValue(_map);
        BrokerAddress? outside = _broker.Read(parsed);
        ListenerSettings? listener = _listen.Read(parsed, embedded: outside is null);
        HttpSettings httpSettings = _http.Read(parsed);
        StrategyCommand? command = _state.Program.ReadOne(parsed);

        // Flags that conflict are refused before a journal is made. Beside one that exists, its options fill in the rest.
        StoredMission? described = File.Exists(statePath) ? null : _state.NewMission(parsed);
        using var files = new MissionFiles(statePath, parsed.GetValue(_record), mapPath);
        MissionJournal? journal = files.Journal;
        StoredMission mission = journal?.Mission ?? described ?? _state.NewMission(parsed);
        bool resumed = journal?.Mission is not null;
        if (resumed)
        {
            _state.RefuseContradictions(parsed, mission);
            new Conflicts(parsed).RefuseIdle(mission.Options);
        }

        using ILoggerFactory logs = _log.Open(parsed);
        ILogger logger = logs.CreateLogger("bfdn");
        await using EmbeddedBroker? embedded = listener is null ? null : await EmbeddedBroker.StartAsync(listener);
        await using var http = new HttpHost(httpSettings, logs);
        using StrategyProgram? program = command is null ? null : new StrategyProgram(command, mission.Options, stop);
        MissionOptions options = mission.Options with { CustomStrategy = program is null ? null : program.NewStrategy };
        if (!resumed)
        {
            journal?.Begin(mission);
        }

        HostSettings settings =
            _host.Apply(parsed, new HostSettings(outside ?? embedded!.Address, mission.Name) { ListenAddress = embedded?.ListenAddress });
        await using var host = new PlannerHost(settings, options, journal, logger, stop) { Files = files };
        ServeLog.Started(logger, host, statePath, journal?.Loss ?? JournalLoss.None, resumed, embedded);
        OperatorRoutes.Map(http.Routes, host, embedded);
        await using var watch = new ServeWatch(host, http, logger);
        await http.StartAsync();
        watch.Start(files.Recorder, PageRoutes.Address(http, httpSettings));

        if (!settings.UntilComplete)
        {
            host.AfterBatch += () => files.SaveMapOnCompletion(host.Planner);
        }

        StrategyException? failure = await RunHostAsync(host, stop);
        watch.Finish();
        files.SaveMap(host.Planner);
        if (failure is not null)
        {
            string advice =
                statePath is null ? "Without --state the mission is not kept" : $"Serve {statePath} again to resume the mission";
            throw new StrategyException($"{failure.Message}. The robots get no more moves. {advice}");
        }

        var status = MissionStatus.Of(host);
        ServeLog.Stopped(logger, status);
        return (status, host.Planner, settings.UntilComplete);
    }
}
