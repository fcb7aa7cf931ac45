using System.Text.Json;
using Bfdn.Emulator.Incidents;
using Bfdn.Planner;
using Bfdn.Protocol;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Recordings;

/// <summary>
/// Turns the frames after one header back into snapshots. It lets through only what the page and the pictures can draw:
/// every node named exists, and the tree is a tree. Fields that it does not know are left for later versions.
/// </summary>
/// <param name="incidents">Those from before the header.</param>
internal sealed class FrameReader(Incident[]? incidents = null)
{
    private const int FurthestCell = 1 << 24;

    private readonly MapLog _map = new();
    private readonly HashSet<int> _inTree = [0];
    private Snapshot _last = Snapshot.Empty with { Incidents = incidents ?? [] };

    public Incident[] Incidents => _last.Incidents;

    /// <exception cref="InvalidDataException">The frame does not follow from those before it.</exception>
    public Snapshot Next(JsonElement frame)
    {
        Require(frame.TryGetProperty("t", out JsonElement time) && time.GetInt64() >= _last.Time, "its time is missing or runs backwards");
        ReadMap(frame);
        Snapshot now = _last with { Time = time.GetInt64(), Map = _map.View(), Incidents = IncidentJson.Read(frame, Incidents) };
        foreach (Field<Snapshot> field in FrameFields.OfMission)
        {
            now = frame.TryGetProperty(field.Name, out JsonElement value) ? field.Read(now, value) : now;
        }

        Require(
            now.Anchors.Concat(now.Path).Concat(now.Route).All(node => node >= 0 && node < _map.Nodes.Count),
            "an anchor or the path is off the map");
        Require(now.Disputed.Chunk(3).All(side => side is [_, _, >= 0 and < Ports.GridDegree]), "a disputed wall is no side of a cell");
        return _last = frame.TryGetProperty("robots", out JsonElement robots) ? now with { Robots = ReadRobots(robots) } : now;
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    private static IEnumerable<JsonElement[]> Rows(JsonElement parent, string name, int width)
    {
        if (!parent.TryGetProperty(name, out JsonElement list))
        {
            return [];
        }

        Require(list.GetArrayLength() % width == 0, "a list ends in the middle of an entry");
        return list.EnumerateArray().Chunk(width);
    }

    private static int Within(JsonElement value, int least, int most)
    {
        int number = value.GetInt32();
        return number >= least && number <= most ? number : throw new InvalidDataException($"{number} is not from {least} to {most}");
    }

    private int Node(JsonElement value) => Within(value, 0, _map.Nodes.Count - 1);

    private void ReadMap(JsonElement frame)
    {
        foreach (JsonElement[] row in Rows(frame, "cells", 3))
        {
            Add(new MapNode(Within(row[0], -FurthestCell, FurthestCell), Within(row[1], -FurthestCell, FurthestCell),
                Within(row[2], 0, 15)));
        }

        foreach (JsonElement[] row in Rows(frame, "junctions", 2))
        {
            Add(new MapNode(0, 0, 0, FrameFields.TextOf(row[0]), Within(row[1], 0, Ports.MaxDegree)));
        }

        foreach (JsonElement[] row in Rows(frame, "opened", 2))
        {
            _map.Opened.Add((Node(row[0]), Within(row[1], 0, Ports.GridDegree - 1)));
        }

        foreach (JsonElement[] row in Rows(frame, "edges", 2))
        {
            _map.Edges.Add((Node(row[0]), Node(row[1])));
        }

        foreach (JsonElement[] row in Rows(frame, "tree", 2))
        {
            int parent = Node(row[0]);
            int child = Node(row[1]);
            Require(_inTree.Contains(parent) && _inTree.Add(child), "its tree has a loop or a gap");
            _map.Tree.Add((parent, child));
        }

        foreach (JsonElement[] row in Rows(frame, "finished", 1))
        {
            _map.Finished.Add(Node(row[0]));
        }
    }

    private void Add(MapNode node)
    {
        Require(_map.Nodes.Count == 0 || (_map.Nodes.Items[0].Name is null) == (node.Name is null), "it mixes cells and junctions");
        _map.Nodes.Add(node);
    }

    private RobotView[] ReadRobots(JsonElement columns)
    {
        List<RobotView> robots = [.. _last.Robots];
        int Index(JsonElement value)
        {
            int index = Within(value, 0, Math.Min(robots.Count, MissionOptions.FleetLimit - 1));
            if (index == robots.Count)
            {
                robots.Add(RobotView.Unknown);
            }

            return index;
        }

        foreach (Field<RobotView> field in FrameFields.OfRobot)
        {
            foreach (JsonElement[] row in Rows(columns, field.Name, 2))
            {
                int index = Index(row[0]);
                robots[index] = field.Read(robots[index], row[1]);
            }
        }

        Require(robots.TrueForAll(IsSound), "a robot is off the map or beyond its memory");
        foreach (JsonElement[] row in Rows(columns, "register", 3))
        {
            int index = Index(row[0]);
            RobotView robot = robots[index];
            int size = (robot.MaxDegree + (robot.MaxDepth * Ports.Bits(robot.MaxDegree)) + 7) / 8;

            // A robot that joins again can have a smaller memory, and the patch that clears the old one is longer than that.
            int offset = Within(row[1], 0, Math.Max(size, robot.Register.Length));
            robots[index] =
                robot with { Register = RegisterPatch.Apply(robot.Register, offset, Convert.FromHexString(FrameFields.TextOf(row[2]))) };
        }

        return [.. robots];
    }

    /// <summary>Robots wait at the root before any has described it, and may look one node beyond a full stack.</summary>
    private bool IsSound(RobotView robot) =>
        robot is { Name.Length: > 0, Node: >= 0, Anchor: >= RobotView.None, Beyond: >= RobotView.None, Depth: >= 0, AnchorDepth: >= 0 }
            and { MaxDegree: >= 0 and <= Ports.MaxDegree, MaxDepth: >= 0 and <= Ports.MaxDepth }
        && robot.Node < Math.Max(1, _map.Nodes.Count) && robot.Anchor < _map.Nodes.Count
        && robot.GrantedFrom >= 0 && robot.GrantedFrom < Math.Max(1, _map.Nodes.Count) && robot.Granted.All(RobotView.Sides.Contains)
        && Math.Max(robot.Depth, robot.AnchorDepth) <= robot.MaxDepth + 1;
}
