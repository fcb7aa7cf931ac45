using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace Bfdn.Worlds.Formats;

/// <summary>What one field of a line can be.</summary>
internal static partial class Field
{
    private static readonly SearchValues<byte> PlainNumber = SearchValues.Create("0123456789.,"u8);

    public static bool IsNumber(string field) => field.Length > 0 && field.All(char.IsAsciiDigit);

    /// <summary>Whether it is whole numbers with commas between them, as the name of a cell is.</summary>
    public static bool IsCell(string field) => Coordinates().IsMatch(field);

    /// <summary>Whether it is a number in any notation, a missing value, or the dictionary that NetworkX writes.</summary>
    public static bool IsWeight(string field) => Weight().IsMatch(field);

    /// <summary>The same test without a string, for the plain numbers that fill a large file.</summary>
    public static bool IsWeight(ReadOnlySpan<byte> field) =>
        (field is [>= (byte)'0' and <= (byte)'9', ..] && !field.ContainsAnyExcept(PlainNumber))
        || IsWeight(Encoding.UTF8.GetString(field));

    public static bool IsArrow(ReadOnlySpan<byte> field) =>
        field.SequenceEqual("→"u8) || (field.Length is >= 1 and <= 3 && !field.ContainsAnyExcept("-<>=|"u8));

    [GeneratedRegex(@"^-?[0-9]+(?:,-?[0-9]+)+\z")]
    private static partial Regex Coordinates();

    [GeneratedRegex(
        @"^(?:[-+−]?(?:[.,]?[0-9][0-9.,']*(?:e[-+]?[0-9]+)?%?|inf|infinity)|nan|na|n/a|null|\{.*\})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Weight();
}
