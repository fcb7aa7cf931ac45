using System.Threading.Channels;
using Bfdn.Hosting.Journal;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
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
    private readonly Channel<(Action Run, TaskCompletionSource Done)> _calls = Channel.CreateUnbounded<(Action, TaskCompletionSource)>();
    private readonly List<TaskCompletionSource> _called = [];

    /// <param name="journal">Its mission must have these options; it is replayed here. The caller disposes it.</param>
    public PlannerHost(
        HostSettings settings, MissionOptions options, MissionJournal? journal = null, ILogger? logger = null,
        CancellationToken cancel = default)
    {
        Settings = settings;
        _log = new HostLog(logger ?? NullLogger.Instance, settings.Shown, settings.Time);
        _gateway = new MqttGateway(settings, _queue, Counters, _log.LinkChanged);
        Loop = new HostLoop(options, settings, _gateway, journal is null ? null : new MeteredJournal(journal, Counters, cancel))
        {
            TurnAway = message => EmulatedFleets.TurnAway(Planner, message.Robot, message.Payload, _gateway),
        };
        Loop.Noted += _log.Noted;
        Loop.Received += Report;
    }

    /// <summary>Raised on the planner's thread after each commit, and at least ten times a second. Robots wait while it runs.</summary>
    public event Action? AfterBatch;

    public HostSettings Settings { get; }

    public HostLoop Loop { get; }

    public MissionPlanner Planner => Loop.Planner;

    public HostCounters Counters { get; } = new();

    public bool IsConnected => _gateway.IsUp;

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
                Loop.Step(messages, steppedAt, IsConnected, _ => RunCalls());
                _called.ForEach(done => done.SetResult());
                _called.Clear();
                _log.Review(Planner, Counters);
                AfterBatch?.Invoke();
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

    private void RunCalls()
    {
        for (int left = _calls.Reader.Count; left > 0 && _calls.Reader.TryRead(out (Action Run, TaskCompletionSource Done) call); left--)
        {
            _called.Add(call.Done);
            call.Run();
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
    }
}
