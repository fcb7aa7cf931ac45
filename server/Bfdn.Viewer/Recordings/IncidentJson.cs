using System.Text.Json;
using System.Text.Json.Serialization;
using Bfdn.Emulator.Incidents;

namespace Bfdn.Viewer.Recordings;

/// <summary>The incidents of a frame. They are large, so unlike all else they are not written again after a further header.</summary>
internal static class IncidentJson
{
    private const string Name = "incidents";

    private static readonly JsonSerializerOptions Options = new(FrameWriter.HeaderOptions)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    /// <summary>The serializer's first use takes a tenth of a second, which must not be on the thread that robots wait for.</summary>
    public static void WarmUp() => _ = Task.Run(() => JsonSerializer.SerializeToUtf8Bytes<Incident[]>(
        [new Incident { Number = 0, Robot = "", T = 0, Numbers = new() { [""] = [0] } }], Options));

    public static void Write(Utf8JsonWriter json, Incident[] incidents)
    {
        if (incidents.Length > 0)
        {
            json.WritePropertyName(Name);
            JsonSerializer.Serialize(json, incidents, Options);
        }
    }

    /// <summary>Those known before, and the frame's new ones. A restarted planner writes again those that it had.</summary>
    /// <exception cref="InvalidDataException">One could not be drawn.</exception>
    public static Incident[] Read(JsonElement frame, Incident[] known)
    {
        foreach (Incident? next in frame.TryGetProperty(Name, out JsonElement list) ? list.Deserialize<Incident?[]>(Options) ?? [] : [])
        {
            known = next is null || !IsSound(next) ? throw new InvalidDataException("an incident is not whole")
                : next.Number > known.Length ? [.. known, next]
                : known;
        }

        return known;
    }

    private static bool IsSound(Incident incident) =>
        incident.Numbers.GetValueOrDefault("t_ms") is { } times && incident is { Sensors.Length: 9, Geometry.CellMm: > 0 }
        && Incident.NumberColumns.All(name => incident.Numbers.GetValueOrDefault(name)?.Length == times.Length)
        && Incident.WordColumns.All(name => incident.Words.GetValueOrDefault(name) is { } words && words.Length == times.Length
            && !words.Contains(null));
}
