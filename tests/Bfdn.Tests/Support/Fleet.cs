using Bfdn.Emulator;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Tests.Support;

/// <summary>Short ways to run a mission and to check what it did.</summary>
internal static class Fleet
{
    public static MissionSetup Setup(World world, int robots, bool tags = false, string strategy = "bfdn") =>
        new(world, robots)
        {
            Planner = new MissionOptions { Strategy = strategy, Junctions = tags ? MarkStorage.Tags : MarkStorage.Served },
        };

    /// <summary>Runs a mission that must complete, with the exact map where the planner has one.</summary>
    public static MissionResult Complete(MissionSetup setup, string what = "", Action<LockStepMission>? afterRound = null)
    {
        var mission = new LockStepMission(setup);
        var result = mission.Run(afterRound);
        Assert.IsNull(result.Problem, what);
        if (!setup.Planner.UsesTags)
        {
            AssertExactMap(mission.Planner, setup.World, what);
        }

        return result;
    }

    /// <summary>Every robot's node before the first round and after each.</summary>
    public static List<int[]> Trace(MissionSetup setup, ITransport? transport = null)
    {
        List<int[]> trace = [new int[setup.Robots]];
        var result = new LockStepMission(setup, transport).Run(mission => trace.Add([.. mission.Referee.Positions]));
        Assert.IsNull(result.Problem);
        return trace;
    }

    public static void AssertExactMap(MissionPlanner planner, World world, string what = "")
    {
        var map = planner.Map;
        Assert.AreEqual(world.NodeCount, map.Count, what);
        Assert.AreEqual(world.EdgeCount, map.Edges().Count(), what);
        if (world.Grid is null)
        {
            var learned = map.Edges().Select(edge => Sorted(map.JunctionId(edge.From), map.JunctionId(edge.To))).ToHashSet();
            var real = Enumerable.Range(0, world.NodeCount).SelectMany(node => Enumerable.Range(0, world.Sides(node))
                .Select(side => Sorted(world.JunctionId(node), world.JunctionId(world.Neighbour(node, side)))));
            Assert.IsTrue(learned.SetEquals(real), what);
            return;
        }

        var maze = new LearnedMap(map, world).Maze().Maze;
        for (var node = 0; node < world.NodeCount; node++)
        {
            for (var side = 0; side < Ports.GridDegree; side++)
            {
                Assert.AreEqual(world.Grid.IsOpen(world.CellOf(node), side), maze.IsOpen(world.CellOf(node), side), what);
            }
        }
    }

    private static (int, int) Sorted(int a, int b) => (Math.Min(a, b), Math.Max(a, b));
}
