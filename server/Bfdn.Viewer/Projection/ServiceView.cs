using Bfdn.Emulator.Incidents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Viewer.Projection;

/// <summary>A served mission, of which nothing is known but what the planner has heard and said.</summary>
public sealed class ServiceView(MissionPlanner planner)
{
    /// <summary>A robot speaks every second, so less than this is not worth a frame.</summary>
    private const long QuietMs = 3000;

    private readonly PlannerView _planner = new(planner);
    private readonly IncidentLog _incidents = new(root: default);
    private RobotView[] _robots = [];

    public RecordingHeader Header(string title) => _planner.Header(title);

    /// <param name="silentMs">How long since a robot was heard.</param>
    public Snapshot Look(long timeMs, Func<Session, long> silentMs, MissionSummary summary)
    {
        // Once all is over robots are switched off, and that is no news.
        bool over = planner.HasEnded;
        _planner.Refresh();
        _robots = [.. planner.Sessions.Select(session => Robot(session) with { Quiet = over ? 0 : Seconds(silentMs(session)) })];
        return _planner.Mission(timeMs, _robots, summary);
    }

    /// <param name="startedAt">The clock at time 0, in milliseconds since 1970.</param>
    /// <param name="wait">Otherwise a black box shows once it has been diagnosed.</param>
    public Incident[] Incidents(long startedAt, bool wait)
    {
        foreach (StoredBox box in planner.Boxes.Stored.Skip(_incidents.Count).ToList())
        {
            _incidents.Add(new TakenBox(box.Robot, box.AtMs - startedAt, box.Rows, []) { Clock = box.AtMs });
        }

        return _incidents.Take(planner.Map, wait);
    }

    /// <summary>After the first minute it counts whole minutes, so that a lost robot does not add a frame a second for ever.</summary>
    private static int Seconds(long ms) => ms switch
    {
        < QuietMs => 0,
        < 60_000 => (int)(ms / 1000),
        _ => (int)(ms / 60_000 * 60),
    };

    /// <summary>A robot with the register that its <see cref="InferredMemory"/> implies.</summary>
    private RobotView Robot(Session session)
    {
        InferredMemory memory = session.Memory;
        int ports = Math.Min(session.MaxDepth, Math.Max(memory.Depth, memory.AnchorDepth));
        byte[] register = new byte[(session.MaxDegree + (ports * session.PortBits) + 7) / 8];
        for (int port = 1; memory.Report is { } report && port <= session.MaxDegree; port++)
        {
            register[(port - 1) / 8] |= (byte)(FinishedPorts.Contains(report, 0, report.Length, port) ? 1 << ((port - 1) % 8) : 0);
        }

        for (int depth = 0; depth < ports; depth++)
        {
            PackedPorts.Set(register, session.MaxDegree, session.PortBits, depth, memory.PortAt(depth));
        }

        return _planner.Robot(session) with
        {
            Firmware = session.Firmware ?? "",
            HasHealth = session.Health is not null,
            BatteryMillivolts = (int)Math.Round(session.Health?.BatteryVolts * 1000 ?? 0),
            LowBattery = session.Health?.LowBattery ?? false,
            MeanStepMs = session.Health?.MeanStepMs ?? 0,
            WorstStepMs = session.Health?.WorstStepMs ?? 0,
            FreeHeapBytes = session.Health?.FreeHeapBytes ?? 0,
            LastFault = session.Health?.LastFault ?? "",
            Testing = session.Health?.Testing ?? false,
            Outcome = session.Health?.Outcome ?? "",
            Depth = memory.Depth,
            AnchorDepth = memory.AnchorDepth,
            HasReport = memory.Report is not null,
            Register = (_robots.ElementAtOrDefault(session.Robot.Index) ?? RobotView.Unknown).Share(register),
        };
    }
}
