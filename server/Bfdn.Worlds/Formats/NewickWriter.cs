namespace Bfdn.Worlds.Formats;

/// <summary>Writes a tree in Newick form, with every node labelled.</summary>
internal static class NewickWriter
{
    /// <summary>The world must be a tree.</summary>
    public static void Write(TextWriter to, World world)
    {
        Stack<(int Node, int Side, bool Opened)> path = new([(World.Root, 0, false)]);
        while (path.TryPop(out (int Node, int Side, bool Opened) at))
        {
            if (at.Side == world.Sides(at.Node))
            {
                string name = world.Name(at.Node);
                to.Write(at.Opened ? ")" : "");
                to.Write(name.All(char.IsLetterOrDigit) ? name : $"'{name.Replace("'", "''")}'");
                continue;
            }

            // Nodes are numbered breadth first, so children come after their parent.
            int child = world.Neighbour(at.Node, at.Side);
            path.Push((at.Node, at.Side + 1, at.Opened || child > at.Node));
            if (child > at.Node)
            {
                to.Write(at.Opened ? ',' : '(');
                path.Push((child, 0, false));
            }
        }

        to.Write(";\n");
    }
}
