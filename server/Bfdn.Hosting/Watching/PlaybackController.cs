using System.Diagnostics;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Hosting.Watching;

/// <summary>
/// Decides when a watched mission plays its next round. A pause plays no rounds at all, so watching never changes a
/// result. Any thread may give orders; they are carried out on the mission's, between two rounds.
/// </summary>
/// <param name="speed">Rounds, or seconds on a floor, for each second; 0 is as fast as it goes.</param>
public sealed class PlaybackController(int speed, bool paused)
{
    public const int TopSpeed = 100_000;

    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(500);

    /// <summary>Rounds that are overdue by more than this are not made up for.</summary>
    private static readonly TimeSpan MostBehind = TimeSpan.FromMilliseconds(50);

    private readonly Queue<Action<IEmulatedMission>> _orders = new();
    private readonly Queue<Task> _questions = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _due;
    private bool _isOver;
    private int _stepsOwed;

    public void Pause() => Order(_ => paused = true);

    /// <summary>Plays a round. On a floor that is a second, for one of its steps moves a robot too little to see.</summary>
    public void Step() => Order(mission => (paused, _stepsOwed) = (true, mission is FloorMission ? 1000 / FloorMission.StepMs : 1));

    public void SetSpeed(int roundsASecond) => Order(_ => (speed, _due) = (roundsASecond, _clock.Elapsed));

    public void Resume() => Order(mission =>
    {
        paused = false;
        if (mission.Planner.Recalled)
        {
            mission.Intervene(EventKind.Resume);
        }
    });

    public void Recall() => Order(mission =>
    {
        paused = false;
        mission.Intervene(EventKind.Recall);
    });

    public void CarryBack(int robot) => Order(mission => mission.Intervene(EventKind.CarryBack, robot));

    /// <summary>Reads the mission between two rounds, or at once if it is over.</summary>
    public Task<T> AskAsync<T>(Func<T> read)
    {
        var answer = new Task<T>(read, TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_orders)
        {
            _questions.Enqueue(answer);
            Monitor.Pulse(_orders);
            AnswerQuestions(onlyIfOver: true);
        }

        return answer;
    }

    /// <summary>No round follows, so any thread may read the mission.</summary>
    public void Finish()
    {
        lock (_orders)
        {
            _isOver = true;
            AnswerQuestions(onlyIfOver: false);
        }
    }

    /// <summary>Waits a little, and returns whether a round is to be played now.</summary>
    public bool NextRoundIsDue(IEmulatedMission mission)
    {
        lock (_orders)
        {
            TimeSpan wait = paused || IsParked(mission) ? Heartbeat : _due - _clock.Elapsed;
            if (_orders.Count + _questions.Count + _stepsOwed == 0 && wait > TimeSpan.Zero)
            {
                Monitor.Wait(_orders, (int)Math.Ceiling(Math.Min(wait.TotalMilliseconds, Heartbeat.TotalMilliseconds)));
            }

            AnswerQuestions(onlyIfOver: false);

            // One order at a time, so that two steps are two rounds.
            if (_stepsOwed == 0 && _orders.TryDequeue(out Action<IEmulatedMission>? order))
            {
                order(mission);
            }
        }

        bool stepping = _stepsOwed > 0;
        _stepsOwed -= stepping ? 1 : 0;
        if (IsParked(mission) || !(stepping || (!paused && _clock.Elapsed >= _due)))
        {
            return false;
        }

        _due = (_clock.Elapsed - _due > MostBehind || stepping ? _clock.Elapsed : _due)
            + TimeSpan.FromSeconds(speed == 0 ? 0 : (mission is FloorMission ? FloorMission.StepMs / 1000.0 : 1) / speed);
        return true;
    }

    /// <summary>A moment as the page should have it, with the state of the controls.</summary>
    public Snapshot Annotate(Snapshot snapshot) =>
        paused && !snapshot.End
            ? snapshot with { Speed = speed, Phase = Phases.Paused, Headline = MissionSummary.HeadlineOf(Phases.Paused) }
            : snapshot with { Speed = speed };

    /// <summary>A recalled fleet that is home has no use for rounds, unless it has only to hear that all is done.</summary>
    private static bool IsParked(IEmulatedMission mission) =>
        mission is LockStepMission && mission.Planner.Recalled && mission.Referee.AllLiveHome
        && !((mission.Referee.IsComplete || mission.Setup.Planner.Goal is not null) && mission.Planner.Explored);

    private void AnswerQuestions(bool onlyIfOver)
    {
        while ((_isOver || !onlyIfOver) && _questions.TryDequeue(out Task? question))
        {
            question.RunSynchronously(TaskScheduler.Default);
        }
    }

    private void Order(Action<IEmulatedMission> order)
    {
        lock (_orders)
        {
            _orders.Enqueue(order);
            Monitor.Pulse(_orders);
        }
    }
}
