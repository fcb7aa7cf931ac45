using System.Text;
using System.Text.Json.Nodes;
using Bfdn.Planner;
using Bfdn.Planner.Api;

namespace Bfdn.Hosting.Programs;

/// <summary>
/// Writes what one strategy is told, in the format of docs/own-strategy.md. Each node and edge is sent once. Fields may be
/// added within a version, and never renamed or taken away.
/// </summary>
internal sealed class StrategyRequestWriter(MissionOptions options)
{
    public const int Version = 1;

    private int _nodesSent;
    private int _edgesSent;

    /// <summary>A decide line. The first has a start line before it.</summary>
    public byte[] Write(long id, IKnownMap map, IReadOnlyList<RobotState> robots)
    {
        string start = _nodesSent == 0 ? Line(Start(map)) : "";
        var decide = new JsonObject
        {
            ["type"] = "decide",
            ["id"] = id,
            ["nodes"] = ArrayOf(Enumerable.Range(_nodesSent, map.NodeCount - _nodesSent).Select(node => Node(map, node))),
            ["edges"] = ArrayOf(Enumerable.Range(_edgesSent, map.Edges.Count - _edgesSent).Select(index => Edge(map.Edges[index]))),
            ["robots"] = ArrayOf(robots.Select(Robot)),
        };
        _nodesSent = map.NodeCount;
        _edgesSent = map.Edges.Count;
        return Encoding.UTF8.GetBytes(start + Line(decide));
    }

    private static string Line(JsonObject message) => message.ToJsonString() + "\n";

    private static JsonArray ArrayOf(IEnumerable<JsonNode> items) => new([.. items]);

    private static JsonObject Node(IKnownMap map, int node) => new()
    {
        ["node"] = node,
        ["cell"] = map.CellOf(node) is { } cell ? new JsonArray(cell.X, cell.Y) : null,
        ["open"] = ArrayOf(
            map.Neighbours(node).Select(way => way.Side).Concat(map.UnexploredSides(node)).Order().Select(side => (JsonNode)side)),
    };

    private static JsonObject Edge(KnownEdge edge) =>
        new() { ["from"] = edge.From, ["side"] = edge.Side, ["to"] = edge.To, ["backSide"] = edge.BackSide };

    private static JsonObject Robot(RobotState robot) =>
        new() { ["robot"] = robot.Id, ["node"] = robot.Node, ["waiting"] = robot.Waiting, ["side"] = robot.Side };

    private JsonObject Start(IKnownMap map) => new()
    {
        ["type"] = "start",
        ["version"] = Version,
        ["grid"] = map.IsGrid,
        ["singleLane"] = options.SingleLane,
        ["seed"] = options.Seed,
    };
}
