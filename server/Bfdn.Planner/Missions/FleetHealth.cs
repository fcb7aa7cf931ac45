using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>
/// Keeps the robots' health reports, across restarts and from one mission to the next. Only a report with news goes into the
/// journal, so after a restart the measured figures are old for a few seconds.
/// </summary>
internal sealed class FleetHealth(SessionTable sessions, FactLog facts)
{
    /// <summary>The last of each robot, with its texts filled in. A robot of the last mission may not have joined yet.</summary>
    private readonly Dictionary<string, HealthReport> _reports = [];

    /// <summary>The robots whose batteries are low.</summary>
    public List<Session> Flat { get; } = [];

    /// <summary>What the next mission is told.</summary>
    public IEnumerable<JournalEntry> Entries =>
        _reports.Select(known => new JournalEntry(EntryKind.Health, known.Key, BytesOf(known.Value)));

    /// <summary>Whether a robot may be sent into the maze. One that can report must have done so.</summary>
    public static bool IsFit(Session session) =>
        session.Health is { } health ? !health.LowBattery && !health.Testing : !session.Has(RobotFeatures.Maintenance);

    /// <param name="report">It is kept.</param>
    public void Take(string robot, HealthReport report)
    {
        // Most reports leave the texts out. An earlier one still holds unless its number has changed.
        HealthReport? before = _reports.GetValueOrDefault(robot) is { } last && last.BootId == report.BootId ? last : null;
        report.LastFault ??= before?.FaultNumber == report.FaultNumber ? before.LastFault : null;
        report.Outcome ??= before?.Outcomes == report.Outcomes ? before.Outcome : null;
        _reports[robot] = report;
        if (before is null || News(before) != News(report))
        {
            facts.Note(EntryKind.Health, robot, BytesOf(report));
        }

        if (sessions.Find(robot) is { } session)
        {
            Refresh(session);
        }
    }

    /// <summary>Gives a robot the report of its present boot, if there is one.</summary>
    public void Refresh(Session session)
    {
        session.Health = _reports.GetValueOrDefault(session.Name) is { } report && report.BootId == session.BootId
            ? RobotHealth.Of(report)
            : null;
        Flat.Remove(session);
        if (session.HasLowBattery)
        {
            Flat.Add(session);
        }
    }

    private static (bool, bool, int, int, string?, string?) News(HealthReport report) =>
        (report.LowBattery, report.Testing, report.FaultNumber, report.Outcomes, report.LastFault, report.Outcome);

    private static byte[] BytesOf(HealthReport report)
    {
        byte[] bytes = new byte[HealthReport.MaxSize];
        return bytes[..report.Write(bytes)];
    }
}
