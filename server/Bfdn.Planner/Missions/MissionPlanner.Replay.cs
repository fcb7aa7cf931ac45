using System.Buffers.Binary;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

// The replay of a journal. Its entries are facts: what robots said, what they were told, and what the operator did. No
// strategy is asked, so any version of a strategy can take over from what they leave.
public sealed partial class MissionPlanner
{
    /// <summary>Rebuilds a mission in a new planner. The replies go to its downlink again, and the caller throws them away.</summary>
    /// <exception cref="InvalidDataException">An entry cannot follow from the ones before it.</exception>
    public void Replay(IEnumerable<JournalEntry> entries)
    {
        Mode.BeginRestore();
        Session? visitor = null;
        long number = 0;
        foreach (JournalEntry entry in entries)
        {
            number++;
            if (visitor is not null && !KeepsVisitOpen(entry, visitor))
            {
                _visits.Conclude(visitor, _requests.Last);
            }

            if (!Apply(entry, ref visitor))
            {
                throw new InvalidDataException($"entry {number} does not follow from the ones before it");
            }
        }

        if (visitor is not null)
        {
            _visits.Conclude(visitor, _requests.Last);
        }

        if (number > 0)
        {
            // The journal may have lost its end, so each robot must show that it is where it was left.
            _sessions.Sessions.ForEach(session => session.Awaited = session.Unconfirmed = session.Stopped == StopReason.None);
            _journalWasBehind = _sessions.Sessions.Exists(session => session.Stopped == StopReason.AheadOfJournal);
            _mayBeAstray = NeedsDecision = true;
        }

        Mode.EndRestore();
        UpdateProgress();
    }

    private static byte[] CellPayload(int x, int y)
    {
        byte[] payload = new byte[8];
        BinaryPrimitives.WriteInt32LittleEndian(payload, x);
        BinaryPrimitives.WriteInt32LittleEndian(payload.AsSpan(4), y);
        return payload;
    }

    private static (int X, int Y) CellOf(byte[] payload) =>
        (BinaryPrimitives.ReadInt32LittleEndian(payload), BinaryPrimitives.ReadInt32LittleEndian(payload.AsSpan(4)));

    /// <summary>Whether the entry after a visit says that the robot was told to look again, or was stopped for what it read.</summary>
    private bool KeepsVisitOpen(JournalEntry entry, Session visitor)
    {
        bool looks = entry is { Kind: EntryKind.Look, Payload: [] };
        bool stops = entry is { Kind: EntryKind.Stopped, Payload: [(byte)StopReason.KeptDisagreeing or (byte)StopReason.NotAtRoot] };
        return entry.Robot == visitor.Name && !_requests.Last.Blocked && (looks || stops);
    }

    /// <param name="visitor">The robot whose visit was the last entry, if it was one.</param>
    private bool Apply(JournalEntry entry, ref Session? visitor)
    {
        visitor = null;
        Session? session = Find(entry.Robot);
        switch (entry.Kind)
        {
            case EntryKind.Request:
                HandledRequest handled = _requests.Receive(entry.Robot, entry.Payload, entry.Payload.Length, _complete);
                DropEmptyCutOffCells();
                visitor = handled.IsNewVisit ? handled.Session : null;
                return handled.Outcome is RequestOutcome.Accepted or RequestOutcome.Repeated;
            case EntryKind.Grant:
                return session is { State: SessionState.Asking } && ApplyGrant(session, entry.Payload);
            case EntryKind.Look when session is { State: SessionState.Asking }:
                Look(session, isNewReading: entry.Payload.Length > 0);
                return true;
            case EntryKind.Stopped when entry.Payload is [var reason]:
                Stop(session ?? _sessions.Add(entry.Robot), (StopReason)reason);
                return true;
            case EntryKind.SuspectedWall when session is not null && entry.Payload.Length == 9 && entry.Payload[8] < Ports.GridDegree:
                SuspectWall(session, new CellSide(CellOf(entry.Payload), entry.Payload[8]));
                return true;
            case EntryKind.Invited when session is not null && Mode.Depot is not null:
                Invite(session);
                return true;
            case EntryKind.HandedOver:
                return TakeOver(entry);
            case EntryKind.Decide:
                ApplyFirstSchemaDecision();
                return true;
            case EntryKind.Complete or EntryKind.TimedRun:
                _complete = entry.Kind == EntryKind.Complete;
                return true;
            case EntryKind.Pause:
                Pause();
                return true;
            case EntryKind.Resume:
                Resume();
                return true;
            case EntryKind.Recall:
                Recall();
                return true;
            case EntryKind.Silent:
                return GiveUpOn(entry.Robot);
            case EntryKind.CarriedBack:
                return CarryBack(entry.Robot);
            case EntryKind.Removed:
                return Remove(entry.Robot);
            case EntryKind.SentHome:
                return SendHome(entry.Robot);
            case EntryKind.LookAgain when entry.Payload.Length == 8:
                (int x, int y) = CellOf(entry.Payload);
                return LookAgain(x, y);
            default:
                return false;
        }
    }

    private bool ApplyGrant(Session session, byte[] bytes)
    {
        var go = new Reply();
        Agent agent = session.Agent;
        if (!go.Read(bytes, bytes.Length, session.PortBits) || go.Kind != ReplyKind.Go || !session.Memory.CanFollow(go))
        {
            return false;
        }

        session.Memory.Follow(go, session.PortBits);
        int side = session.Memory.SideTaken(agent.WayIn, Map.Degree(agent.Node), Map.OnGrid);
        Mode.RestoreGrant(session, go, Map.PortOf(agent.Node, side));
        Grant(session, go);
        return true;
    }

    /// <summary>Schema 1 has no entry for completion. Its planner took every wall at one reading.</summary>
    private void ApplyFirstSchemaDecision()
    {
        if (_complete || Map.Count == 0 || (Mode.LearnsMap && Map.UnexploredPorts > 0) || !AllAreHome(heard: false))
        {
            return;
        }

        bool wasConfirming = _evidence.IsConfirming;
        _evidence.AcceptSingleReadings();
        if (Mode.ReservesNodes)
        {
            Map.AdoptReachable();
        }

        _complete = Mode.IsExplored;
        if (!_complete && wasConfirming)
        {
            _evidence.ExpectErrors();
        }
    }
}
