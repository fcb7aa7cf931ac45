using System.Text.Json;
using System.Text.Json.Serialization;
using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Objectives;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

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

    /// <summary>Call it on the planner's thread, or after the host has stopped.</summary>
    public static MissionStatus Of(PlannerHost host)
    {
        MissionPlanner planner = host.Planner;
        Map map = host.Planner.Map;
        bool mapped = planner.Mode.LearnsMap;
        GoalProgress? goal = planner.GoalProgress();
        BoundInputs? world = mapped && planner.Explored && goal is null ? BoundInputs.Of(map, planner.Sessions.Count) : null;
        var blockage = BlockageStatus.Of(planner);
        List<CellSide> unsettled = [.. planner.UnsettledSides];
        return new MissionStatus
        {
            Mission = host.Settings.Mission,
            MissionId = planner.Options.MissionId,
            Kept = host.Kept,
            LateRobot = host.Loop.LateRobot,
            Phase = HostCounters.Word(planner.Phase),
            Complete = planner.Phase == MissionPhase.Complete,
            Recalled = planner.Recalled,
            BrokerConnected = host.IsConnected,
            Nodes = world?.Nodes,
            Edges = world?.Edges,
            Depth = world?.Depth,
            Visited = mapped ? map.Count : null,
            Robots = planner.Sessions.Count,
            Strategy = planner.Options.Strategy,
            Objective = HostCounters.Word(planner.Options.Objective),
            GoalState = goal is null ? null : HostCounters.Word(goal.State),
            Path = goal is { Path.Count: > 0 } ? [.. goal.Path.Select(cell => $"{cell}")] : null,
            TimedRun = TimedRunStatus.Of(planner),
            Junctions = HostCounters.Word(planner.Options.Junctions),
            Traffic = HostCounters.Word(planner.Options.Traffic),
            Depot = HostCounters.Word(planner.Options.Depot),
            Invited = planner.Invited?.Name,
            Detour = planner.Mode.OnDetour,
            OneAtATime = planner.Mode.OneAtATime,
            Blockage = blockage,
            Moves = mapped ? planner.MovesGranted : null,
            RobotMemoryBits = planner.Sessions.Max(session => (long?)session.MaxDegree + ((long)session.MaxDepth * session.PortBits)),
            WorkingDepth = planner.Strategy.WorkingDepth,
            RobotsLost = [.. planner.Sessions
                .Where(session => session.Agent.State != AgentState.Active && !(planner.Options.RootIsCell && session.IsSpare))
                .Select(session => session.Name)],
            Problem = planner.Phase == MissionPhase.Complete ? null : $"{Missing(host) ?? Cause(planner, blockage)}; {Remainder(planner)}",
            OpeningsLeft = mapped && map.Count > 0 ? map.UnexploredPorts : null,
            Openings = mapped && !planner.Explored ? [.. OpeningsOf(map).Take(MostOpeningsListed)] : [],
            ConfirmsWalls = planner.ConfirmsWalls,
            UnsettledLeft = unsettled.Count,
            Unsettled = [.. unsettled.Take(MostOpeningsListed).Select(side => new Opening(side.CellName, side.SideName))],
            Disagreements = [.. planner.RecentNotices.Select(notice => new Disagreement(
                HostCounters.Word(notice.What), notice.Robot, notice.Side.CellName, notice.Side.SideName, notice.IsWall, $"{notice}"))],
            Astray = [.. planner.Astray.Select(session => session.Name)],
            Fleet = [.. planner.Sessions.Select(session => new RobotStatus(
                session.Name, StateOf(session), NodeOf(session, planner), host.Loop.SilentFor(session) / 1000.0,
                session.Firmware, session.WhyStopped, session.Agent.SentHome, session.Health))],
            Messages = host.Counters.Messages(),
        };
    }

    public static string StateOf(Session session) => session switch
    {
        { State: SessionState.CarriedBack } => "carried-back",
        { State: SessionState.Removed } => "removed",
        { Silent: true } => "silent",
        { Held: HoldReason.Invited } => "invited",
        { Held: HoldReason.Queued } => "queued",
        { State: SessionState.Stranded } => "stranded",
        { Held: HoldReason.BeyondCapacity } => "beyond-capacity",
        { Stalled: true } => "stalled",
        { State: SessionState.Moving } => "moving",
        { State: SessionState.Looking } => "looking",
        { Agent.IsParked: true } => "parked",
        _ => "waiting",
    };

    private static string? Missing(PlannerHost host) => host.Loop.Missing switch
    {
        Awaited.Broker => $"the broker at {host.Settings.Broker} could not be reached in {host.Settings.Wait.TotalSeconds:0} s",
        Awaited.FirstRobot => $"no robot joined in {host.Settings.Wait.TotalSeconds:0} s",
        _ => null,
    };

    private static string Cause(MissionPlanner planner, BlockageStatus? blockage) => planner switch
    {
        { Sessions.Count: 0 } => "no robot has joined",
        { HasEnded: true } => "the robots are home",
        { Paused: true } => "it is paused",
        { Phase: MissionPhase.Running, Invited: { } invited } => $"the root is kept free until robot {invited.Name} is put down there",
        { Phase: MissionPhase.Running, Recalled: true } => "the robots are recalled",
        { Phase: MissionPhase.Running } => "the robots have not finished",
        _ when planner.Astray.Any() => $"{TextList.Some([.. planner.Astray.Select(session => session.Name)], ", ")} may be anywhere "
            + "in the maze, so no robot moves until 'bfdn carried-back' or 'bfdn remove' is used for each",
        _ when blockage is not null => $"until lifted out and reported with 'bfdn carried-back', {blockage}",
        _ when planner.Sessions.Any(session => session.Held == HoldReason.BeyondCapacity) =>
            "the world is deeper or wider than the robots' memory",
        _ when planner.Sessions.Any(session => session.Agent.SentHome) => "the robots that are left were sent home until 'bfdn resume'",
        _ => "every robot is silent or stranded",
    };

    private static string Remainder(MissionPlanner planner) => planner switch
    {
        { Map.Count: > 0 } when planner.GoalProgress() is { } goal => $"{goal}",
        { Explored: true } => "every node has been visited, but the robots are not home",
        { Map.Count: 0 } => "nothing has been explored",
        { Mode.LearnsMap: true, Map.UnexploredPorts: 0 } =>
            $"{planner.Map.Count:N0} nodes have been visited, and {planner.UnsettledSides.Count():N0} of their sides must be read again",
        { Mode.LearnsMap: true } =>
            $"{planner.Map.Count:N0} nodes have been visited, and {planner.Map.UnexploredPorts:N0} openings are unexplored",
        { Strategy.WorkingDepth: { } depth } => $"some branches at depth {depth} or below are not finished",
        _ => "some branches are not finished",
    };

    private static string? NodeOf(Session session, MissionPlanner planner) =>
        planner.Map.Count == 0 || session.State is SessionState.Stranded or SessionState.Removed || planner.Mode.IsOutOfRange(session)
            ? null
            : planner.Map.NameOf(session.Agent.Node);

    private static IEnumerable<Opening> OpeningsOf(Map map) =>
        from node in Enumerable.Range(0, map.Count)
        from port in Enumerable.Range(1, map.Degree(node))
        where map.Neighbour(node, port) == Map.Unexplored
        let side = map.SideOf(node, port)
        select new Opening(map.NameOf(node), map.OnGrid ? CompassPoints[side] : $"{side}");
}
