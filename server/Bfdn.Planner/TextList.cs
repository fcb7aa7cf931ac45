namespace Bfdn.Planner;

public static class TextList
{
    private const int MostNamed = 5;

    /// <summary>The first few items of a list, and how many more there are, for a message of one line.</summary>
    public static string Some(IReadOnlyList<string> items, string between) =>
        string.Join(between, items.Take(MostNamed)) + (items.Count > MostNamed ? $" and {items.Count - MostNamed:N0} more" : "");
}
