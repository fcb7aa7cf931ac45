using System.Globalization;
using Bfdn.Hosting;
using Bfdn.Hosting.Service;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.Simulation;

/// <summary>A <see cref="ServedMission"/> that is told what happens, a line at a time, and prints the messages that follow.</summary>
internal sealed class Script
{
    private static readonly string[] Sides = ["north", "east", "south", "west"];

    private readonly List<string> _world = [];
    private readonly List<string> _printed = [];
    private readonly Dictionary<(ArenaRobot, bool IsUp, bool IsHealth), string> _last = [];
    private bool _isQuiet;

    public ServedMission Mission { get; private set; } = null!;

    private MissionPlanner Planner => Mission.Planner;

    private Arena Arena => Mission.Arena;

    /// <summary>Lines before `serve` draw the world, and # starts a comment. Any other word is an order of the operator.</summary>
    public List<string> Play(string line)
    {
        _printed.Clear();
        var words = line.Split(' ');
        _isQuiet = words[0] == "quietly";
        Action? play = (_isQuiet ? words[1..] : words) switch
        {
            ["" or "#", ..] => null,
            ["serve", .. var flags] => () => Serve(flags),
            _ when Mission is null => () => _world.Add(line),
            ["switch-on", .. var traits] => () => Add(traits, placed: false),
            ["place", .. var traits] => () => Add(traits, placed: true),
            ["put-down", var name] => () => PutDown(Robot(name)),
            ["put-at-root", var name] => () => Robot(name).PutAtRoot(),
            ["lift", var name] => Robot(name).Lift,
            ["kill", var name] => () => Robot(name).IsDead = true,
            ["reboot", var name] => Robot(name).Reboot,
            ["off-air", var name, var seconds] => () => Robot(name).OffAirUntil = Mission.NowMs + Ms(seconds),
            [("wall" or "gap") and var what, var cell, var side] =>
                () => Arena.SetClosed((Node(cell), Array.IndexOf(Sides, side)), closed: what == "wall"),
            ["restart"] => Mission.Restart,
            ["lose-journal"] => () => Mission.RestartFrom(0),
            ["run", var seconds] => () => Mission.Run(Ms(seconds)),
            ["until", "invited"] => () => Mission.RunUntil(() => Planner.Invited is not null),
            ["until", var phase] => () => Mission.RunUntil(() => Planner.Phase.ToWord() == phase),
            ["until", var name, "enters", var cell] => () => Mission.RunUntil(() => Robot(name).Node == Node(cell)),
            ["status"] => () => _printed.AddRange(Mission.Status()),
            ["blockage"] => () => _printed.Add($"{BlockageStatus.Of(Planner)}"),
            ["resume", "pause-only"] => () => Order(new(Control.Resume) { PauseOnly = true }),
            [var control, .. var rest] => () => Order(new(
                Enum.GetValues<Control>().Single(known => known.ToWord() == control), rest.FirstOrDefault(""), rest.Contains("force"))),
            _ => throw new ArgumentException(line),
        };
        play?.Invoke();
        return _printed;
    }

    private static long Ms(string seconds) => (long)(1000 * double.Parse(seconds, CultureInfo.InvariantCulture));

    private static MazeCell Cell(string text) =>
        new(int.Parse(text.Split(',')[0], CultureInfo.InvariantCulture), int.Parse(text.Split(',')[1], CultureInfo.InvariantCulture));

    private ArenaRobot Robot(string name) => Arena.Robots.Single(robot => robot.Name == name);

    /// <summary>Cells are counted from the root.</summary>
    private int Node(string name) => Enumerable.Range(0, Arena.World.NodeCount).Single(node => NameOf(node) == name);

    private string NameOf(int node) =>
        Arena.World.Grid is null ? Arena.World.Name(node) : $"{Arena.FromRoot(node).X},{Arena.FromRoot(node).Y}";

    private void Serve(string[] flags)
    {
        var world = WorldLoader.Parse(string.Join('\n', _world));
        var (cell, goal) = (flags.Contains("cell"), flags.FirstOrDefault(flag => flag.Contains(',')));
        var lane = cell || flags.Contains("single-lane");
        var arena = new Arena(world, 0, new SeededRandom(0)) { IsSolid = lane, RootIsCell = cell, Toss = () => false };
        var options = new MissionOptions
        {
            Strategy = flags[0],
            Traffic = lane ? TrafficRule.SingleLane : TrafficRule.Free,
            Depot = cell ? DepotRule.Cell : DepotRule.Unlimited,
            RobotsCanPass = !lane,
            KnownDistance = flags.Contains("known-distance"),
            Objective = goal is null ? ObjectiveKind.Explore : ObjectiveKind.Goal,
            Goal = goal is null ? null : new Goal([Cell(goal)], default, null),
        };
        Mission = new ServedMission(arena, options) { Tap = Print };
    }

    /// <summary>Robots are named r1, r2 and so on. One that "stops" does not drive on, and one with "routes" follows them.</summary>
    private void Add(string[] traits, bool placed)
    {
        var features = traits.Contains("stops") ? ServedScenario.Current : ServedScenario.Board;
        features |= traits.Contains("routes") ? RobotFeatures.Routes : 0;
        Assert.AreEqual(traits[0], new ArenaRobot(Arena, features, physical: true, placed) { IsFlat = traits.Contains("flat") }.Name);
    }

    private static void PutDown(ArenaRobot robot)
    {
        robot.PutAtRoot();
        robot.Firmware.Place();
    }

    private void Order(OperatorOrder order) => _printed.AddRange(Mission.Order(order) is { } refusal ? [$"refused: {refusal}"] : []);

    /// <summary>Repeats, pings and challenges are left out.</summary>
    private void Print(ArenaRobot robot, byte[] message, bool isUp)
    {
        var (request, reply, health) = (new Request(), new Reply(), new HealthReport());
        var text = isUp switch
        {
            true when health.Read(message, message.Length) => health.LowBattery ? "low battery" : null,
            true when request.Read(message, message.Length) => request switch
            {
                { Kind: RequestKind.Join } => (request.Traits & RobotTraits.Placed) != 0 ? "join, at the root" : "join, unplaced",
                { Kind: RequestKind.Ping, Made: > 0 } => $"made {request.Made}",
                { Kind: RequestKind.Visit } => $"{(request.Blocked ? "blocked in" : "visit")} {NameOf(robot.Node)}",
                _ => null,
            },
            false when reply.Read(message, message.Length, Ports.Bits(Arena.World.MaxSides)) => reply.Kind switch
            {
                ReplyKind.Challenge => null,
                ReplyKind.Go when reply.Granted > 0 => $"go: {reply.Granted} of {reply.Keep + reply.StackCount}",
                ReplyKind.Hold => $"hold: {reply.Reason.ToWord()}",
                _ => reply.Kind.ToWord(),
            },
            _ => null,
        };
        var key = $"{text} {reply.Number} {(request.Kind == RequestKind.Visit ? request.Number : 0)}";
        var channel = (robot, isUp, HealthReport.IsOne(message, message.Length));
        if (text is not null && _last.GetValueOrDefault(channel) != key)
        {
            _last[channel] = key;
            _printed.AddRange(_isQuiet ? [] : [$"{robot.Name} {(isUp ? ">" : "<")} {text}"]);
        }
    }
}
