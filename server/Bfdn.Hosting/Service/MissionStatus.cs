using System.Text.Json;
using System.Text.Json.Serialization;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Objectives;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Hosting.Service;

/// <param name="Node">Where it stands or the node it last left; null where the planner cannot know.</param>
/// <param name="Firmware">Null if it has not said.</param>
/// <param name="StopReason">Why it is stranded; null if it is not, or nobody knows.</param>
/// <param name="Health">Null unless it is a board, and has reported.</param>
public sealed record RobotStatus(
    string Name, string State, string? Node, double SilentSeconds, string? Firmware, string? StopReason, bool SentHome,
    RobotHealth? Health = null);

/// <summary>Something that happened to a side of a cell.</summary>
/// <param name="What">"disputed", "blocked" or "corrected".</param>
/// <param name="Wall">What the robot read, or what the map has now.</param>
public sealed record Disagreement(string What, string Robot, string Node, string Side, bool Wall, string Text);

/// <summary>A side of a node: an opening that no robot has been through, or a side that must be read again.</summary>
/// <param name="Side">A compass point on a grid, elsewhere the node's own number for the edge.</param>
public sealed record Opening(string Node, string Side);

/// <summary>
/// What the planner knows of its mission, as `serve --json`, `status --json` and the status route give it. A figure is null
/// until it is known. Cells are named "x,y" from the root, and other nodes by their junction ids.
/// </summary>
public sealed record MissionStatus
{
    public static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web) { NumberHandling = JsonNumberHandling.Strict };

    public static readonly string[] RobotStates =
        [
            "waiting", "moving", "looking", "stalled", "silent", "stranded", "carried-back", "removed", "beyond-capacity", "queued",
            "invited", "parked",
        ];

    private const int MostOpeningsListed = 100;
    private static readonly string[] CompassPoints = ["north", "east", "south", "west"];

    public required string Mission { get; init; }

    /// <summary>Tells missions of one name apart.</summary>
    public int MissionId { get; init; }

    /// <summary>The files of the mission that this one replaced, if this process started it.</summary>
    public KeptFiles? Kept { get; init; }

    /// <summary>The first robot that came to the mission, if it was already complete when this process resumed it.</summary>
    public string? LateRobot { get; init; }

    public required string Phase { get; init; }

    public bool Complete { get; init; }

    public bool Recalled { get; init; }

    public bool BrokerConnected { get; init; }

    public int? Nodes { get; init; }

    public int? Edges { get; init; }

    public int? Depth { get; init; }

    public int? Visited { get; init; }

    public int Robots { get; init; }

    public required string Strategy { get; init; }

    public string Objective { get; init; } = "explore";

    /// <summary>
    /// How far a goal mission has come, as the word for a <see cref="Planner.Objectives.GoalState"/>. Null when exploring.
    /// </summary>
    public string? GoalState { get; init; }

    /// <summary>The best known path to the goal, in the cells that the operator gave the goal in. Null if there is none.</summary>
    public IReadOnlyList<string>? Path { get; init; }

    /// <summary>The latest, or null.</summary>
    public TimedRunStatus? TimedRun { get; init; }

    public required string Junctions { get; init; }

    public required string Traffic { get; init; }

    public string Depot { get; init; } = "unlimited";

    /// <summary>The robot that may be put down at the root now.</summary>
    public string? Invited { get; init; }

    /// <summary>Just now the planner steers the robots itself, and the strategy does not.</summary>
    public bool Detour { get; init; }

    /// <summary>Robots go out one at a time, for the world is not a grid and may have loops.</summary>
    public bool OneAtATime { get; init; }

    /// <summary>Null unless a lost robot lies in a single-lane maze.</summary>
    public BlockageStatus? Blockage { get; init; }

    /// <summary>Moves granted. Among tags the planner grants whole trips, and cannot count moves.</summary>
    public long? Moves { get; init; }

    public long? RobotMemoryBits { get; init; }

    public int? WorkingDepth { get; init; }

    public required IReadOnlyList<string> RobotsLost { get; init; }

    /// <summary>Why the mission is not complete, and what is left.</summary>
    public string? Problem { get; init; }

    public int? OpeningsLeft { get; init; }

    /// <summary>The first of the openings that are left.</summary>
    public required IReadOnlyList<Opening> Openings { get; init; }

    /// <summary>A wall must be seen twice alike before the mission is complete.</summary>
    public bool ConfirmsWalls { get; init; }

    public int UnsettledLeft { get; init; }

    /// <summary>The first of the sides that must be read again.</summary>
    public IReadOnlyList<Opening> Unsettled { get; init; } = [];

    /// <summary>The latest, oldest first.</summary>
    public IReadOnlyList<Disagreement> Disagreements { get; init; } = [];

    /// <summary>Robots that may be anywhere in a single lane. No robot moves until each is carried back or removed.</summary>
    public IReadOnlyList<string> Astray { get; init; } = [];

    public required IReadOnlyList<RobotStatus> Fleet { get; init; }

    public required IReadOnlyDictionary<string, long> Messages { get; init; }

    public MissionSummary Summary { get; init; } = new();

    /// <summary>Call it on the planner's thread, or after the host has stopped.</summary>
    public static MissionStatus Of(PlannerHost host)
    {
        MissionPlanner planner = host.Planner;
        Map map = planner.Map;
        bool mapped = planner.Mode.LearnsMap;
        GoalProgress? goal = planner.GoalProgress();
        BoundInputs? world = mapped && planner.Explored && goal is null ? BoundInputs.Of(map, planner.Sessions.Count) : null;
        List<CellSide> unsettled = [.. planner.UnsettledSides];
        MissionSummary summary = host.Summary.Take();
        return new MissionStatus
        {
            Mission = host.Settings.Mission,
            MissionId = planner.Options.MissionId,
            Kept = host.Kept,
            LateRobot = host.Loop.LateRobot,
            Phase = planner.Phase.ToWord(),
            Complete = planner.Phase == MissionPhase.Complete,
            Recalled = planner.Recalled,
            BrokerConnected = host.IsConnected,
            Nodes = world?.Nodes,
            Edges = world?.Edges,
            Depth = world?.Depth,
            Visited = mapped ? map.Count : null,
            Robots = planner.Sessions.Count,
            Strategy = planner.Options.Strategy,
            Objective = planner.Options.Objective.ToWord(),
            GoalState = goal?.State.ToWord(),
            Path = goal is { Path.Count: > 0 } ? [.. goal.Path.Select(cell => $"{cell}")] : null,
            TimedRun = TimedRunStatus.Of(planner),
            Junctions = planner.Options.Junctions.ToWord(),
            Traffic = planner.Options.Traffic.ToWord(),
            Depot = planner.Options.Depot.ToWord(),
            Invited = planner.Invited?.Name,
            Detour = planner.Mode.PlannerSteers,
            OneAtATime = planner.Mode.OneAtATime,
            Blockage = BlockageStatus.Of(planner),
            Moves = mapped ? planner.MovesGranted : null,
            RobotMemoryBits = planner.Sessions.Max(session => (long?)session.MaxDegree + ((long)session.MaxDepth * session.PortBits)),
            WorkingDepth = planner.Strategy.WorkingDepth,
            RobotsLost = [.. planner.Sessions
                .Where(session => !session.Presence.IsActive && !(planner.Options.RootIsCell && session.Presence.IsSpare))
                .Select(session => session.Name)],
            Problem = summary.Problem,
            OpeningsLeft = mapped && map.Count > 0 ? map.UnexploredPorts : null,
            Openings = mapped && !planner.Explored ? [.. OpeningsOf(map).Take(MostOpeningsListed)] : [],
            ConfirmsWalls = planner.ConfirmsWalls,
            UnsettledLeft = unsettled.Count,
            Unsettled = [.. unsettled.Take(MostOpeningsListed).Select(side => new Opening(side.CellName, side.SideName))],
            Disagreements = [.. planner.RecentNotices.Select(notice => new Disagreement(
                notice.What.ToWord(), notice.Robot, notice.Side.CellName, notice.Side.SideName, notice.IsWall, $"{notice}"))],
            Astray = [.. planner.Unlocated.Select(session => session.Name)],
            Fleet = [.. planner.Sessions.Select(session => new RobotStatus(
                session.Name, StateOf(session), NodeOf(session, planner), host.Loop.SilentFor(session) / 1000.0,
                session.Firmware, session.WhyStopped, session.Robot.SentHome, session.Health))],
            Messages = host.Counters.Messages(),
            Summary = summary,
        };
    }

    public static string StateOf(Session session) => session switch
    {
        { Exchange: Exchange.CarriedBack } => "carried-back",
        { Presence: Presence.Removed } => "removed",
        { Presence.IsSilent: true } => "silent",
        { Presence: Presence.Invited } => "invited",
        { Held: HoldReason.Queued } => "queued",
        { Exchange: Exchange.None } => "stranded",
        { Held: HoldReason.BeyondCapacity } => "beyond-capacity",
        { Stalled: true } => "stalled",
        { Exchange: Exchange.Moving } => "moving",
        { Exchange: Exchange.Looking } => "looking",
        { Presence: Presence.Parked } => "parked",
        _ => "waiting",
    };

    internal static string? NodeOf(Session session, MissionPlanner planner) =>
        planner.Map.Count == 0 || planner.Mode.IsOutOfRange(session)
            || session is { Presence.IsUnlocated: true } or { Presence.IsOffFloor: true, Exchange: Exchange.None }
            ? null
            : planner.Map.NameOf(session.Robot.Node);

    private static IEnumerable<Opening> OpeningsOf(Map map) =>
        from node in Enumerable.Range(0, map.Count)
        from port in Enumerable.Range(1, map.Degree(node))
        where map.Neighbour(node, port) == Map.Unexplored
        let side = map.SideOf(node, port)
        select new Opening(map.NameOf(node), map.OnGrid ? CompassPoints[side] : $"{side}");
}
