using System.Text.Json.Serialization;

namespace Bfdn.Viewer.Summaries;

/// <summary>
/// The one account of a mission. The terminal, --json, the status, the page and the replay all show it, in the words that it
/// gives, and none of them works anything out for itself.
/// </summary>
public sealed record MissionSummary
{
    /// <summary>One of <see cref="Phases"/>.</summary>
    public string Phase { get; init; } = Phases.Running;

    /// <summary>The phase for people, or what the robots are doing while it is running.</summary>
    public string Headline { get; init; } = "";

    /// <summary>Why it is not complete, and what is left. For an emulated mission, null until it has ended.</summary>
    public string? Problem { get; init; }

    /// <summary>Null when nobody need do anything.</summary>
    public NextStep? Next { get; init; }

    public RobotCounts Robots { get; init; } = RobotCounts.None;

    /// <summary>Null among the tags of a served mission, whose planner cannot count them.</summary>
    public long? Moves { get; init; }

    /// <summary>Null unless time is counted in rounds.</summary>
    public long? Rounds { get; init; }

    /// <summary>Null where time is counted in rounds.</summary>
    public double? Seconds { get; init; }

    /// <summary>An emulator's referee gives the account, and not a planner, whose bounds are those of its map so far.</summary>
    public bool Refereed { get; init; }

    /// <summary>In rounds.</summary>
    public long? LowerBound { get; init; }

    /// <summary>The most whole rounds that the paper's theorem allows.</summary>
    public long? Bound { get; init; }

    public string? WhyNoBound { get; init; }

    /// <summary>Null when exploring.</summary>
    public PathSummary? Path { get; init; }

    /// <summary>The latest, or null.</summary>
    public TimedRunSummary? TimedRun { get; init; }

    /// <summary>It changes all the time, so the page shows it only at the end, and a clock until then.</summary>
    [JsonIgnore]
    public SummaryRow TimeRow => Rounds is { } rounds
        ? new("Rounds", $"{rounds:N0} ({Count(Moves ?? 0, "move")}; each robot makes at most one a round)")
        : new("Seconds", $"{Seconds:N1} ({(Refereed ? "from the first robot put down to the last one at rest" : "while it was running")})");

    [JsonIgnore]
    public IEnumerable<SummaryRow> Rows
    {
        get
        {
            if (Path is not null)
            {
                yield return new("Path", $"{Path}");
            }

            if (TimedRun is not null)
            {
                yield return new("Timed run", $"{TimedRun}");
            }

            if (LowerBound is { } lower)
            {
                string unit = Refereed ? "" : " rounds for the map so far";
                yield return new("Lower bound", $"{lower:N0}{unit} (no such fleet can be faster, even with a map)");
                yield return new("Paper's bound", Bound is { } bound
                    ? $"{bound:N0}{unit} (the most that its theorem allows)"
                    : WhyNoBound is null ? "none" : $"none ({WhyNoBound})");
            }
        }
    }

    /// <param name="hasBegun">A robot has joined.</param>
    /// <param name="isNothingLeft">All that remains is for the robots to come home.</param>
    public static string HeadlineOf(string phase, bool hasBegun = true, bool isNothingLeft = false, string? timedRun = null) => phase switch
    {
        Phases.Running when !hasBegun => "Waiting",
        Phases.Running when timedRun is "clearing" or "driving" => "Timed run",
        Phases.Running => isNothingLeft ? "Coming home" : "Exploring",
        _ => phase.Length == 0 ? "" : char.ToUpperInvariant(phase[0]) + phase[1..],
    };

    public static string Count(long number, string noun) => $"{number:N0} {noun}{(number == 1 ? "" : "s")}";
}

public readonly record struct SummaryRow(string Label, string Text);

/// <summary>The best known path to the goal.</summary>
/// <param name="Length">In moves. Null if none is known.</param>
/// <param name="Proven">No path is shorter or, with no length, there is none. A proof that a referee has refuted does not count.</param>
public sealed record PathSummary(int? Length, bool Proven)
{
    public override string ToString() => Length is { } length
        ? $"length {length:N0}, {(Proven ? "proven shortest" : "not proven shortest")}"
        : Proven ? "none: the goal is walled off" : "none yet";
}

/// <param name="State">"clearing", "driving", "arrived" or "abandoned".</param>
/// <param name="Length">Of its own route, which is the quickest known and need not be the shortest. Null in an old recording.</param>
/// <param name="Robot">Null until the route is clear.</param>
/// <param name="Seconds">Null until it has arrived.</param>
public sealed record TimedRunSummary(string State, int? Length, string? Robot, double? Seconds)
{
    /// <summary>In an emulated mission, why the run that was asked for has no time.</summary>
    public string? Problem { get; init; }

    public override string ToString() => this switch
    {
        { Problem: { } problem } => problem,
        { Seconds: { } seconds } =>
            $"{seconds:N2} s to the goal" + (Length is null ? "" : $", by robot {Robot} on a route of length {Length:N0}"),
        { State: "clearing" } => "robots are moving off the route",
        { State: "driving" } => "a robot is driving to the goal",
        _ => State,
    };
}

public static class Phases
{
    public const string Running = "running";
    public const string Paused = "paused";
    public const string Recalled = "recalled";
    public const string Complete = "complete";
    public const string Incomplete = "incomplete";
}
