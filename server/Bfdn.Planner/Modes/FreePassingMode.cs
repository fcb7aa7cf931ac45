using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>The paper's setting with served junctions: robots pass each other, and ask in every node.</summary>
internal class FreePassingMode : MissionMode
{
    private readonly RecallFilter _recall;
    private readonly MoveEncoder _encoder;

    public FreePassingMode(ModeContext context)
        : base(context)
    {
        Strategy = context.CreateStrategy(context.Agents);
        _recall = new RecallFilter(Strategy, context.IsRecalled);
        _encoder = new MoveEncoder(context.Map);
    }

    public override IStrategy Strategy { get; }

    internal override void Decide(IReadOnlyList<Agent> ready) => _recall.Decide(ready);

    internal override void Leave(Agent agent) => _recall.Leave(agent);

    internal override Reply Encode(Session session) => _encoder.For(session);

    private protected static ReadOnlySpan<byte> ReportOf(Request visit) => visit.Report.AsSpan(visit.ReportOffset, visit.ReportPorts / 8);

    private protected override bool Arrive(Session session, Request visit)
    {
        if (!session.BackingOut)
        {
            return ArriveAhead(session, visit);
        }

        if (!IsBackAgain(session.Agent, visit))
        {
            return false;
        }

        session.BackingOut = false;
        session.Agent.ComeBack();
        return true;
    }

    private bool ArriveAhead(Session session, Request visit)
    {
        Agent agent = session.Agent;
        int port = agent.Exit;
        bool returning = agent.Returning;
        Observation seen = ObserveAhead(session, visit);
        int node = Updater.Identify(agent.Node, port, seen);
        if (node == MapUpdater.Impossible)
        {
            return false;
        }

        // The planner gave the robot its report, so it knows what must come back.
        if (returning && node == Map.Root && agent.Trip?.Report is { } given
            && (visit.Report is null || !ReportOf(visit).SequenceEqual(given)))
        {
            return false;
        }

        if (!returning && (seen.Degree > session.MaxDegree || DepthOnArrival(agent.Node, node, seen) > session.MaxDepth))
        {
            agent.Overflow = seen.Degree > session.MaxDegree ? Overflow.TooWide : Overflow.TooDeep;
            agent.Abandon();
            session.BackingOut = true;
            return true;
        }

        Updater.Enter(agent.Node, port, node, seen);
        agent.Arrive();
        return true;
    }

    private int DepthOnArrival(int from, int node, in Observation seen)
    {
        if (Updater.Adopts(from, node, seen))
        {
            return Map.Depth(from) + 1;
        }

        return node >= 0 && Map.InTree(node) ? Map.Depth(node) : 0;
    }
}
