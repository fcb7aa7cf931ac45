using System.Diagnostics;
using System.Threading.Channels;
using Bfdn.Hosting.Journal;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bfdn.Hosting.Service;

/// <summary>
/// Runs a planner in real time, on one thread: take a batch of messages, decide, commit to the journal, and only then
/// reply. While it runs, touch <see cref="Planner"/> only in <see cref="AfterBatch"/> or <see cref="InvokeAsync"/>.
/// </summary>
public sealed class PlannerHost : IAsyncDisposable
{
    private const int TickMs = 100;

    /// <summary>A longer gap between batches means that this machine slept or stalled, which is no fault of the robots.</summary>
    private const int LongestTickMs = 500;

    /// <summary>
    /// A decision looks at every robot, and a commit costs the same for one as for many. So batches start a millisecond
    /// apart for each so many robots.
    /// </summary>
    private const int RobotsAMillisecond = 200;

    private readonly MissionJournal? _journal;
    private readonly MessageQueue _queue = new();
    private readonly MqttGateway _gateway;
    private readonly HostLog _log;
    private readonly ShutdownPolicy _shutdown;
    private readonly Channel<(Action Run, TaskCompletionSource Done)> _calls = Channel.CreateUnbounded<(Action, TaskCompletionSource)>();
    private readonly List<TaskCompletionSource> _called = [];

    /// <param name="journal">Its mission must have these options; it is replayed here. The caller disposes it.</param>
    public PlannerHost(
        HostSettings settings, MissionOptions options, MissionJournal? journal = null, ILogger? logger = null,
        CancellationToken cancel = default)
    {
        Settings = settings;
        _journal = journal;
        _log = new HostLog(logger ?? NullLogger.Instance, settings.Shown, settings.Time);
        _gateway = new MqttGateway(settings, _queue, Counters, _log.LinkChanged) { Muted = true };
        Planner = new MissionPlanner(options, _gateway);
        journal?.ReplayInto(Planner, cancel);
        _gateway.Muted = false;
        Planner.Journal = entry =>
        {
            journal?.Add(entry);
            _log.Noted(entry);
        };
        Watchdog = new Watchdog(Planner, (long)settings.Silence.TotalMilliseconds, (long)settings.Trip.TotalMilliseconds);
        _shutdown = new ShutdownPolicy(Planner, settings);
    }

    /// <summary>Raised on the planner's thread after each commit, and at least ten times a second. Robots wait while it runs.</summary>
    public event Action? AfterBatch;

    public HostSettings Settings { get; }

    public MissionPlanner Planner { get; }

    public Watchdog Watchdog { get; }

    public HostCounters Counters { get; } = new();

    /// <summary>The watchdog's clock. It stands still while robots cannot be heard.</summary>
    public long NowMs { get; private set; }

    public bool IsConnected => _gateway.IsUp;

    /// <summary>Set if the host stopped because the broker or the first robot never came.</summary>
    public string? Missing => _shutdown.Missing;

    private long ClockMs => (long)Settings.Time.GetElapsedTime(0).TotalMilliseconds;

    /// <summary>Returns when cancelled or, if the settings say so, when the mission has ended.</summary>
    /// <exception cref="InputException">The journal cannot be written, or the broker or another planner refuses this one.</exception>
    public Task RunAsync(CancellationToken stop) =>
        Task.Factory.StartNew(() => Run(stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>
    /// Calls on the planner's thread, and returns once what the call changed is in the journal. Cancelled if the host stops
    /// first.
    /// </summary>
    public async Task<T> InvokeAsync<T>(Func<MissionPlanner, T> call)
    {
        T result = default!;
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        if (!_calls.Writer.TryWrite((() => result = call(Planner), done)))
        {
            done.SetCanceled();
        }

        _queue.Wake();
        await done.Task;
        return result;
    }

    public ValueTask DisposeAsync() => _gateway.DisposeAsync();

    private void Run(CancellationToken stop)
    {
        try
        {
            using ITimer ticks = Settings.Time.CreateTimer(_ => _queue.Wake(), null, TimeSpan.Zero, TimeSpan.FromMilliseconds(TickMs));
            using CancellationTokenRegistration stopping = stop.Register(_queue.Wake);
            _gateway.Start();
            for (long before = ClockMs, checkedAt = before; !stop.IsCancellationRequested;)
            {
                if (before + (Planner.Sessions.Count / RobotsAMillisecond) - ClockMs is > 0 and var restMs)
                {
                    Thread.Sleep((int)restMs);
                }

                List<InboundMessage> messages = _queue.Take();
                _gateway.ThrowIfRefused();
                long now = ClockMs;
                long elapsed = Math.Min(now - before, LongestTickMs);
                NowMs = NowMs + (IsConnected ? elapsed : 0);
                before = now;
                bool tick = now - checkedAt >= TickMs;
                checkedAt = tick ? now : checkedAt;
                RunBatch(messages, tick);
                if (Settings.UntilComplete && _shutdown.IsOver(elapsed, IsConnected))
                {
                    return;
                }
            }
        }
        finally
        {
            _calls.Writer.Complete();
            while (_calls.Reader.TryRead(out (Action Run, TaskCompletionSource Done) call))
            {
                _called.Add(call.Done);
            }

            _called.ForEach(done => done.TrySetCanceled(CancellationToken.None));
        }
    }

    private void RunBatch(List<InboundMessage> messages, bool tick)
    {
        messages.ForEach(Read);

        // Once all is over robots are switched off, and that is no loss.
        if (tick && Planner.Phase != MissionPhase.Complete)
        {
            Watchdog.Check(NowMs);
        }

        for (int left = _calls.Reader.Count; left > 0 && _calls.Reader.TryRead(out (Action Run, TaskCompletionSource Done) call); left--)
        {
            _called.Add(call.Done);
            call.Run();
        }

        while (Planner.NeedsDecision)
        {
            Planner.Decide();
        }

        long start = Stopwatch.GetTimestamp();
        if (_journal?.Commit() == true)
        {
            Counters.Commits = Counters.Commits + 1;
            Counters.CommitTime = Counters.CommitTime + Stopwatch.GetElapsedTime(start);
        }

        _gateway.Publish(Planner.Options.MissionId, Planner.Phase);
        _called.ForEach(done => done.SetResult());
        _called.Clear();
        _log.Review(Planner, Counters);
        AfterBatch?.Invoke();
    }

    private void Read(InboundMessage message)
    {
        string robot = message.Robot;
        Session? known = Planner.Find(message.Robot);
        if (message.Payload is not { } payload)
        {
            WentOffline(known);
            return;
        }

        int joins = known?.Joins ?? 0;
        bool silent = known?.Silent ?? false;
        RequestOutcome outcome = EmulatedFleets.TurnAway(Planner, robot, payload, _gateway)
            ? RequestOutcome.Refused
            : Planner.Receive(robot, payload, payload.Length);
        Watchdog.Heard(robot, outcome, NowMs);
        Counters.Count(outcome);
        if (outcome is RequestOutcome.Malformed or RequestOutcome.Impossible)
        {
            _log.Suspect = robot;
        }
        else if (outcome == RequestOutcome.Refused)
        {
            _log.Refused(robot, _gateway.LastHold);
        }
        else if (outcome == RequestOutcome.Accepted && (known ?? Planner.Find(robot)) is { } session && (silent || session.Joins != joins))
        {
            _log.Heard(session, hasJoined: session.Joins != joins);
        }
    }

    private void WentOffline(Session? session)
    {
        // Away among tags, a robot's radio is off by design.
        if (session is not null && !Planner.Mode.IsOutOfRange(session) && Planner.Phase != MissionPhase.Complete)
        {
            Planner.GiveUpOn(session.Name);
        }
    }
}
