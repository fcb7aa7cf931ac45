using System.Diagnostics;
using System.Threading.Channels;
using Bfdn.Planner.Journal;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bfdn.Planner.Hosting;

/// <summary>
/// Runs a planner in real time, on one thread: take a batch of messages, decide, commit to the journal, and only then
/// reply. While it runs, touch <see cref="Planner"/> only in <see cref="AfterBatch"/> or <see cref="InvokeAsync"/>.
/// </summary>
internal sealed class PlannerHost : IAsyncDisposable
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
    private readonly Inbox _inbox = new();
    private readonly Switchboard _switchboard;
    private readonly HostLog _log;
    private readonly Curfew _curfew;
    private readonly Channel<(Action Run, TaskCompletionSource Done)> _calls = Channel.CreateUnbounded<(Action, TaskCompletionSource)>();
    private readonly List<TaskCompletionSource> _called = [];

    /// <param name="journal">Its mission must have these options; it is replayed here. The caller disposes it.</param>
    public PlannerHost(
        HostSettings settings, MissionOptions options, MissionJournal? journal = null, ILogger? logger = null,
        CancellationToken cancel = default)
    {
        (Settings, _journal, _log) = (settings, journal, new HostLog(logger ?? NullLogger.Instance, settings.Shown));
        _switchboard = new Switchboard(settings, _inbox, Tally, _log.LinkChanged) { Muted = true };
        Planner = new MissionPlanner(options, _switchboard);
        journal?.ReplayInto(Planner, cancel);
        _switchboard.Muted = false;
        Planner.Journal = entry =>
        {
            journal?.Add(entry);
            _log.Noted(entry);
        };
        Watchdog = new Watchdog(Planner, (long)settings.Silence.TotalMilliseconds, (long)settings.Trip.TotalMilliseconds);
        _curfew = new Curfew(Planner, settings);
    }

    /// <summary>Raised on the planner's thread after each commit, and at least ten times a second. Robots wait while it runs.</summary>
    public event Action? AfterBatch;

    public HostSettings Settings { get; }

    public MissionPlanner Planner { get; }

    public Watchdog Watchdog { get; }

    public Tally Tally { get; } = new();

    /// <summary>The watchdog's clock. It stands still while robots cannot be heard.</summary>
    public long NowMs { get; private set; }

    public bool IsConnected => _switchboard.IsUp;

    /// <summary>Set if the host stopped because the broker or the first robot never came.</summary>
    public string? Missing => _curfew.Missing;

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

        _inbox.Wake();
        await done.Task;
        return result;
    }

    public ValueTask DisposeAsync() => _switchboard.DisposeAsync();

    private void Run(CancellationToken stop)
    {
        try
        {
            _switchboard.Start();
            for (long before = Environment.TickCount64, checkedAt = before; !stop.IsCancellationRequested;)
            {
                if (before + (Planner.Sessions.Count / RobotsAMillisecond) - Environment.TickCount64 is > 0 and var restMs)
                {
                    Thread.Sleep((int)restMs);
                }

                List<Letter> letters = _inbox.Take(TickMs);
                _switchboard.ThrowIfRefused();
                long now = Environment.TickCount64;
                long elapsed = Math.Min(now - before, LongestTickMs);
                (NowMs, before) = (NowMs + (IsConnected ? elapsed : 0), now);
                bool tick = now - checkedAt >= TickMs;
                checkedAt = tick ? now : checkedAt;
                RunBatch(letters, tick);
                if (Settings.UntilComplete && _curfew.IsOver(elapsed, IsConnected))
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

    private void RunBatch(List<Letter> letters, bool tick)
    {
        letters.ForEach(Read);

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

        while (Planner.HasNews)
        {
            Planner.Decide();
        }

        long start = Stopwatch.GetTimestamp();
        if (_journal?.Commit() == true)
        {
            (Tally.Commits, Tally.CommitTime) = (Tally.Commits + 1, Tally.CommitTime + Stopwatch.GetElapsedTime(start));
        }

        _switchboard.Publish(Planner.Options.MissionId, Planner.Phase);
        _called.ForEach(done => done.SetResult());
        _called.Clear();
        _log.Review(Planner, Tally);
        AfterBatch?.Invoke();
    }

    private void Read(Letter letter)
    {
        (string robot, Session? known) = (letter.Robot, Planner.Find(letter.Robot));
        if (letter.Payload is not { } payload)
        {
            WentOffline(known);
            return;
        }

        (int joins, bool silent) = (known?.Joins ?? 0, known?.Silent ?? false);
        Verdict verdict = EmulatedFleets.TurnAway(Planner, robot, payload, _switchboard)
            ? Verdict.Refused
            : Planner.Receive(robot, payload, payload.Length);
        Watchdog.Heard(robot, verdict, NowMs);
        Tally.Count(verdict);
        if (verdict is Verdict.Malformed or Verdict.Impossible)
        {
            _log.Suspect = robot;
        }
        else if (verdict == Verdict.Refused)
        {
            _log.Refused(robot, _switchboard.LastHold);
        }
        else if (verdict == Verdict.Accepted && (known ?? Planner.Find(robot)) is { } session && (silent || session.Joins != joins))
        {
            Action<string> say =
                session.Standing == Standing.Stranded ? _log.Stranded : session.Joins != joins ? _log.Joined : _log.Returned;
            say(robot);
        }
    }

    private void WentOffline(Session? session)
    {
        // Away among tags, a robot's radio is off by design.
        if (session is not null && !(Planner.Options.UsesTags && session.Standing == Standing.Moving)
            && Planner.Phase != MissionPhase.Complete)
        {
            Planner.GiveUpOn(session.Name);
        }
    }
}
