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
    private FreeSteering? _steering;

    public FreePassingMode(ModeContext context)
        : base(context)
    {
        _encoder = new MoveEncoder(context.Map);
        StartStrategy(context.Robots);
        Recall = new RecallFilter(Strategy, StrategyIsStopped);
    }

    public override bool PlannerSteers => _steering is not null;

    private protected RecallFilter Recall { get; private set; }

    internal override void Decide(IReadOnlyList<Robot> ready, ISteering? order)
    {
        NeedsDecision = IsStuck = false;
        if (order is not null)
        {
            _steering ??= new FreeSteering(Map, Objective);
            foreach (Robot robot in ready)
            {
                robot.ForgetPast();
                robot.Take(order.RouteOf(robot).Select(side => Map.PortOf(robot.Node, side)).FirstOrDefault());
            }

            return;
        }

        if (_steering is not null && Map.UnexploredPorts == 0)
        {
            Map.AdoptReachable();
        }

        if (_steering is not null && !NeedsSteering && Context.Robots.All(robot => robot.IsOnTree))
        {
            Restart();
        }

        if (_steering is null && !NeedsSteering)
        {
            Recall.Decide(ready);
            RestartIfIdle(ready);
            return;
        }

        _steering ??= new FreeSteering(Map, Objective);
        _steering.Decide(ready, Context.IsRecalled());
        IsStuck = AllStandStill(ready) && (ready.Any(robot => !robot.IsAtRoot) || !(IsExplored || Context.IsRecalled()));
    }

    private protected override void Leave(Robot robot)
    {
        _steering?.Leave(robot);
        Recall.Leave(robot);
    }

    internal override void Restart()
    {
        StartStrategy(Context.Robots);
        Recall = new RecallFilter(Strategy, StrategyIsStopped);
        _steering = Context.Robots.All(robot => robot.IsOnTree) ? null : new FreeSteering(Map, Objective);
    }

    internal override Reply? Encode(Session session) => _encoder.For(session);

    internal override bool ComesBack(Session session) => session.BackingOut;

    internal override int Identify(Session session, Request visit, in Observation seen)
    {
        Robot robot = session.Robot;
        if (ComesBack(session))
        {
            bool isBack = seen.Entry == Map.SideOf(robot.Node, robot.Exit) && Updater.Matches(robot.Node, seen);
            return isBack ? robot.Node : MapUpdater.Impossible;
        }

        // The planner gave the robot its report, so it knows what must come back.
        int node = Updater.Identify(robot.Node, robot.Exit, seen);
        bool wrongReport = node == Map.Root && robot is { Returning: true, Trip.Report: { } given }
            && (visit.Report is null || !ReportOf(visit).SequenceEqual(given));
        return wrongReport ? MapUpdater.Impossible : node;
    }

    internal override void Arrive(Session session, Request visit, int node, in Observation seen)
    {
        Robot robot = session.Robot;
        if (session.BackingOut)
        {
            session.BackingOut = false;
            robot.ComeBack();
        }
        else if (session.Memory.HasPushed && (seen.Degree > session.MaxDegree || DepthOnArrival(robot.Node, node, seen) > session.MaxDepth))
        {
            robot.Overflow = seen.Degree > session.MaxDegree ? Overflow.TooWide : Overflow.TooDeep;
            robot.Abandon();
            session.BackingOut = true;
        }
        else
        {
            Updater.Enter(robot.Node, robot.Exit, node, seen);
            robot.Arrive();
            if (robot.StackIsStale)
            {
                robot.ForgetPast();
            }
        }
    }

    internal override void RestoreGrant(Session session, Reply go, int port)
    {
        if (!session.BackingOut)
        {
            session.Robot.Take(port);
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
