using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>
/// Brings a new planner to the state of a journal. Its entries are facts: what robots said, what they were told, and what the
/// operator did. No strategy is asked, so any version of a strategy can take over from what they leave.
/// </summary>
internal sealed class JournalReplay(MissionPlanner planner, PlannerParts parts)
{
    private readonly Map _map = planner.Map;

    /// <summary>The robot whose visit was the last entry, if it was one.</summary>
    private Session? _visitor;

    /// <exception cref="InvalidDataException">An entry cannot follow from the ones before it.</exception>
    public void Play(IEnumerable<JournalEntry> entries)
    {
        planner.Mode.BeginRestore();
        long number = 0;
        foreach (JournalEntry entry in entries)
        {
            number++;
            ConcludeVisit(entry);
            if (!Apply(entry))
            {
                throw new InvalidDataException($"entry {number} does not follow from the ones before it");
            }
        }

        ConcludeVisit(next: null);
        if (planner.IsComplete)
        {
            // It stays complete, even if an earlier release asked less of its walls.
            parts.Context.Evidence.SuspendMargin();
        }

        parts.RollCall.Begin();
        parts.Context.Evidence.NoteResumed();
        parts.Facts.NeedsDecision = number > 0;
        planner.Mode.EndRestore();
    }

    /// <summary>A visit stays open if the next entry says that the robot was told to look again, or was stopped for what it read.</summary>
    private void ConcludeVisit(JournalEntry? next)
    {
        bool looks = next is { Kind: EntryKind.Look, Payload: [] };
        bool stops = next is { Kind: EntryKind.Stopped, Payload: [(byte)StopReason.KeptDisagreeing or (byte)StopReason.NotAtRoot] };
        if (_visitor is not null && !(next?.Robot == _visitor.Name && !parts.Requests.Last.Blocked && (looks || stops)))
        {
            parts.Visits.Conclude(_visitor, parts.Requests.Last);
        }

        _visitor = null;
    }

    private bool Apply(JournalEntry entry)
    {
        Session? session = planner.Find(entry.Robot);
        switch (entry.Kind)
        {
            case EntryKind.Request:
                return ApplyRequest(entry);
            case EntryKind.Grant:
                return session is { Exchange: Exchange.Asking } or { Exchange: Exchange.Moving, Memory.Granted: > 0 }
                    && ApplyGrant(session, entry.Payload);
            case EntryKind.Look when session is { Exchange: Exchange.Asking }:
                parts.Dispatcher.Look(session, isNewReading: entry.Payload.Length > 0);
                return true;
            case EntryKind.Stopped when entry.Payload is [var reason]:
                parts.Dispatcher.Stop(session ?? parts.Sessions.Add(entry.Robot), (StopReason)reason);
                return true;
            case EntryKind.SuspectedWall when session is not null && entry.Payload is [.., < Ports.GridDegree and var side]
                && JournalEntry.Unpack(entry.Payload) is [var x, var y]:
                parts.Dispatcher.SuspectWall(session, new CellSide(x, y, side));
                return true;
            case EntryKind.Health when new HealthReport() is var report && report.Read(entry.Payload, entry.Payload.Length):
                parts.Health.Take(entry.Robot, report);
                return true;
            case EntryKind.BlackBox:
                return parts.Boxes.Restore(entry.Robot, entry.Payload);
            case EntryKind.MazeChanged:
                parts.Corrector.ForgetReadings();
                return true;
            case EntryKind.Invited when session is not null && parts.Invitations is not null:
                parts.Invitations.Invite(session);
                return true;
            case EntryKind.InvitationRanOut:
                return parts.Invitations?.RunOut() == true;
            case EntryKind.RootChecked:
                return parts.Invitations?.SettleRoot(isEmpty: session is null) == true;
            case EntryKind.HandedOver:
                return parts.HandOver.Read(entry);
            case EntryKind.MazeWasEmpty:
                return parts.RollCall.MazeWasEmpty = true;
            case EntryKind.Decide:
                ApplyFirstSchemaDecision();
                return true;
            case EntryKind.Complete:
                return planner.IsComplete = true;
            case EntryKind.TimedRun:
                MazeCell[] route = [.. JournalEntry.Unpack(entry.Payload).Chunk(2).Select(cell => new MazeCell(cell[0], cell[^1]))];
                planner.TimedRun = route.Length == 0 ? null : TimedRun.Restore(parts.Context, route);
                planner.IsComplete = false;
                return true;
            case EntryKind.TimedRunArrived when session is not null && planner.TimedRun is { } run
                && JournalEntry.Unpack(entry.Payload) is [var ms]:
                planner.TimedRun = TimedRun.Restore(parts.Context, run.Route, session.Robot, ms / 1000.0);
                return true;
            case EntryKind.Elapsed when JournalEntry.Unpack(entry.Payload) is [>= 0 and var seconds, >= 0 and var rest]:
                planner.ElapsedMs = (1000L * seconds) + rest;
                return true;
            case EntryKind.Pause:
                planner.Pause();
                return true;
            case EntryKind.Resume:
                planner.Resume(pauseOnly: entry.Payload.Length > 0);
                return true;
            case EntryKind.Recall:
                planner.Recall();
                return true;
            case EntryKind.Silent when session is not null:
                planner.Mode.Apply(session.Robot, PresenceEvent.FallSilent);
                return true;
            case EntryKind.CarriedBack:
                return planner.CarryBack(entry.Robot);
            case EntryKind.Removed:
                return planner.Remove(entry.Robot);
            case EntryKind.SentHome:
                return planner.SendHome(entry.Robot);
            case EntryKind.LookAgain when JournalEntry.Unpack(entry.Payload) is [var x, var y]:
                return planner.LookAgain(x, y);
            default:
                return false;
        }
    }

    private bool ApplyRequest(JournalEntry entry)
    {
        HandledRequest handled =
            parts.Requests.Receive(entry.Robot, entry.Payload, entry.Payload.Length, planner.IsComplete, isReplay: true);
        parts.Corrector.DropEmptyCutOffCells();
        if (handled.IsJoin)
        {
            parts.Health.Refresh(handled.Session!);
        }

        _visitor = handled.IsNewVisit ? handled.Session : null;
        return handled.Outcome is RequestOutcome.Accepted or RequestOutcome.Repeated;
    }

    private bool ApplyGrant(Session session, byte[] bytes)
    {
        var go = new Reply();
        Robot robot = session.Robot;
        if (!go.Read(bytes, bytes.Length, session.PortBits) || go.Kind != ReplyKind.Go || !session.Memory.CanFollow(go))
        {
            return false;
        }

        parts.Dispatcher.Grant(session, go);
        int side = session.Memory.SideTaken(robot.WayIn, _map.Degree(robot.Node), _map.OnGrid);
        planner.Mode.RestoreGrant(session, go, _map.PortOf(robot.Node, side));
        return true;
    }

    /// <summary>Schema 1 has no entry for completion. Its planner took every wall at one reading.</summary>
    private void ApplyFirstSchemaDecision()
    {
        if (planner.IsComplete || _map.Count == 0 || (planner.Mode.LearnsMap && _map.UnexploredPorts > 0) || !planner.AllAreHome)
        {
            return;
        }

        WallEvidence evidence = parts.Context.Evidence;
        bool wasConfirming = evidence.IsConfirming;
        evidence.AcceptSingleReadings();
        if (planner.Options.SingleLane)
        {
            _map.AdoptReachable();
        }

        planner.IsComplete = planner.Mode.IsExplored;
        if (!planner.IsComplete && wasConfirming)
        {
            evidence.ExpectErrors();
        }
    }
}
