using System.Text.RegularExpressions;

namespace Bfdn.Worlds.Formats;

/// <summary>A line that names the columns of an edge list: how many there are, and which two hold the ends of an edge.</summary>
internal sealed partial record EdgeHeader(int Columns, int From, int To)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static EdgeHeader? Of(string[] fields)
    {
        int[] ends = [.. Enumerable.Range(0, fields.Length).Where(column => End().IsMatch(fields[column]))];
        return ends.Length == 2 && !fields.Skip(2).Any(Field.IsWeight) ? new EdgeHeader(fields.Length, ends[0], ends[1]) : null;
    }

    /// <summary>Whether a header that is not understood suggests that the first column is not a name.</summary>
    public static bool StartsWithIndex(string[] fields) => fields.Length >= 3 && Index().IsMatch(fields[0]);

    /// <summary>Whether a column's name, such as "child", says that edges lead to its nodes. A tree's root is never among them.</summary>
    public static bool IsFarEnd(string column) => FarEnd().IsMatch(column);

    [GeneratedRegex(
        """
        ^(?: u | v | v[12] | (?:node|vertex)[\ _-]?[12ab]? | (?:node[\ _-]?)?
             (?:source|src|from|parent|origin|start|head|tail|target|tgt|dst|dest|destination|to|child|end|neighbou?r)
             (?:[\ _-]?(?:node|vertex))?(?:[\ _-]?(?:id|name))? )$
        """,
        AnyCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex End();

    [GeneratedRegex("^(?:target|tgt|dst|dest|to|child)", AnyCase)]
    private static partial Regex FarEnd();

    [GeneratedRegex(@"^(?:|id|index|no\.?|nr\.?|row|edge(?:[ _]?id)?|w|weight|length|cost|distance)$", AnyCase)]
    private static partial Regex Index();
}
