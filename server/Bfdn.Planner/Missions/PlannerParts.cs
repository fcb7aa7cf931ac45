using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Objectives;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Planner.Traffic;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>The parts of a <see cref="MissionPlanner"/>, joined up. Each has its own state.</summary>
internal sealed class PlannerParts
{
    /// <param name="isHomeTime">Whether robots are to come to the root and stay there.</param>
    public PlannerParts(MissionOptions options, IDownlink downlink, Func<bool> isHomeTime)
    {
        StrategyInfo strategy = StrategyCatalog.For(options);
        var map = new Map(options.KnownDistance);
        var evidence = new WallEvidence(options.ConfirmWalls);
        Objective objective = options.Objective switch
        {
            ObjectiveKind.Goal => new GoalObjective(map, evidence, options.Goal!),
            ObjectiveKind.MmsScore => new MmsScoreObjective(map, evidence, options.Goal!),
            _ => new ExploreObjective(map, evidence),
        };
        Sessions = new SessionTable(options, map);
        RollCall = new RollCall(options, Sessions.Sessions);
        Boxes = new BoxArchive(Facts);
        Health = new FleetHealth(Sessions, Facts);
        Context = new ModeContext(
            options, map, evidence, new JunctionService(map), Sessions.Robots, strategy.Create, isHomeTime, objective);
        Mode = options switch
        {
            { SingleLane: true } => new SingleLaneMode(Context, () => RollCall.IsHalted),
            { UsesTags: true } => new TagMode(Context),
            _ => new FreePassingMode(Context),
        };
        Corrector = new MapCorrector(map, evidence, Sessions.Robots, Mode);
        var walls = new WallReader(evidence, Corrector);
        Visits = new VisitHandler(Context, Mode, walls, Corrector);
        MissionRules rules = strategy.Rules | Mode.Rules | (options.KnownDistance ? MissionRules.KnownDistance : 0);
        Requests = new RequestHandler(options, rules, Sessions, RollCall, Mode, Visits, downlink);
        Invitations = options.RootIsCell ? new Invitations(Context, (SingleLaneMode)Mode, Sessions.Sessions, Requests, Facts) : null;
        Dispatcher = new Dispatcher(options, Mode, Visits, walls, Corrector, Requests, RollCall, Invitations, Facts, downlink);
        HandOver = new HandOver(Context, Mode, Sessions, Requests);
    }

    public FactLog Facts { get; } = new();

    public SessionTable Sessions { get; }

    public RollCall RollCall { get; }

    public BoxArchive Boxes { get; }

    public FleetHealth Health { get; }

    public ModeContext Context { get; }

    public MissionMode Mode { get; }

    public MapCorrector Corrector { get; }

    public VisitHandler Visits { get; }

    public RequestHandler Requests { get; }

    /// <summary>Null unless the root is a cell.</summary>
    public Invitations? Invitations { get; }

    public Dispatcher Dispatcher { get; }

    public HandOver HandOver { get; }
}
