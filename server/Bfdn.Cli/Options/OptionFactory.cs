using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace Bfdn.Cli.Options;

/// <summary>Options whose mistakes are named in the user's words: the option, the value given, and what would do.</summary>
internal static class OptionFactory
{
    public static Option<int> Whole(string name, string description, int least, int most, int byDefault, string helpName = "N") =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            DefaultValueFactory = _ => byDefault,
            CustomParser = given => ParseWhole(name, given, least, most) ?? byDefault,
        };

    public static Option<int?> OptionalWhole(string name, string description, int least, int most, string helpName = "N") =>
        new(name) { Description = description, HelpName = helpName, CustomParser = given => ParseWhole(name, given, least, most) };

    public static Option<double?> OptionalNumber(string name, string description, double least, double most, string helpName) => new(name)
    {
        Description = description,
        HelpName = helpName,
        CustomParser = given =>
        {
            string text = given.Tokens[0].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                || !(value >= least && value <= most))
            {
                given.AddError($"{name} takes a number from {least} to {most}, such as 1.5, not '{text}'.");
            }

            return value;
        },
    };

    /// <summary>A chance from 0 to 1. One that stops all progress when it is certain must stay below 1.</summary>
    public static Option<double> Chance(string name, string description, bool mayBeCertain = false) => new(name)
    {
        Description = description,
        HelpName = "P",
        CustomParser = given =>
        {
            string text = given.Tokens[0].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double chance)
                || !(chance >= 0 && (mayBeCertain ? chance <= 1 : chance < 1)))
            {
                given.AddError($"{name} takes a chance from 0 to {(mayBeCertain ? "1" : "below 1")}, such as 0.1, not '{text}'.");
            }

            return chance;
        },
    };

    /// <summary>One of some words; the first is the default.</summary>
    public static Option<string> OneOf(string name, string description, params string[] words) => new(name)
    {
        Description = description,
        HelpName = string.Join('|', words),
        DefaultValueFactory = _ => words[0],
        CustomParser = given =>
        {
            string word = given.Tokens[0].Value;
            if (!words.Contains(word))
            {
                given.AddError($"{name} takes one of {string.Join(", ", words)}, not '{word}'.");
            }

            return word;
        },
    };

    /// <param name="takesDash">Its command reads '-' as a standard stream. Elsewhere that would quietly name a file.</param>
    public static Option<string?> File(string name, string description, bool takesDash = false) => new(name)
    {
        Description = description,
        HelpName = "FILE",
        CustomParser = given =>
        {
            string path = given.Tokens[0].Value;
            if (path.Length == 0 || (path == "-" && !takesDash))
            {
                given.AddError($"{name} takes the name of a file, not '{path}'.");
            }

            return path;
        },
    };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    private static int? ParseWhole(string name, ArgumentResult given, int least, int most)
    {
        string text = given.Tokens[0].Value;
        if (int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value) && value >= least
            && value <= most)
        {
            return value;
        }

        given.AddError($"{name} takes a whole number from {least} to {most}, not '{text}'.");
        return null;
    }
}
