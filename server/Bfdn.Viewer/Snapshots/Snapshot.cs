using Bfdn.Emulator.Incidents;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Viewer.Snapshots;

/// <summary>
/// A mission at one time. It never changes, so any thread may read it without a lock, and it shares its map with the
/// snapshots before it, so it costs little. A frame is the difference between two snapshots.
/// </summary>
public sealed record Snapshot
{
    public static Snapshot Empty { get; } = new();

    /// <summary>In rounds or in milliseconds, as the <see cref="RecordingHeader"/> says.</summary>
    public long Time { get; init; }

    /// <summary>One of <see cref="Phases"/>.</summary>
    public string Phase { get; init; } = Phases.Running;

    /// <summary>Why the mission is incomplete.</summary>
    public string Problem { get; init; } = "";

    /// <summary>The latest disagreements about walls, one a line, oldest first, and the corrections last.</summary>
    public string Disagreements { get; init; } = "";

    /// <summary>The x, y and side of each of the <see cref="Disagreements"/>, one after another.</summary>
    public int[] Disputed { get; init; } = [];

    /// <summary>How many disagreements of each kind there have been, in words.</summary>
    public string WallCounts { get; init; } = "";

    /// <summary>The program stopped in good order, and nothing follows.</summary>
    public bool End { get; init; }

    public long Visited { get; init; }

    public long Moves { get; init; }

    public long? WorkingDepth { get; init; }

    /// <summary>In rounds. Without an emulator, both bounds are those of the map so far.</summary>
    public long? LowerBound { get; init; }

    public long? Bound { get; init; }

    /// <summary>Rounds, or seconds on a floor, for each second of a watched run; 0 is as fast as it goes.</summary>
    public long? Speed { get; init; }

    public MapView Map { get; init; } = MapView.Empty;

    /// <summary>The nodes that robots are being sent to.</summary>
    public int[] Anchors { get; init; } = [];

    /// <summary>In a goal mission, the nodes of the best known path, from the root.</summary>
    public int[] Path { get; init; } = [];

    /// <summary>No path is shorter than <see cref="Path"/> or, if that is empty, there is none.</summary>
    public bool Proven { get; init; }

    /// <summary>"clearing", "driving", "arrived" or "abandoned"; empty before any timed run.</summary>
    public string TimedRun { get; init; } = "";

    /// <summary>The time of a timed run, once it is known.</summary>
    public long? TimedRunMs { get; init; }

    /// <summary>The nodes of the timed run's route.</summary>
    public int[] Route { get; init; } = [];

    /// <summary>The mission's own time, where that is not <see cref="Time"/>.</summary>
    public long? TimeMs { get; init; }

    /// <summary>This and the next three are the words of the <see cref="MissionSummary"/>. Older recordings have none.</summary>
    public string Headline { get; init; } = "";

    public string Census { get; init; } = "";

    public SummaryRow[] Rows { get; init; } = [];

    /// <summary>For the live page alone: a recording keeps none.</summary>
    public NextStep? Next { get; init; }

    /// <summary>All of the mission's so far.</summary>
    public Incident[] Incidents { get; init; } = [];

    public RobotView[] Robots { get; init; } = [];

    /// <summary>This snapshot, with all that the summary says.</summary>
    public Snapshot With(MissionSummary summary)
    {
        bool isOver = summary.Phase is Phases.Complete or Phases.Incomplete;
        return this with
        {
            Phase = summary.Phase,
            Problem = summary.Phase == Phases.Incomplete ? summary.Problem ?? "" : "",
            Headline = summary.Headline,
            Census = $"{summary.Robots}",
            Rows = isOver ? [summary.TimeRow, .. summary.Rows] : [.. summary.Rows],
            Next = summary.Next,

            // Whole seconds, so that the clock alone does not make a frame of every look.
            TimeMs = summary.Seconds is { } seconds && (isOver || !summary.Refereed) ? 1000 * (long)seconds : null,
            LowerBound = summary.LowerBound,
            Bound = summary.Bound,
            Proven = summary.Path?.Proven ?? false,
            TimedRun = summary.TimedRun?.State ?? "",
            TimedRunMs = summary.TimedRun?.Seconds is { } run ? (long)Math.Round(run * 1000) : null,
        };
    }

    /// <summary>This snapshot as the last of its program.</summary>
    public Snapshot AsLast() =>
        this with { End = true, Next = null, Headline = Phase is Phases.Complete or Phases.Incomplete ? Headline : "Stopped" };
}
