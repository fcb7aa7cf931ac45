using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Bfdn.Planner;

namespace Bfdn.Hosting.Journal;

/// <summary>
/// <see cref="MissionOptions"/> as a journal keeps them: every settable property by name. So a property's name is part of
/// the format, and one that is added needs a default that means what missions did before it.
/// </summary>
public static class StoredOptions
{
    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.KebabCaseLower,
        IgnoreReadOnlyProperties = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static string Write(MissionOptions options) => JsonSerializer.Serialize(options, Format);

    /// <exception cref="JsonException">It names an option or a value that this version does not have.</exception>
    public static MissionOptions Read(string json) => JsonSerializer.Deserialize<MissionOptions>(json, Format) ?? throw new JsonException();

    /// <summary>Each option's value as text, under its name on the command line.</summary>
    public static Dictionary<string, string> ByFlag(MissionOptions options) =>
        JsonNode.Parse(Write(options))!.AsObject().ToDictionary(option => "--" + option.Key, option => option.Value?.ToString() ?? "unset");
}
