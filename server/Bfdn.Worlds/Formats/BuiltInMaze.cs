namespace Bfdn.Worlds.Formats;

/// <summary>
/// The world used when none is given. It follows the contest rules: one way out of the start, one way into the centre.
/// </summary>
internal static class BuiltInMaze
{
    public const string Text = """
        o---o---o---o---o---o---o---o---o---o---o---o---o---o---o---o---o
        |                                               |               |
        o   o---o---o---o---o   o---o---o---o---o---o---o---o   o---o   o
        |   |           |   |   |                           |       |   |
        o   o   o---o   o   o   o   o   o---o   o---o---o   o---o---o   o
        |   |       |   |   |       |           |       |   |       |   |
        o   o   o   o   o   o   o   o   o---o---o---o   o   o   o   o   o
        |       |           |   |   |   |               |       |       |
        o   o   o   o---o   o   o---o   o---o---o   o---o---o---o---o   o
        |   |   |           |                   |   |       |           |
        o---o   o---o   o   o---o---o   o---o   o   o   o   o   o   o---o
        |       |   |   |   |           |   |   |       |       |       |
        o   o---o   o   o---o   o---o   o   o---o   o   o---o---o---o   o
        |   |       |           |       |           |   |           |   |
        o   o   o   o---o   o---o   o---o---o   o   o   o   o---o---o   o
        |   |   |       |           | G   G |   |       |       |       |
        o   o   o---o---o---o---o   o   o   o   o---o---o   o   o   o---o
        |   |           |           | G   G     |           |       |   |
        o   o   o---o   o   o---o---o---o---o   o   o---o---o---o---o   o
        |       |   |   |   |               |               |           |
        o   o   o   o   o   o   o---o---o   o   o   o---o   o---o---o   o
        |   |   |   |   |   |       |   |   |   |       |           |   |
        o   o---o   o   o   o   o   o   o   o   o---o   o---o---o---o   o
        |   |       |   |   |   |   |       |                           |
        o   o---o   o   o   o   o   o   o---o---o---o---o---o---o---o   o
        |           |   |   |   |   |   |                           |   |
        o   o   o   o   o   o---o   o   o   o---o   o   o   o---o   o   o
        |   |   |       |   |       |   |       |   |   |   |           |
        o   o   o---o---o   o   o---o   o---o   o   o   o   o---o---o   o
        |   |   |   |                           |       |               |
        o   o   o   o   o---o---o   o---o---o---o---o---o---o---o---o   o
        | S |       |                                               |   |
        o---o---o---o---o---o---o---o---o---o---o---o---o---o---o---o---o
        """;
}
