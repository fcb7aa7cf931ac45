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
/// Runs a <see cref="HostLoop"/> in real time, on a thread of its own, between a broker and a journal. While it runs, touch
/// <see cref="Planner"/> only in <see cref="AfterBatch"/> or <see cref="InvokeAsync"/>.
/// </summary>
public sealed class PlannerHost : IAsyncDisposable
{
    /// <summary>
    /// A decision looks at every robot, and a commit costs the same for one as for many. So batches start a millisecond
    /// apart for each so many robots.
    /// </summary>
    private const int RobotsAMillisecond = 200;

    private readonly MessageQueue _queue = new();
    private readonly MqttGateway _gateway;
    private readonly HostLog _log;
    private readonly Channel<Call> _calls = Channel.CreateUnbounded<Call>();

    /// <summary>The calls of the batch in hand.</summary>
    private readonly List<Call> _taken = [];

    private volatile bool _hasLinkFailed;

    /// <param name="journal">Its mission must have these options; it is replayed here. The caller disposes it.</param>
    public PlannerHost(
        HostSettings settings, MissionOptions options, MissionJournal? journal = null, ILogger? logger = null,
        CancellationToken cancel = default)
    {
        Settings = settings;
        Summary = new ServedSummary(this);
        _log = new HostLog(logger ?? NullLogger.Instance, settings.Shown, settings.Time);
        _gateway = new MqttGateway(settings, _queue, Counters, NoteLink);
        Loop = NewLoop(options, journal, cancel);
    }

    /// <summary>Raised on the planner's thread after each commit, and at least ten times a second. Robots wait while it runs.</summary>
    public event Action? AfterBatch;

    /// <summary>Raised on the planner's thread for a last look at a mission that is about to be replaced.</summary>
    public event Action? MissionEnding;

    /// <summary>Raised on the planner's thread when a new mission has replaced the old one, and so a new <see cref="Planner"/>.</summary>
    public event Action? MissionReplaced;

    public HostSettings Settings { get; }

    /// <summary>The owner of the journal. A host with a journal needs it to start a new mission.</summary>
    public IMissionFiles? Files { get; init; }

    /// <summary>What became of the files of the mission before this one; null until a new mission is started.</summary>
    public KeptFiles? Kept { get; private set; }

    public HostLoop Loop { get; private set; }

    public MissionPlanner Planner => Loop.Planner;

    public HostCounters Counters { get; } = new();

    public bool IsConnected => _gateway.IsUp;

    /// <summary>It is not connected, and not because it has only just started.</summary>
    public bool HasLostBroker => !IsConnected && _hasLinkFailed;

    internal ServedSummary Summary { get; }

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
        await CallAsync(() => result = call(Planner), afterCommit: false);
        return result;
    }

    /// <inheritdoc cref="InvokeAsync{T}"/>
    public Task InvokeAsync(Action<MissionPlanner> call) => CallAsync(() => call(Planner), afterCommit: false);

    /// <summary>Replaces the mission with a new one of the same name and options. Robots learn of it when they next ask.</summary>
    /// <param name="check">Sees the old mission as it would be left, and may throw a <see cref="RefusedException"/>.</param>
    public Task StartNewMissionAsync(Action<MissionPlanner>? check = null) => CallAsync(
        () =>
        {
            check?.Invoke(Planner);
            MissionEnding?.Invoke();
            StoredMission following = new StoredMission(Settings.Mission, Planner.Options).WithNewId();
            List<JournalEntry> handOver = Planner.HandOver();
            Kept = Files?.Replace(Planner, following, handOver) ?? new KeptFiles();
            Loop = NewLoop(following.Options, Files?.Journal, CancellationToken.None);
            if (Files?.Journal is null)
            {
                Planner.Replay(handOver);
            }

            Planner.SkipRollCall();
            _log.NewMission(Kept);
            MissionReplaced?.Invoke();
        },
        afterCommit: true);

    public ValueTask DisposeAsync() => _gateway.DisposeAsync();

    private HostLoop NewLoop(MissionOptions options, MissionJournal? journal, CancellationToken cancel)
    {
        var loop = new HostLoop(options, Settings, _gateway, journal is null ? null : new MeteredJournal(journal, Counters, cancel))
        {
            TurnAway = message => EmulatedFleets.TurnAway(Planner, message.Robot, message.Payload, _gateway),
        };
        loop.KeepTime();
        loop.Planner.Journal += _log.Noted;
        loop.Planner.Noticed += _log.Noticed;
        loop.Planner.Boxes.Arrived += _log.BoxArrived;
        loop.Planner.Boxes.Full += _log.BoxesDropped;
        loop.Received += Report;
        loop.HealthReported += _log.HealthReported;
        return loop;
    }

    private void NoteLink(string? problem)
    {
        _hasLinkFailed = problem is not null;
        _log.LinkChanged(problem);
    }

    private Task CallAsync(Action run, bool afterCommit)
    {
        var call = new Call(run, afterCommit);
        if (!_calls.Writer.TryWrite(call))
        {
            call.Done.SetCanceled();
        }

        _queue.Wake();
        return call.Done.Task;
    }

    private void Run(CancellationToken stop)
    {
        try
        {
            using ITimer ticks =
                Settings.Time.CreateTimer(_ => _queue.Wake(), null, TimeSpan.Zero, TimeSpan.FromMilliseconds(HostLoop.TickMs));
            using CancellationTokenRegistration stopping = stop.Register(_queue.Wake);
            _gateway.Start();
            long steppedAt = ClockMs;
            while (!stop.IsCancellationRequested && !Loop.IsOver)
            {
                if (steppedAt + (Planner.Sessions.Count / RobotsAMillisecond) - ClockMs is > 0 and var restMs)
                {
                    Thread.Sleep((int)restMs);
                }

                List<InboundMessage> messages = _queue.Take();
                _gateway.ThrowIfRefused();
                steppedAt = ClockMs;
                Loop.EpochMs = Settings.Time.GetUtcNow().ToUnixTimeMilliseconds() - steppedAt;
                TakeCalls();
                Loop.Step(messages, steppedAt, IsConnected, _ => RunCalls(afterCommit: false));
                RunCalls(afterCommit: true);
                _taken.ForEach(call => call.Done.TrySetResult());
                _taken.Clear();
                _log.Review(Planner, Counters);
                AfterBatch?.Invoke();
            }
        }
        finally
        {
            _calls.Writer.Complete();
            TakeCalls();
            _taken.ForEach(call => call.Done.TrySetCanceled(CancellationToken.None));
        }
    }

    private void TakeCalls()
    {
        for (int left = _calls.Reader.Count; left > 0 && _calls.Reader.TryRead(out Call? call); left--)
        {
            _taken.Add(call);
        }
    }

    private void RunCalls(bool afterCommit)
    {
        foreach (Call call in _taken.Where(call => call.AfterCommit == afterCommit))
        {
            try
            {
                call.Run();
            }
            catch (RefusedException refusal)
            {
                call.Done.SetException(refusal);
            }
        }
    }

    private void Report(Receipt receipt)
    {
        Counters.Count(receipt.Outcome);
        if (receipt.Outcome is RequestOutcome.Malformed or RequestOutcome.Impossible)
        {
            _log.Suspect = receipt.Robot;
        }
        else if (receipt.Outcome == RequestOutcome.Refused)
        {
            _log.Refused(receipt.Robot, _gateway.LastHold);
        }
        else if (receipt.Joined || receipt.Returned)
        {
            _log.Heard(Planner.Find(receipt.Robot)!, receipt.Joined);
        }

        if ((receipt.Joined || receipt.Outcome == RequestOutcome.Refused) && Planner.Phase == MissionPhase.Complete)
        {
            _log.CameLate(receipt.Robot);
        }
    }

    /// <param name="AfterCommit">It runs between two steps, when the journal has everything.</param>
    private sealed record Call(Action Run, bool AfterCommit)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
