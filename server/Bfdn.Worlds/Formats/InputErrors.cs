using System.Text;

namespace Bfdn.Worlds.Formats;

/// <summary>Builds the readers' error messages, so that all name a place and quote alike. Lines and columns count from 1.</summary>
public static class InputErrors
{
    private const int LongestQuote = 60;

    internal static InputException At(int line, string cause) => new($"line {line}: {cause}");

    internal static InputException At(int line, int column, string cause) => new($"line {line}, column {column}: {cause}");

    /// <summary>A piece of the user's text, cut so that the message stays one short line.</summary>
    public static string Quote(string text) => $"'{OneLine(text, LongestQuote)}'";

    internal static string Quote(ReadOnlySpan<byte> utf8) =>
        Quote(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, 4 * (LongestQuote + 1))]));

    internal static string OneLine(string text, int longest) =>
        string.Concat(text.Take(longest).Select(letter => char.IsControl(letter) ? ' ' : letter))
        + (text.Length > longest ? "..." : "");
}
