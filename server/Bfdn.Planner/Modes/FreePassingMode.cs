using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>The paper's setting with served junctions: robots pass each other, and ask in every node.</summary>
internal class FreePassingMode : MissionMode
{
    private readonly MoveEncoder _encoder;
    private FreeDetour? _detour;

    public FreePassingMode(ModeContext context)
        : base(context)
    {
        _encoder = new MoveEncoder(context.Map);
        StartStrategy(context.Agents);
        Recall = new RecallFilter(Strategy, StrategyIsStopped);
    }

    public override bool OnDetour => _detour is not null;

    private protected RecallFilter Recall { get; private set; }

    internal override void Decide(IReadOnlyList<Agent> ready)
    {
        NeedsDecision = IsStuck = false;
        if (_detour is not null && Map.UnexploredPorts == 0)
        {
            Map.AdoptReachable();
        }

        if (_detour is not null && !NeedsDetour && Context.Agents.All(agent => agent.IsOnTree))
        {
            Restart();
        }

        if (_detour is null && !NeedsDetour)
        {
            Recall.Decide(ready);
            RestartIfIdle(ready);
            return;
        }

        _detour ??= new FreeDetour(Map, Objective);
        _detour.Decide(ready, Context.IsRecalled());
        IsStuck = AllStandStill(ready) && (ready.Any(agent => !agent.IsAtRoot) || !(IsExplored || Context.IsRecalled()));
    }

    internal override void Follow(TimedRun run, IReadOnlyList<Agent> ready)
    {
        NeedsDecision = IsStuck = false;
        _detour ??= new FreeDetour(Map, Objective);
        foreach (Agent agent in ready)
        {
            agent.ForgetPast();
            agent.Take(run.DesiredPort(agent));
        }
    }

    internal override void Leave(Agent agent)
    {
        _detour?.Leave(agent);
        Recall.Leave(agent);
    }

    internal override void Restart()
    {
        StartStrategy(Context.Agents);
        Recall = new RecallFilter(Strategy, StrategyIsStopped);
        _detour = Context.Agents.All(agent => agent.IsOnTree) ? null : new FreeDetour(Map, Objective);
    }

    internal override Reply? Encode(Session session) => _encoder.For(session);

    internal override bool ComesBack(Session session) => session.BackingOut;

    internal override int Identify(Session session, Request visit, in Observation seen)
    {
        Agent agent = session.Agent;
        if (ComesBack(session))
        {
            bool isBack = seen.Entry == Map.SideOf(agent.Node, agent.Exit) && Updater.Matches(agent.Node, seen);
            return isBack ? agent.Node : MapUpdater.Impossible;
        }

        // The planner gave the robot its report, so it knows what must come back.
        int node = Updater.Identify(agent.Node, agent.Exit, seen);
        bool wrongReport = node == Map.Root && agent is { Returning: true, Trip.Report: { } given }
            && (visit.Report is null || !ReportOf(visit).SequenceEqual(given));
        return wrongReport ? MapUpdater.Impossible : node;
    }

    internal override void Arrive(Session session, Request visit, int node, in Observation seen)
    {
        Agent agent = session.Agent;
        if (session.BackingOut)
        {
            session.BackingOut = false;
            agent.ComeBack();
        }
        else if (session.Memory.HasPushed && (seen.Degree > session.MaxDegree || DepthOnArrival(agent.Node, node, seen) > session.MaxDepth))
        {
            agent.Overflow = seen.Degree > session.MaxDegree ? Overflow.TooWide : Overflow.TooDeep;
            agent.Abandon();
            session.BackingOut = true;
        }
        else
        {
            Updater.Enter(agent.Node, agent.Exit, node, seen);
            agent.Arrive();
            if (agent.StackIsStale)
            {
                agent.ForgetPast();
            }
        }
    }

    internal override void RestoreGrant(Session session, Reply go, int port)
    {
        if (!session.BackingOut)
        {
            session.Agent.Take(port);
        }
    }

    private protected static ReadOnlySpan<byte> ReportOf(Request visit) => visit.Report.AsSpan(visit.ReportOffset, visit.ReportPorts / 8);

    private int DepthOnArrival(int from, int node, in Observation seen)
    {
        if (Updater.Adopts(from, node, seen))
        {
            return Map.Depth(from) + 1;
        }

        return node >= 0 && Map.InTree(node) ? Map.Depth(node) : 0;
    }
}
