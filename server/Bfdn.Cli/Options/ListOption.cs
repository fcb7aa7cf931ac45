using System.CommandLine;
using System.Globalization;
using Bfdn.Worlds.Formats;

namespace Bfdn.Cli.Options;

/// <summary>Reads an option that takes a list with commas, and may be repeated.</summary>
internal static class ListOption
{
    public static List<string> Items(ParseResult parsed, Option<string[]> option) =>
        [.. (parsed.GetValue(option) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).Distinct()];

    /// <summary>In rising order.</summary>
    public static List<int> Wholes(ParseResult parsed, Option<string[]> option, int[] byDefault, int most)
    {
        return Items(parsed, option) is [_, ..] items ? [.. items.Select(Whole).Distinct().Order()] : [.. byDefault];

        int Whole(string text) =>
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= most
                ? number
                : throw new InputException(
                    $"{option.Name} takes whole numbers from 1 to {most}, such as 2,4,8, not {InputErrors.Quote(text)}.");
    }
}
