using System.Text;
using Bfdn.Protocol;
using Bfdn.Viewer.Pictures;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;
using static Bfdn.Tests.Formats.Samples;

namespace Bfdn.Tests.Formats;

/// <summary>Mazes as people draw them.</summary>
[TestClass]
public class DrawingTests
{
    private const string PacMan = "%%%%%%\n%P. .%\n%% %%%\n%%%%%%";

    private static readonly Dictionary<string, Style> Styles = new()
    {
        ["dashes"] = new("+", "-", "|"),
        ["wide"] = new("+", "-", "|") { Width = 5 },
        ["wide and tall"] = new("o", "=", "|") { Width = 7, Height = 3 },
        ["tall"] = new("+", "-", "|") { Width = 2, Height = 2 },
        ["dots for posts"] = new(".", "_", "|") { Width = 4 },
        ["other bars"] = new("+", "-", "!") { Width = 3 },
        ["hashes"] = new("#", "#", "#"),
        ["letters"] = new("W", "W", "W") { Width = 2 },
        ["full blocks"] = new("█", "█", "█") { Width = 4, Height = 2 },
        ["doubled blocks"] = new("██", "█", "██") { Width = 2 },
        ["brackets"] = new("[]", "[]", "[]") { Floor = "  " },
        ["emoji"] = new("🧱", "🧱", "🧱"),
        ["spaced"] = new("* ", "* ", "* ") { Floor = "  " },
    };

    public static IEnumerable<string> StyleNames => Styles.Keys;

    private static IEnumerable<World> Worlds =>
        Enumerable.Range(0, 12).Select(seed => Mazes.WithLoops(5 + (seed % 4), 4 + (seed % 3), seed % 5, seed));

    [TestMethod]
    [DynamicData(nameof(StyleNames))]
    public void A_style_is_read_with_or_without_free_posts_and_entrances(string name)
    {
        foreach (var world in Worlds)
        {
            var maze = world.Grid!;
            (Cell, int)[][] entrances =
            [
                [],
                [(new Cell(0, maze.Height - 1), Compass.North), (new Cell(maze.Width - 1, 0), Compass.South)],
                [(new Cell(0, maze.Height - 1), Compass.West), (new Cell(maze.Width - 1, 0), Compass.East)],
                [(new Cell(0, 1), Compass.West), (new Cell(1, 0), Compass.South)],
            ];
            foreach (var (gaps, freePosts) in entrances.SelectMany(gaps => new[] { (gaps, true), (gaps, false) }))
            {
                var drawing = Styles[name].Draw(maze, gaps, freePosts);
                var loaded = LoadOrFail(drawing);
                Assert.AreEqual(Shape(world), Shape(loaded.World), drawing);
                Assert.AreEqual(gaps.Length > 0, loaded.Notes.Any(note => note.Contains("2 gaps", StringComparison.Ordinal)), drawing);
            }
        }
    }

    [TestMethod]
    [DataRow(" _ _ _\n|   | |\n|_|_ _|")]
    [DataRow("_ _ _\n|   | |\n|_|_ _|")]
    [DataRow(" _____\n|   | |\n|_|___|")]
    [DataRow("_______\n|   | |\n|_|___|")]
    [DataRow("._._._.\n| . | |\n|_|_._|")]
    [DataRow("   _ _\n|   | |\n|_|_ _")]
    [DataRow(" _ _ _\n    | |\n|_|_  |")]
    [DataRow(" _ _ _\n|   | |\n|S|_ _|")]
    [DataRow(" __ __ __\n|     |  |\n|S_|__ __|")]
    [DataRow(" ___ ___ ___\n|       |   |\n|       |   |\n| S |       |\n|___|_______|")]
    [DataRow("My maze\n_______\n\n _ _ _\n|   | |\n|_|_ _|\n\nDrawn by hand - no loops")]
    public void Underscores_are_the_south_walls_of_their_own_line(string text) =>
        Assert.AreEqual("0,0: 0,0-0,1 0,1-1,1 1,0-1,1 1,0-2,0 2,0-2,1", Shape(text));

    [TestMethod]
    public void The_picture_that_bfdn_prints_reads_back()
    {
        var random = new SeededRandom(1);
        for (var round = 0; round < 1500; round++)
        {
            // Walls are opened at random, which gives open rooms and sealed cells.
            var maze = new GridMaze(1 + random.Next(7), 1 + random.Next(7));
            var openness = random.NextDouble() + 0.3;
            foreach (var (cell, side) in maze.CellsByColumn().SelectMany(cell => new[] { (cell, Compass.North), (cell, Compass.East) }))
            {
                if (maze.Contains(cell.Step(side)) && random.NextDouble() < openness)
                {
                    maze.Open(cell, side);
                }
            }

            var root = new Cell(random.Next(maze.Width), random.Next(maze.Height));
            var world = World.FromGrid(maze, root);
            var picture = MazePicture.Draw(maze, root, world.ReachableCells());
            var read = LoadOrFail(picture).World;
            Assert.AreEqual((Shape(world), world.UnreachableCount), (Shape(read), read.UnreachableCount), picture);
        }
    }

    [TestMethod]
    [DataRow(PacMan)]
    [DataRow("6 4\n" + PacMan + "\nEat every dot.")]
    [DataRow("######\n#....#\n##.###\n######\n# the end")]
    [DataRow("######\n#    #\n## ###\n######\n\nLegend\n. floor\nS start\nG goal\nE exit")]
    [DataRow("######\n#    #\n## ###\n######\n# last")]
    [DataRow("%#%#%#\n#....%\n%#.#%#\n#%#%#%")]
    [DataRow("000000\n0    0\n00 000\n000000")]
    [DataRow("111111\n100001\n110111\n111111")]
    [DataRow("⬛⬛⬛⬛⬛⬛\n⬛⬜⬜⬜⬜⬛\n⬛⬛⬜⬛⬛⬛\n⬛⬛⬛⬛⬛⬛")]
    [DataRow("#########\n# Level #\n#########\n######\n#    #\n## ###\n######")]
    public void Blocks_on_no_grid_are_obstacles(string text)
    {
        var loaded = Load(text);
        Assert.AreEqual(("tile map", 19), (loaded.Format, loaded.Obstacles));
        Assert.AreEqual("2,1: 1,2-2,2 2,1-2,2 2,2-3,2 3,2-4,2", Shape(loaded.World));
        Assert.Contains("each character is read as one cell", loaded.Notes[0]);
    }

    [TestMethod]
    [DataRow("X.XXXX\nX....X\nXX.XXX\nXXXXXX")]
    [DataRow("X . X X X X\nX . . . . X\nX X . X X X\nX X X X X X")]
    [DataRow("101111\n100S01\n110111\n111111")]
    public void An_entrance_in_the_north_wall_of_a_tile_map_is_floor(string text) =>
        Assert.EndsWith(": 1,2-1,3 1,2-2,2 2,1-2,2 2,2-3,2 3,2-4,2", Shape(text));

    [TestMethod]
    [DataRow("--------\n-####---\n----#-#-\n--------", 26)]
    [DataRow("..###..#.\n.#...#...\n....#..#.\n.##..##..", 13)]
    [DataRow("0011100\n0101010\n1S11101\n1010001", 2)]
    [DataRow("11 5\n# ### ### #\n#   #     #\n### # ### #\n#       # #\n## # ### ##", 24)]
    [DataRow("6 4\n..#...\n#.#.#.\n......\n.###..\nS is the start", 17)]
    [DataRow("%%%..S\n%%%%%%\n%....%\n%%.%%%\n%%%%%%", 3)]
    [DataRow("  #  \n#    \n   # ", 12)]
    [DataRow("Floor,,,\n,,X,\nX,,,\n,X,,S", 8)]
    [DataRow("\".\";\"#\";\".\"\n\".\";\".\";\".\"\n\"#\";\".\";\"#\"", 6)]
    [DataRow("\t#\t\t\n\t\t\t#\n#\t\t#\t", 7)]
    public void A_rectangle_without_an_outer_wall_is_read_as_tiles_with_a_note(string text, int cells)
    {
        var loaded = Load(text);
        Assert.AreEqual(("tile map", cells), (loaded.Format, loaded.World.NodeCount));
        Assert.Contains("no whole outer wall", loaded.Notes[0]);
    }

    /// <summary>Whatever gaps its outer wall has, no line or column of a drawing is dropped.</summary>
    [TestMethod]
    public void Any_rectangle_of_walls_and_dots_is_read_whole()
    {
        var random = new SeededRandom(1);
        for (var round = 0; round < 1000; round++)
        {
            var (width, height, walls) = (3 + random.Next(9), 3 + random.Next(6), random.NextDouble() * 0.7);
            string[] rows = [.. Enumerable.Range(0, height).Select(_ =>
                string.Concat(Enumerable.Range(0, width).Select(column => column != 1 && random.NextDouble() < walls ? '#' : '.')))];
            var drawing = string.Join('\n', rows.Select(row => string.Join(round % 2 == 0 ? "" : ",", row.AsEnumerable())));
            var loaded = Load($"A floor\n{drawing}", new CellSize(1, 1));
            Assert.AreEqual((width, height, drawing.Count('#')), (loaded.World.Grid!.Width, loaded.World.Grid.Height, loaded.Obstacles));
        }
    }

    [TestMethod]
    public void A_path_that_is_read_as_walls_has_its_own_note()
    {
        var notes = Load("+---+---+\n| * * * |\n+---+   +\n|       |\n+---+---+").Notes;
        Assert.HasCount(2, notes);
        Assert.StartsWith("line 2, column 5: '*' is read as a wall", notes[1]);
    }

    [TestMethod]
    public void A_tunnel_through_a_tile_map_is_floor() =>
        Assert.AreEqual(6 + 8 + 2, Load("%%%%%%%%\n%......%\n  .GP.\n%.%%%%.%\n%%%%%%%%").World.NodeCount);

    [TestMethod]
    public void A_tile_map_starts_at_its_mark_and_keeps_its_goal()
    {
        var loaded = Load("######\n#S..G#\n##.###\n######");
        Assert.AreEqual(("1,2", new Cell(4, 2)), (loaded.World.Name(World.Root), loaded.Goals.Single()));
    }

    [TestMethod]
    [DataRow("#########\n#       #\n#       #\n#       #\n#########", 4, 2, 2, 2, 8)]
    [DataRow("#####\n#   #\n### #\n#   #\n#####\n", 0, 0, 1, 1, 7)]
    [DataRow("##########\n##      ##\n####  ####\n##########", 1, 1, 2, 1, 4)]
    [DataRow("+-------+\n|       |\n+-------+", 4, 2, 8, 2, 1)]
    [DataRow("+---+---+\n|   |   |\n|   |   |\n|   |   |\n+---+---+", 4, 2, 4, 4, 1)]
    public void A_guessed_size_is_named_and_the_option_settles_it(
        string text, int guessedWidth, int guessedHeight, int width, int height, int nodes)
    {
        var guessed = Load(text).Notes;
        Assert.AreEqual(guessedWidth > 0, guessed.Any(note => note.Contains($"--cell-size {guessedWidth}x{guessedHeight} confirms")));
        var settled = Load(text, new CellSize(width, height));
        Assert.AreEqual(nodes, settled.World.NodeCount);
        Assert.IsEmpty(settled.Notes);
    }

    [TestMethod]
    public void A_cell_size_that_does_not_fit_is_refused()
    {
        AssertRefused(() => Load(Maze, new CellSize(5, 2)), "line 1", "cells of 5");
        AssertRefused(() => Load(Maze, new CellSize(1, 1)), "line 1", "--cell-size 1x1");
        AssertRefused(() => Load(Maze, new CellSize(4, 3)), "line 3");
        AssertRefused(() => Load(PacMan, new CellSize(2, 2)), "line 1", "--cell-size 2x2");
        AssertRefused(() => Load("a b", new CellSize(2, 2)), "--cell-size", "edge list");
    }

    [TestMethod]
    [DataRow("#######\n#   # #\n# # # #\n# #   #", "line 4", "cut off")]
    [DataRow("#######\n#   # #\n# ## # #\n#     #\n#######", "line 3", "8 characters")]
    [DataRow("#######\n#   # #\n# ## #\n#     #\n#######", "line 3", "6 characters")]
    [DataRow("#######\n#S  #S#\n# # # #\n#     #\n#######", "line 2, column 6", "two starts")]
    [DataRow("#####\n#   #\n# # #####\n#       #\n#########", "line 2", "no rectangle")]
    [DataRow("My maze\n# # ### # #\n#   #   #\n### # #  ##\n#     #", "line 5", "no rectangle")]
    [DataRow("..#..\n.#..\n...#.\n.....", "line 2", "no rectangle")]
    [DataRow("#  #  ##\n## # #  #\n#   ##\nSolve it", "line 4", "no known maze format")]
    [DataRow(PacMan + "\n\n" + PacMan, "line 6", "second maze")]
    [DataRow(" _ _ _\n|   | |\n|_|_", "line 3", "cut off")]
    [DataRow("+--+--+\n|  |  |\n|     |\n+  +  +\n|     |\n|     |\n+--+--+", "line 3, column 4", "whole height")]
    [DataRow("+----+------+\n| id | name |\n+----+------+\n| 1  | a    |\n+----+------+", "line 1", "no known maze format")]
    public void A_damaged_drawing_is_named(string text, string place, string cause) => AssertRefused(text, place, cause);

    [TestMethod]
    [DataRow("#####\n#   #\n#####\n")]
    [DataRow("#####\n#\n# Hello\n#\n#####\n")]
    [DataRow("#######\n#   # #\n# # # #\n# #   #\n#######\n")]
    [DataRow("###########\n#         #\n# My tree #\n#         #\n###########\n")]
    [DataRow("# +---+---+\n# |   |   |\n# +---+---+\n")]
    [DataRow("# ------\n#\n# ------\n")]
    [DataRow("#---------#\n# My tree #\n#---------#\n")]
    public void A_drawing_in_the_comments_of_an_edge_list_is_a_comment(string comment) =>
        Assert.AreEqual("a: a-b b-c c-d d-e", Shape(comment + "a b\nb c\nc d\nd e"));

    private static LoadedWorld LoadOrFail(string drawing)
    {
        try
        {
            return Load(drawing);
        }
        catch (InputException problem)
        {
            throw new AssertFailedException($"{problem.Message}\n{drawing}");
        }
    }

    private sealed record Style(string Post, string Dash, string Bar)
    {
        /// <summary>The dashes of a wall.</summary>
        public int Width { get; init; } = 1;

        /// <summary>The lines between two lines of posts.</summary>
        public int Height { get; init; } = 1;

        /// <summary>As wide as one dash.</summary>
        public string Floor { get; init; } = " ";

        /// <param name="freePosts">Whether to draw the posts that no wall meets.</param>
        public string Draw(GridMaze maze, (Cell, int)[] gaps, bool freePosts)
        {
            var noPost = new string(' ', Post.EnumerateRunes().Count());
            var text = new StringBuilder();
            for (var y = maze.Height; y >= 0; y--)
            {
                for (var line = 0; y < maze.Height && line < Height; line++)
                {
                    var bars = Enumerable.Range(0, maze.Width + 1).Select(x => Wall(x, y, Compass.West) ? Bar : noPost);
                    text.AppendJoin(Repeat(Floor), bars).Append('\n');
                }

                for (var x = 0; x <= maze.Width; x++)
                {
                    var met = Wall(x, y, Compass.West) || Wall(x, y, Compass.South) || Wall(x, y - 1, Compass.West)
                        || Wall(x - 1, y, Compass.South);
                    text.Append(met || freePosts ? Post : noPost);
                    text.Append(x == maze.Width ? "\n" : Repeat(Wall(x, y, Compass.South) ? Dash : Floor));
                }
            }

            return text.ToString();

            bool Wall(int x, int y, int side)
            {
                var cell = new Cell(x, y);
                var beyond = cell.Step(side);
                return maze.Contains(cell) && maze.Contains(beyond)
                    ? !maze.IsOpen(cell, side)
                    : maze.Contains(cell) != maze.Contains(beyond) && !gaps.Contains((cell, side)) && !gaps.Contains((beyond, side ^ 2));
            }
        }

        private string Repeat(string text) => string.Concat(Enumerable.Repeat(text, Width));
    }
}
