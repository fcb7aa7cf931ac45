using Bfdn.Hosting.Mqtt;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Microsoft.Extensions.Logging;

namespace Bfdn.Hosting.Service;

/// <summary>What the planner's host tells its log.</summary>
internal sealed partial class HostLog(ILogger logger, BrokerAddress broker, TimeProvider time)
{
    private const string CarryItBack = "Lift it out: 'bfdn status' says where to put it before 'bfdn carried-back'.";

    private readonly ILogger _logger = logger;
    private readonly LogThrottle _drops = new(time);
    private readonly LogThrottle _refusals = new(time);
    private readonly LogThrottle _lateRobots = new(time);
    private MissionPhase _phase = MissionPhase.Running;
    private string? _linkProblem = "";
    private long _bad;
    private TimedRun? _loggedRun;

    /// <summary>The last robot whose message was malformed or impossible.</summary>
    public string Suspect { get; set; } = "unknown";

    public void LinkChanged(string? problem)
    {
        if (problem is null)
        {
            Connected(broker);
        }
        else if (problem != _linkProblem)
        {
            Disconnected(broker, problem);
        }

        _linkProblem = problem;
    }

    public void Noted(JournalEntry entry)
    {
        switch (entry.Kind)
        {
            case EntryKind.Silent:
                GaveUp(entry.Robot);
                break;
            case EntryKind.CarriedBack:
                CarriedBack(entry.Robot);
                break;
            case EntryKind.Stopped:
                Stopped(entry.Robot, ((StopReason)entry.Payload[0]).Describe());
                break;
            case EntryKind.Invited:
                Invited(entry.Robot);
                break;
            case EntryKind.Removed:
                Removed(entry.Robot);
                break;
            case EntryKind.SentHome:
                SentHome(entry.Robot);
                break;
            case EntryKind.LookAgain:
                LookAgain(JournalEntry.Unpack(entry.Payload)[0], JournalEntry.Unpack(entry.Payload)[1]);
                break;
            case EntryKind.InvitationRanOut:
                InvitationRanOut(entry.Robot);
                break;
            case EntryKind.RootChecked when entry.Robot.Length > 0:
                MayBeInRoot(entry.Robot);
                break;
            case EntryKind.MazeChanged:
                MazeChanged();
                break;
            case EntryKind.TimedRun:
                TimedRunOrdered();
                break;
            case EntryKind.Pause or EntryKind.Resume or EntryKind.Recall:
                Commanded(entry.Kind);
                break;
        }
    }

    /// <summary>A robot has joined, or was given up and is heard again.</summary>
    public void Heard(Session session, bool hasJoined)
    {
        if (session is { Presence.IsSpare: true, Held: HoldReason.Queued or HoldReason.Invited })
        {
            Queued(session.Name);
        }
        else if (session is { Exchange: Exchange.None, Presence: not Presence.Removed })
        {
            Stranded(session.Name, session.WhyStopped ?? "it gives no reason, as when it has just been switched on");
        }
        else if (hasJoined)
        {
            Joined(session.Name, session.Firmware ?? "of no stated version");
        }
        else
        {
            Returned(session.Name);
        }
    }

    public void BoxArrived(StoredBox box) => BoxArrived(box.Robot, DateTimeOffset.FromUnixTimeMilliseconds(box.AtMs));

    public void HealthReported(Session session, RobotHealth? before)
    {
        RobotHealth health = session.Health!;
        if (health.LowBattery && before is not { LowBattery: true })
        {
            LowBattery(session.Name, health.BatteryVolts);
        }

        if (health.Outcome is { } outcome && (health.Outcomes != before?.Outcomes || before.Outcome is null))
        {
            Outcome(session.Name, outcome);
        }
    }

    public void Refused(string robot, HoldReason reason)
    {
        if (_refusals.TryPass())
        {
            Refusal(robot, reason switch
            {
                HoldReason.FleetFull => "the fleet is full",
                HoldReason.CannotPass => "a second physical robot needs --traffic single-lane or --robots-can-pass",
                _ => "it lacks something that the mission needs, is in another kind of world, or has other tags",
            });
        }
    }

    public void CameLate(string robot)
    {
        if (_lateRobots.TryPass())
        {
            Late(robot);
        }
    }

    public void NewMission(KeptFiles kept)
    {
        _phase = MissionPhase.Running;
        Replaced(kept);
    }

    public void Review(MissionPlanner planner, HostCounters counters)
    {
        if (planner.Phase != _phase)
        {
            _phase = planner.Phase;
            PhaseChanged(_phase, planner.MovesGranted);
        }

        if (planner.TimedRun is { IsOver: true } run && run != _loggedRun)
        {
            _loggedRun = run;
            TimedRunStatus outcome = TimedRunStatus.Of(planner)!;
            TimedRunEnded(outcome);
        }

        if (counters.Bad > _bad && _drops.TryPass())
        {
            Dropped(counters.Bad - _bad, Suspect);
            _bad = counters.Bad;
            Suspect = "unknown";
        }
    }

    [LoggerMessage(1, LogLevel.Information, "Connected to the broker at {Broker}.")]
    private partial void Connected(BrokerAddress broker);

    [LoggerMessage(2, LogLevel.Warning, "Waiting for the broker at {Broker}: {Reason}")]
    private partial void Disconnected(BrokerAddress broker, string reason);

    [LoggerMessage(3, LogLevel.Information, "Robot {Robot} joined. Its firmware is {Firmware}.")]
    private partial void Joined(string robot, string firmware);

    [LoggerMessage(4, LogLevel.Warning, "Robot {Robot} does not know where it is ({Reason}). " + CarryItBack)]
    private partial void Stranded(string robot, string reason);

    [LoggerMessage(5, LogLevel.Warning, "Robot {Robot} is silent; its work goes to the others.")]
    private partial void GaveUp(string robot);

    [LoggerMessage(6, LogLevel.Information, "Robot {Robot} is back.")]
    private partial void Returned(string robot);

    [LoggerMessage(7, LogLevel.Information, "The operator has carried robot {Robot} back to the root.")]
    private partial void CarriedBack(string robot);

    [LoggerMessage(8, LogLevel.Information, "The operator says: {Command}.")]
    private partial void Commanded(EntryKind command);

    [LoggerMessage(9, LogLevel.Information, "The mission is {Phase}, after {Grants} grants.")]
    private partial void PhaseChanged(MissionPhase phase, long grants);

    [LoggerMessage(10, LogLevel.Warning, "Dropped {Count} malformed, impossible, oversized or excess messages; last sender: {Robot}.")]
    private partial void Dropped(long count, string robot);

    [LoggerMessage(11, LogLevel.Warning, "Robot {Robot} cannot join: {Reason}.")]
    private partial void Refusal(string robot, string reason);

    [LoggerMessage(12, LogLevel.Warning, "Robot {Robot} came to a mission that is already complete, so it will explore nothing. "
        + "To explore again, use 'bfdn new-mission', or start with another --state.")]
    private partial void Late(string robot);

    [LoggerMessage(13, LogLevel.Information, "The operator has started a new mission; {Kept}.")]
    private partial void Replaced(KeptFiles kept);

    [LoggerMessage(14, LogLevel.Warning, "Robot {Robot} is stopped: {Reason}. " + CarryItBack)]
    private partial void Stopped(string robot, string? reason);

    [LoggerMessage(15, LogLevel.Information, "The operator has taken robot {Robot} off the floor.")]
    private partial void Removed(string robot);

    [LoggerMessage(16, LogLevel.Information, "Robot {Robot} is sent home.")]
    private partial void SentHome(string robot);

    [LoggerMessage(17, LogLevel.Information, "The operator asks for another look at {X},{Y}.")]
    private partial void LookAgain(int x, int y);

    [LoggerMessage(19, LogLevel.Information, "The operator has ordered a timed run.")]
    private partial void TimedRunOrdered();

    [LoggerMessage(20, LogLevel.Information, "The timed run is over: {Outcome}.")]
    private partial void TimedRunEnded(TimedRunStatus outcome);

    [LoggerMessage(80, LogLevel.Information, "Robot {Robot} is off the floor, and waits for its turn.")]
    private partial void Queued(string robot);

    [LoggerMessage(81, LogLevel.Information, "Put robot {Robot} down at the root now, facing north, and start it.")]
    private partial void Invited(string robot);

    [LoggerMessage(82, LogLevel.Warning, "The invitation of robot {Robot} has run out. Keep it off the floor.")]
    private partial void InvitationRanOut(string robot);

    [LoggerMessage(83, LogLevel.Warning, "Robot {Robot} may be in the root. If so lift it out, and in any case use 'bfdn remove'.")]
    private partial void MayBeInRoot(string robot);

    [LoggerMessage(21, LogLevel.Warning, "The maze is not as the journal has it, so every wall will be read again.")]
    private partial void MazeChanged();

    [LoggerMessage(60, LogLevel.Warning, "Robot {Robot} has a low battery, at {Volts} V.")]
    private partial void LowBattery(string robot, double? volts);

    [LoggerMessage(61, LogLevel.Information, "Robot {Robot} reports: {Outcome}.")]
    private partial void Outcome(string robot, string outcome);

    [LoggerMessage(62, LogLevel.Information, "Robot {Robot} has sent its black box of {At:HH:mm:ss.fff}. See Incidents on the page.")]
    private partial void BoxArrived(string robot, DateTimeOffset at);

    [LoggerMessage(63, LogLevel.Warning, "The mission keeps no more black boxes of robot {Robot}. A new mission has room again.")]
    public partial void BoxesDropped(string robot);

    [LoggerMessage(18, LogLevel.Warning, "Walls: {Notice}.")]
    public partial void Noticed(WallNotice notice);
}
