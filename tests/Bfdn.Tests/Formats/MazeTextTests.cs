using System.Text;
using Bfdn.Protocol;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;
using static Bfdn.Tests.Formats.Samples;

namespace Bfdn.Tests.Formats;

[TestClass]
public class MazeTextTests
{
    private const string Boxes = "┌───────┬───┐\n│       │   │\n│   ╷   ╵   │\n│   │ S     │\n└───┴───────┘";

    [TestMethod]
    [DataRow(Maze)]
    [DataRow("+---+---+---+\n|       | g |\n+   +   +   +\n|   |s      |\n+---+---+---+")]
    [DataRow("+--+--+--+\n|     |G |\n+  +  +  +\n|  | S   |\n+--+--+--+")]
    [DataRow("+-+-+-+\n|   |G|\n+ + + +\n| |S  |\n+-+-+-+")]
    [DataRow("•———•———•———•\n|       |   |\n•   •   •   •\n|   | S     |\n•———•———•———•")]
    [DataRow("#---#---#---#\n|       |   |\n#   #   #   #\n|   | S     |\n#---#---#---#\n# the end")]
    [DataRow(". - . - . - .\n|       |   |\n.   .   .   .\n|   | S     |\n. - . - . - .")]
    [DataRow("+-------+---+\n|       |   |\n|   +   +   |\n|   | S     |\n+---+-------+")]
    [DataRow("#############\n#       #   #\n#   #   #   #\n#   # S     #\n#############")]
    [DataRow("XXXXXXX\nX   X X\nX X X X\nX XS  X\nXXXXXXX")]
    [DataRow("+xxx+xxx+xxx+\nx       x   x\n+   +   +   +\nx   x S     x\n+xxx+xxx+xxx+")]
    [DataRow(Boxes)]
    [DataRow("o---o---o---o\n|\t| G |\no   o\to   o\n|   | S     |\no---o---o---o")]
    [DataRow("```text\n" + Maze + "\n```\nBest run: 7.5 s")]
    [DataRow("+-------------+\n| Final, 2024 |\n+-------------+\n" + Maze)]
    [DataRow(Maze + "\n-------------\n  0   1   2")]
    [DataRow("(final round)\nwidth 3\nheight 2\n" + Maze)]
    public void Every_style_gives_the_same_maze(string text)
    {
        Assert.AreEqual(MazeShape, Shape(text));
        Assert.IsEmpty(Load(text).Notes);
    }

    [TestMethod]
    public void Box_drawing_saved_by_DOS_is_read() =>
        Assert.AreEqual(MazeShape, Shape(Load(
            CodePagesEncodingProvider.Instance.GetEncoding(437)!.GetBytes(Boxes.Replace('╷', '┬').Replace('╵', '┴'))).World));

    [TestMethod]
    [DataRow(2, "| S     | G |", "line 4, column 7", "two starts")]
    [DataRow(2, "|     |   G |", "line 2, column 7", "inside a cell")]
    [DataRow(2, "|        | G |", "line 2", "14 characters")]
    [DataRow(4, "|   |   S   |", "line 4, column 9", "between two cells")]
    [DataRow(3, "o   o-  o   o", "line 3, column 6", "neither a whole wall")]
    [DataRow(1, "o---o-  o---o", "line 1, column 6", "neither a whole wall")]
    [DataRow(1, "", "line 2", "north wall")]
    [DataRow(3, "", "line 4", "line missing")]
    [DataRow(5, "", "line 4", "cut off")]
    [DataRow(5, "o   o   o   o", "line 5, column 2", "cut off")]
    [DataRow(5, "o---o-", "line 5", "cut off")]
    [DataRow(5, "o---o---o---o\n\n" + Maze, "line 7", "second maze")]
    public void A_damaged_line_is_named(int line, string damaged, string place, string cause)
    {
        var lines = Maze.Split('\n');
        lines[line - 1] = damaged;
        AssertRefused(string.Join('\n', lines), place, cause);
    }

    [TestMethod]
    [DataRow(1, "o---o   o---o", "line 1, column 6", "1,1")]
    [DataRow(1, "    o---o---o", "line 1, column 2", "0,1")]
    [DataRow(5, "o---o   o---o", "line 5, column 6", "1,0")]
    [DataRow(5, "o---o---o", "line 5, column 10", "2,0")]
    [DataRow(5, "o---o-S-o---o", "line 5, column 6", "1,0")]
    [DataRow(2, "        | G |", "line 2, column 1", "0,1")]
    [DataRow(4, "    | S     |", "line 4, column 1", "0,0")]
    [DataRow(2, "|       | G", "line 2, column 13", "2,1")]
    [DataRow(2, "|       |   G", "line 2, column 13", "2,1")]
    public void A_gap_in_the_outer_wall_is_closed_and_named(int line, string withGap, string place, string cell)
    {
        var lines = Maze.Split('\n');
        lines[line - 1] = withGap;
        var loaded = Load(string.Join('\n', lines));
        Assert.AreEqual(MazeShape, Shape(loaded.World));
        Assert.StartsWith(
            $"{place}: a gap in the outer wall, read as closed. To start at this one, use --start {cell}.", loaded.Notes.Single());
    }

    [TestMethod]
    public void An_odd_character_is_read_as_mms_does_and_reported()
    {
        var wall = Load(Maze.Replace("|   | S", "|   x S"));
        Assert.AreEqual(MazeShape, Shape(wall.World));
        Assert.Contains("line 4, column 5", wall.Notes.Single());
        Assert.Contains("line 2, column 11", Load(Maze.Replace('G', '7')).Notes.Single());
    }

    [TestMethod]
    public void The_root_is_the_option_else_the_mark_else_the_corner()
    {
        Assert.StartsWith("2,1:", Shape(Maze, "2, 1"));
        Assert.StartsWith("0,0:", Shape(Maze.Replace('S', ' ')));
        AssertRefused(() => Load(Maze, "3,0"), "--start 3,0", "2,1");
        AssertRefused(() => Load(Maze, "-1,0"), "outside");
        AssertRefused(() => Load(Maze, "home"), "'home'", "x,y");
    }

    /// <summary>mms counts every line, needs them all as wide as the maze, and looks only at the middle of each edge.</summary>
    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(7, 1)]
    [DataRow(2, 9)]
    public void A_written_maze_follows_the_rules_of_mms(int width, int height)
    {
        var maze = Mazes.WithLoops(width, height, 0, seed: 3).Grid!;
        using var text = new StringWriter();
        MazeTextWriter.Write(text, maze, new Cell(width - 1, 0));
        var fromSouth = text.ToString().Split('\n')[..^1].Reverse().ToArray();
        Assert.HasCount((2 * height) + 1, fromSouth);
        Assert.IsTrue(fromSouth.All(line => line.Length == (4 * width) + 1));
        Assert.AreEqual('S', fromSouth[1][^3]);
        foreach (var cell in maze.CellsByColumn())
        {
            for (var side = 0; side < Ports.GridDegree; side++)
            {
                var edge = fromSouth[(2 * cell.Y) + 1 + Compass.StepY(side)][(4 * cell.X) + 2 + (2 * Compass.StepX(side))];
                Assert.AreEqual(maze.IsOpen(cell, side), edge == ' ');
            }
        }

        Assert.AreEqual(width * height, Load(text.ToString()).World.NodeCount);
    }

    [TestMethod]
    public void The_built_in_maze_follows_the_contest_rules()
    {
        var loaded = WorldLoader.Load(null, null, () => Stream.Null);
        var (world, goals) = (loaded.World, loaded.Goals);
        var inGoal = world.Edges().Select(
            edge => (goals.Contains(world.CellOf(edge.From)) ? 1 : 0) + (goals.Contains(world.CellOf(edge.To)) ? 1 : 0)).ToList();
        Assert.AreEqual((256, 16, "the built-in maze"), (world.NodeCount, world.Loops, loaded.Source));
        Assert.AreEqual(0b1110, ParsedMaze.Walls(world.Grid!, default));
        Assert.AreEqual((1, 4), (inGoal.Count(ends => ends == 1), inGoal.Count(ends => ends == 2)));
    }
}
