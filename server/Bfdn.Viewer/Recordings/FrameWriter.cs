using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Recordings;

/// <summary>
/// Turns snapshots into lines of a recording: each frame holds what changed since the last one that this writer wrote.
/// So its first frame is a snapshot, and a reader that skips snapshots gets one frame in their place.
/// </summary>
/// <param name="incidentsKnown">How many of the mission's incidents the reader has from before this writer's header.</param>
internal sealed class FrameWriter(int incidentsKnown = 0)
{
    private readonly ArrayBufferWriter<byte> _line = new();
    private Snapshot _last = Snapshot.Empty;

    public static JsonSerializerOptions HeaderOptions { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
    };

    public int IncidentsKnown { get; private set; } = incidentsKnown;

    public static byte[] HeaderLine(RecordingHeader header) => [.. JsonSerializer.SerializeToUtf8Bytes(header, HeaderOptions), (byte)'\n'];

    /// <summary>Whether a frame can lead to this snapshot. If not, it needs a further header and a new writer.</summary>
    public bool CanContinue(Snapshot now) => _last.Map.Drawing == now.Map.Drawing || ReferenceEquals(_last, Snapshot.Empty);

    /// <summary>Whether a snapshot differs from the last in more than its time.</summary>
    public bool HasNews(Snapshot now) =>
        Array.Exists(FrameFields.OfMission, field => !field.Same(_last, now)) || now.Map != _last.Map
        || !now.Robots.SequenceEqual(_last.Robots) || now.Incidents.Length > IncidentsKnown;

    /// <summary>The line is good until the next call.</summary>
    /// <param name="history">For a reader that comes late: pairs of a time and the progress made by then.</param>
    public ReadOnlyMemory<byte> Next(Snapshot now, ReadOnlySpan<long> history = default)
    {
        _line.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(_line))
        {
            json.WriteStartObject();
            json.WriteNumber("t", now.Time);
            foreach (Field<Snapshot> field in FrameFields.OfMission.Where(field => !field.Same(_last, now)))
            {
                json.WritePropertyName(field.Name);
                field.Write(json, now);
            }

            WriteMap(json, _last.Map, now.Map);
            WriteRobots(json, now.Robots);
            IncidentJson.Write(json, [.. now.Incidents.Skip(IncidentsKnown)]);
            IncidentsKnown = Math.Max(IncidentsKnown, now.Incidents.Length);
            WriteList(json, "history", history, static (to, value) => to.WriteNumberValue(value));
            json.WriteEndObject();
        }

        _line.Write("\n"u8);
        _last = now;
        return _line.WrittenMemory;
    }

    private static void WriteMap(Utf8JsonWriter json, MapView was, MapView now)
    {
        WriteList<MapNode>(json, now.OnGrid ? "cells" : "junctions", now.Nodes[was.Nodes.Count..], WriteNode);
        WriteList<(int, int)>(json, "opened", now.Opened[was.Opened.Count..], WritePair);
        WriteList<(int, int)>(json, "edges", now.Edges[was.Edges.Count..], WritePair);
        WriteList<(int, int)>(json, "tree", now.Tree[was.Tree.Count..], WritePair);
        WriteList<int>(json, "finished", now.Finished[was.Finished.Count..], static (to, node) => to.WriteNumberValue(node));
    }

    private static void WriteNode(Utf8JsonWriter json, MapNode node)
    {
        if (node.Name is null)
        {
            WritePair(json, (node.X, node.Y));
            json.WriteNumberValue(node.Walls);
        }
        else
        {
            json.WriteStringValue(node.Name);
            json.WriteNumberValue(node.Degree);
        }
    }

    private static void WritePair(Utf8JsonWriter json, (int First, int Second) pair)
    {
        json.WriteNumberValue(pair.First);
        json.WriteNumberValue(pair.Second);
    }

    private static void WriteList<T>(Utf8JsonWriter json, string name, ReadOnlySpan<T> items, Action<Utf8JsonWriter, T> write)
    {
        if (items.IsEmpty)
        {
            return;
        }

        json.WriteStartArray(name);
        foreach (T item in items)
        {
            write(json, item);
        }

        json.WriteEndArray();
    }

    private void WriteRobots(Utf8JsonWriter json, RobotView[] robots)
    {
        int[] changed = [.. Enumerable.Range(0, robots.Length).Where(index => robots[index] != Before(index))];
        if (changed.Length == 0)
        {
            return;
        }

        json.WriteStartObject("robots");
        foreach (Field<RobotView> field in FrameFields.OfRobot)
        {
            WriteList<int>(json, field.Name, Array.FindAll(changed, index => !field.Same(Before(index), robots[index])), (to, index) =>
            {
                to.WriteNumberValue(index);
                field.Write(to, robots[index]);
            });
        }

        int[] rewritten = Array.FindAll(changed, index => !Before(index).Register.SequenceEqual(robots[index].Register));
        WriteList<int>(json, "register", rewritten, (to, index) =>
        {
            (int offset, byte[] bytes) = RegisterPatch.Between(Before(index).Register, robots[index].Register);
            WritePair(to, (index, offset));
            to.WriteStringValue(Convert.ToHexStringLower(bytes));
        });
        json.WriteEndObject();
    }

    private RobotView Before(int index) => index < _last.Robots.Length ? _last.Robots[index] : RobotView.Unknown;
}
