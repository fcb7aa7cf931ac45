using Bfdn.Planner.Agents;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>Takes robots' requests in turn, so that one that is lost, late or repeated has its effect at most once.</summary>
internal sealed class RequestHandler(
    MissionOptions options, MissionRules rules, SessionTable sessions, MissionMode mode, IDownlink downlink)
{
    private readonly Request _request = new();
    private readonly Reply _reply = new();

    [NotState]
    private readonly byte[] _buffer = new byte[Reply.MaxSize(0, 0)];

    public RequestOutcome Receive(string robot, byte[] payload, int length)
    {
        Session? session = sessions.Find(robot);
        if (!_request.Read(payload, length) || (session is null && !Topics.IsName(robot)))
        {
            return RequestOutcome.Malformed;
        }

        bool joined = session is not null && session.BootId == _request.BootId && session.State != SessionState.CarriedBack;
        if (joined && _request.Number == session!.Number)
        {
            return Repeat(session);
        }

        if (_request.Kind == RequestKind.Join && _request.Ticket == sessions.Ticket(session))
        {
            return Join(robot, session);
        }

        if (!joined || _request.Kind == RequestKind.Join)
        {
            _reply.Kind = ReplyKind.Challenge;
            _reply.Ticket = sessions.Ticket(session);
            _reply.CarriedBack = session is { State: SessionState.CarriedBack } && session.BootId == _request.BootId;
            AnswerStranger(robot);
            return RequestOutcome.Challenged;
        }

        return Visit(session!);
    }

    public void Hold(Session session, HoldReason reason)
    {
        if (session.Held != reason)
        {
            _reply.Kind = ReplyKind.Hold;
            _reply.Reason = reason;
            session.Answer(_reply, downlink);
        }
    }

    /// <summary>Takes a robot off its work.</summary>
    public void Withdraw(Session session, AgentState state)
    {
        // A robot that was never in the maze cannot be lost in it.
        bool lifted = session.State == SessionState.CarriedBack;
        session.Agent.State = lifted || session.Agent.State == AgentState.Absent ? AgentState.Absent : state;
        mode.Leave(session.Agent);
        if (lifted)
        {
            session.Agent.PlaceAtRoot();
        }
    }

    private static bool Revive(Session session)
    {
        bool wasSilent = session.Silent;
        session.Silent = false;
        if (session.State != SessionState.Stranded)
        {
            session.Agent.State = AgentState.Active;
        }

        return wasSilent;
    }

    private RequestOutcome Repeat(Session session)
    {
        bool changed = Revive(session);
        if (_request.Kind == RequestKind.Visit && session.State == SessionState.Asking && session.Stalled != _request.Stalled)
        {
            session.Stalled = _request.Stalled;
            changed = true;
        }

        if (_request.Kind != RequestKind.Ping)
        {
            session.Repeat(downlink);
        }

        return changed ? RequestOutcome.Accepted : RequestOutcome.Repeated;
    }

    private RequestOutcome Join(string robot, Session? session)
    {
        HoldReason refusal = sessions.Refusal(session, _request);
        if (refusal != HoldReason.None)
        {
            _reply.Kind = ReplyKind.Hold;
            _reply.Reason = refusal;
            AnswerStranger(robot);
            return RequestOutcome.Refused;
        }

        session ??= sessions.Add(robot);
        bool placed = (_request.Traits & RobotTraits.Placed) != 0;
        Withdraw(session, placed ? AgentState.Absent : AgentState.Lost);
        session.Join(_request);
        session.State = placed ? SessionState.Welcomed : SessionState.Stranded;
        Revive(session);
        if (placed)
        {
            session.Agent.PlaceAtRoot();
            _reply.Kind = ReplyKind.Welcome;
            _reply.MissionId = options.MissionId;
            _reply.Rules = rules;
            session.Answer(_reply, downlink);
        }
        else
        {
            Hold(session, HoldReason.Stranded);
        }

        return RequestOutcome.Accepted;
    }

    private RequestOutcome Visit(Session session)
    {
        if (_request.Kind != RequestKind.Visit || _request.Number != ((session.Number + 1) & 0xFFFF))
        {
            return RequestOutcome.Stale;
        }

        if (session.State is not (SessionState.Welcomed or SessionState.Moving) || !mode.Accept(session, _request))
        {
            return RequestOutcome.Impossible;
        }

        session.Accept(_request);
        session.State = SessionState.Asking;
        Revive(session);
        return RequestOutcome.Accepted;
    }

    /// <summary>Answers without keeping anything, so that strangers cannot make the planner grow.</summary>
    private void AnswerStranger(string robot)
    {
        _reply.BootId = _request.BootId;
        _reply.Number = _request.Number;
        downlink.Send(robot, _buffer, _reply.Write(_buffer, 0));
    }
}
