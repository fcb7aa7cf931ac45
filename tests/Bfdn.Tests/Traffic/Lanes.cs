using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Modes;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Tests.Traffic;

/// <summary>Short ways to set up a single-lane mission, and to hold its planner against the world.</summary>
internal static class Lanes
{
    /// <summary>BFDN_THOROUGH=1 runs every case of the tests that otherwise take a sample.</summary>
    public static bool Thorough => Environment.GetEnvironmentVariable("BFDN_THOROUGH") == "1";

    public static IReadOnlyList<string> Strategies { get; } = [.. StrategyCatalog.All.Select(strategy => strategy.Name)];

    public static MissionSetup Setup(World world, int robots, string strategy = "bfdn") =>
        new(world, robots)
        {
            Planner = new MissionOptions { Strategy = strategy, Traffic = TrafficRule.SingleLane, ConfirmWalls = WallConfirmation.Never },
        };

    public static int NodeNamed(World world, string name) => Enumerable.Range(0, world.NodeCount).Single(node => world.Name(node) == name);

    /// <summary>The sides of mapped cells that the map has as walls, and the world has open.</summary>
    public static int PhantomWalls(Map map, World world) => !map.OnGrid ? 0 : Enumerable.Range(0, map.Count).Sum(node =>
        Enumerable.Range(0, Ports.GridDegree).Count(side =>
            (map.Walls(node) & (1 << side)) != 0 && world.Neighbour(InWorld(map, world, new Location(node)), side) != World.Wall));

    /// <summary>
    /// Checks that the lost robots are where the planner says, and that the others have visited all that they can reach
    /// round them, and are home if they can be.
    /// </summary>
    public static void AssertNothingIsLeftThatCouldBeDone(
        MissionPlanner planner, World world, IReadOnlyList<int> positions, Func<int, bool> isLive)
    {
        var blockage = planner.Mode.FindBlockage();
        Assert.IsNotNull(blockage);
        HashSet<int> held = [];
        foreach (var blocker in blockage.Blockers)
        {
            var robot = int.Parse(planner.Sessions[blocker.Robot].Name, System.Globalization.CultureInfo.InvariantCulture) - 1;
            var places = blocker.Holds.Select(location => InWorld(planner.Map, world, location)).ToList();
            Assert.IsFalse(isLive(robot));
            Assert.IsTrue(positions[robot] == World.Root || places.Contains(positions[robot]));
            Assert.IsLessThanOrEqualTo(planner.Options.LockStep ? 1 : 2, places.Count);
            held.UnionWith(places);
        }

        Assert.IsLessThanOrEqualTo(2 * blockage.UncertainWalls, PhantomWalls(planner.Map, world));
        if (planner.Mode.OneAtATime)
        {
            // Here the edges that can be taken safely depend on what the planner knows, not on the world alone.
            return;
        }

        var live = positions.Where((_, robot) => isLive(robot)).ToList();
        var mapped = Enumerable.Range(0, planner.Map.Count).Select(node => InWorld(planner.Map, world, new Location(node)));
        Assert.IsTrue(Reachable(world, live, held).IsSubsetOf(mapped), "a node that can be reached was left unvisited");
        Assert.IsFalse(!held.Contains(World.Root)
            && Reachable(world, [World.Root], held).Overlaps(NotHome(planner, world, live)), "a robot that can get home stayed out");
    }

    /// <summary>Those of some robots' nodes that are not the root nor, where that is a cell, joined to it through the others.</summary>
    public static IEnumerable<int> NotHome(MissionPlanner planner, World world, IEnumerable<int> nodes)
    {
        HashSet<int> empty = [.. Enumerable.Range(0, world.NodeCount).Except(nodes)];
        var parks = planner.Options.RootIsCell && !empty.Contains(World.Root);
        return nodes.Except(parks ? Reachable(world, [World.Root], empty) : [World.Root]);
    }

    private static HashSet<int> Reachable(World world, List<int> from, HashSet<int> avoiding)
    {
        HashSet<int> reached = [.. from];
        Stack<int> rim = new(from);
        while (rim.TryPop(out var node))
        {
            foreach (var far in Enumerable.Range(0, world.Sides(node)).Select(side => world.Neighbour(node, side)))
            {
                if (far != World.Wall && !avoiding.Contains(far) && reached.Add(far))
                {
                    rim.Push(far);
                }
            }
        }

        return reached;
    }

    private static int InWorld(Map map, World world, Location location)
    {
        (int, int) FromRoot(Cell cell) => (cell.X - world.CellOf(World.Root).X, cell.Y - world.CellOf(World.Root).Y);
        var node = Enumerable.Range(0, world.NodeCount).First(candidate => map.OnGrid
            ? FromRoot(world.CellOf(candidate)) == map.Cell(location.Node)
            : world.JunctionId(candidate) == map.JunctionId(location.Node));
        return location.Port == Ports.None ? node : world.Neighbour(node, map.SideOf(location.Node, location.Port));
    }
}
