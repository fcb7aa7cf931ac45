using System.Globalization;
using Bfdn.Planner;
using Bfdn.Protocol;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Traffic;

/// <summary>Every order of events in small worlds: no collision, no wall that is a robot, no stuck state and no livelock.</summary>
[TestClass]
public class ExhaustiveTests
{
    /// <summary>A corridor from the root to a loop of four cells, with a spur.</summary>
    private const string Lasso = """
        o---o---o---o
        |           |
        o   o   o   o
        |   |       |
        o   o---o   o
        | S |       |
        o---o---o---o
        """;

    public static IEnumerable<object[]> Strategies => Lanes.Strategies.Select(strategy => new object[] { strategy });

    [TestMethod]
    [DynamicData(nameof(Strategies))]
    public void Three_robots_in_every_maze_of_two_by_two(string strategy) => Search(Mazes(2, 2), strategy, robots: 3);

    [TestMethod]
    [DataRow("cte", 3)]
    [DataRow("bfdn", 2)]
    [DataRow("frontier", 2)]
    public void Robots_in_a_maze_of_three_by_three_with_a_loop(string strategy, int robots) =>
        Search([WorldLoader.Parse(Lasso)], strategy, robots);

    [TestMethod]
    public void Robots_that_join_late_fall_silent_and_come_back_or_are_lifted_out() =>
        Search([Mazes(2, 2).First(), Trees.Binary(4), Graphs.WithLoops(4, 1, seed: 1)], "cte", robots: 2, silences: 1, lateJoins: true);

    [TestMethod]
    [DataRow("bfdn")]
    [DataRow("frontier")]
    public void With_the_root_as_a_cell_more_robots_than_fit_explore_park_and_explore_again(string strategy) =>
        Search(Mazes(2, 2), strategy, robots: 5, depot: DepotRule.Cell, newMissions: 1, confirm: WallConfirmation.Always);

    [TestMethod]
    [DataRow("bfdn")]
    [DataRow("bfdn-recursive")]
    [DataRow("frontier")]
    public void With_the_root_as_a_cell_a_maze_fills_up(string strategy) =>
        Search([.. Mazes(2, 2), .. Mazes(1, 4), Trees.Binary(5)], strategy, robots: 6, depot: DepotRule.Cell);

    [TestMethod]
    public void With_the_root_as_a_cell_robots_join_late_fall_silent_and_come_back_or_are_lifted_out() => Search(
        [Mazes(2, 2).First(), Trees.Binary(4), Graphs.WithLoops(4, 1, seed: 1)], "cte", robots: 2, silences: 1, lateJoins: true,
            DepotRule.Cell);

    [TestMethod]
    [DataRow("frontier", DepotRule.Cell)]
    [DataRow("cte", DepotRule.Unlimited)]
    public void Robots_that_run_on_and_back_up(string strategy, DepotRule depot)
    {
        var world = WorldLoader.Parse("o---o---o---o---o---o\n| S                 |\no---o---o---o---o---o\n");
        var options = Lanes.Setup(world, 2, strategy).Planner with { Depot = depot, ConfirmWalls = WallConfirmation.Never };
        using var search = new Interleavings(world, options, 2, silences: 0, lateJoins: false) { Features = RobotFeatures.DriveOn };
        Console.WriteLine($"{search.Search():N0} states");
        Assert.IsGreaterThan(0, search.BackUps);
    }

    [TestMethod]
    [DataRow(DepotRule.Cell)]
    [DataRow(DepotRule.Unlimited)]
    public void States_with_one_fingerprint_have_one_future_with_looks_late_joins_and_a_silence(DepotRule depot)
    {
        var world = Mazes(1, 3).First();
        var options = Lanes.Setup(world, 2, "cte").Planner with { Depot = depot, ConfirmWalls = WallConfirmation.Always };
        using var search =
            new Interleavings(world, options, 2, silences: 1, lateJoins: true) { Features = RobotFeatures.Look, Audits = true };
        Assert.IsGreaterThan(100, search.Search());
    }

    [TestMethod]
    [DataRow("frontier", DepotRule.Cell)]
    [DataRow("bfdn", DepotRule.Cell)]
    [DataRow("cte", DepotRule.Unlimited)]
    public void Robots_on_routes_that_pass_cells_or_end_early(string strategy, DepotRule depot)
    {
        var world = WorldLoader.Parse("o---o---o---o\n|           |\no---o   o   o\n| S     |   |\no---o---o---o\n");
        var options = Lanes.Setup(world, 2, strategy).Planner with { Depot = depot, ConfirmWalls = WallConfirmation.Never };
        var features = RobotFeatures.DriveOn | RobotFeatures.Routes;
        using var search = new Interleavings(world, options, 2, silences: 0, lateJoins: false) { Features = features };
        Console.WriteLine($"{search.Search():N0} states");
        Assert.IsGreaterThan(0, search.Passes);
    }

    [TestMethod]
    public void The_search_finds_the_collision_of_robots_that_follow_each_other_in_real_time()
    {
        var corridor = Mazes(1, 3).First();
        using var search =
            new Interleavings(corridor, Lanes.Setup(corridor, 2, "cte").Planner with { LockStep = true }, 2, 0, lateJoins: false);
        Assert.Contains("two robots may be in one node", Assert.Throws<AssertFailedException>(() => search.Search()).Message);
    }

    /// <summary>
    /// BFDN_SEARCH="3 3 STRATEGY ROBOTS SILENCES N" searches every Nth of the mazes of 3 × 3 cells. Several may be given,
    /// with commas between. A further word, "cell", makes the root a cell.
    /// </summary>
    [TestMethod]
    public void Any_mazes_that_are_asked_for()
    {
        foreach (var words in (Environment.GetEnvironmentVariable("BFDN_SEARCH") ?? "3 2 cte 2 0 10").Split(',')
            .Select(asked => asked.Split(' ')))
        {
            int Number(int index) => int.Parse(words[index], CultureInfo.InvariantCulture);
            Search(
                Mazes(Number(0), Number(1)).Where((_, index) => index % Number(5) == Number(5) / 2), words[2], Number(3), Number(4),
                depot: words[^1] == "cell" ? DepotRule.Cell : DepotRule.Unlimited);
        }
    }

    private static void Search(
        IEnumerable<World> worlds, string strategy, int robots, int silences = 0, bool lateJoins = false,
        DepotRule depot = DepotRule.Unlimited, int newMissions = 0, WallConfirmation confirm = WallConfirmation.Never)
    {
        var (count, loopy, states) = (0, 0, 0L);
        foreach (var world in worlds)
        {
            var options =
                Lanes.Setup(world, robots, strategy).Planner with { NoLoops = world.Loops == 0, Depot = depot, ConfirmWalls = confirm };
            using var search = new Interleavings(world, options, robots, silences, lateJoins) { NewMissions = newMissions };
            (count, loopy, states) = (count + 1, loopy + Math.Sign(world.Loops), states + search.Search());
        }

        Assert.IsGreaterThan(0, count);
        Console.WriteLine($"{strategy}, {robots} robots, {silences} silences: {count} worlds, {loopy} with loops, {states:N0} states");
    }

    /// <summary>Every way to wall a rectangle that leaves all its cells connected, from every root. The first has no walls.</summary>
    private static IEnumerable<World> Mazes(int width, int height)
    {
        var cells = Enumerable.Range(0, width * height).Select(index => new Cell(index % width, index / width)).ToList();
        var sides = cells.SelectMany(cell => new[] { (Cell: cell, Side: Compass.East), (Cell: cell, Side: Compass.North) })
            .Where(side => cells.Contains(side.Cell.Step(side.Side))).ToList();
        for (var walls = 0; walls < 1 << sides.Count; walls++)
        {
            var maze = new GridMaze(width, height);
            foreach (var (cell, side) in sides.Where((_, index) => (walls & (1 << index)) == 0))
            {
                maze.Open(cell, side);
            }

            foreach (var world in cells.Select(root => World.FromGrid(maze, root)).Where(world => world.UnreachableCount == 0))
            {
                yield return world;
            }
        }
    }
}
