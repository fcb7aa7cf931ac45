using System.Text;
using System.Text.Json;
using Bfdn.Planner;
using Bfdn.Planner.Api;

namespace Bfdn.Hosting.Programs;

/// <summary>Reads the line with which a strategy program answers. Fields that it does not know are ignored.</summary>
internal static class StrategyAnswerReader
{
    private const int LongestShown = 200;

    /// <exception cref="StrategyException">The line is not the answer to this request.</exception>
    public static List<Move> Read(string line, long id)
    {
        try
        {
            using var answer = JsonDocument.Parse(line);
            if (Field(answer.RootElement, "moves") is not { ValueKind: JsonValueKind.Array } moves)
            {
                throw new FormatException("it has no list \"moves\"");
            }

            return Whole(answer.RootElement, "id") == id
                ? [.. moves.EnumerateArray().Select(ReadMove)]
                : throw new FormatException($"its \"id\" is not {id}");
        }
        catch (JsonException)
        {
            throw Refusal("it is not JSON. Print anything but answers to standard error");
        }
        catch (Exception problem) when (problem is InvalidOperationException or ArgumentException)
        {
            // System.Text.Json finds this only when it compares or converts the text.
            throw Refusal("it holds half of a surrogate pair, which is no Unicode text");
        }
        catch (FormatException problem)
        {
            throw Refusal(problem.Message);
        }

        StrategyException Refusal(string reason) => new($"the strategy program answered request {id} with '{Shown(line)}', but {reason}");
    }

    private static Move ReadMove(JsonElement move) =>
        new(Whole(move, "robot"), Whole(move, "side"), Field(move, "target") is null ? null : Whole(move, "target"));

    private static JsonElement? Field(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement field)
            && field.ValueKind != JsonValueKind.Null
            ? field
            : null;

    private static int Whole(JsonElement parent, string name) =>
        Field(parent, name) is { ValueKind: JsonValueKind.Number } field && field.TryGetInt32(out int value)
            ? value
            : throw new FormatException($"{Shown(parent.GetRawText())} needs a whole number \"{name}\"");

    /// <summary>Short, and with nothing that a terminal would obey.</summary>
    private static string Shown(string text) =>
        string.Concat(text.EnumerateRunes().Take(LongestShown).Select(letter => Rune.IsControl(letter) ? "?" : letter.ToString()))
        + (text.EnumerateRunes().Skip(LongestShown).Any() ? "..." : "");
}
