using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;
using CsCheck;

namespace Bfdn.Tests.Paper;

/// <summary>What the paper's model leaves out, for the two strategies that steer robots from a shared map.</summary>
[TestClass]
public class SteeredFaultTests
{
    [TestMethod]
    [DataRow("bfdn-full")]
    [DataRow("bfdn-recursive")]
    public void A_world_deeper_than_the_memory_is_reported_with_everyone_home(string strategy)
    {
        var mission = new LockStepMission(Fleet.Setup(Trees.Comb(100), 4, strategy: strategy) with { Capacity = new(3, 7) });
        Assert.Contains("--max-depth 18", mission.Run().Problem!);
        Assert.IsTrue(mission.Referee.AllLiveHome);
        Assert.IsFalse(mission.Planner.Explored);
    }

    [TestMethod]
    [DataRow("bfdn-full", 2, 3)]
    [DataRow("bfdn-recursive", 1, 3)]
    [DataRow("bfdn-recursive", 2, 3)]
    [DataRow("bfdn-recursive", 2, 5)]
    public void Robots_that_are_given_up_every_few_moves_still_reach_distant_anchors(string strategy, int levels, int robots)
    {
        foreach (var world in new[] { Trees.Path(60), Trees.Comb(100), RandomWorlds.Tree(60, 2) })
        {
            var setup = new MissionSetup(world, robots)
            {
                Planner = new() { Strategy = strategy, Levels = levels },
                Stall = 0.55,
                Link = new LinkFaults(0.5, 0, 0.5),
            };
            Fleet.Complete(setup, afterRound: mission => Assert.IsLessThan(20_000, mission.Round));
        }
    }

    /// <summary>Moves end one at a time in any order, as under serve, and a robot may be lost on an edge and found again.</summary>
    [TestMethod]
    [DataRow("bfdn-full")]
    [DataRow("bfdn-recursive")]
    public void Without_rounds_the_map_is_finished_and_everyone_comes_home(string name) => Seeded.Check(Gen.Int, 400, seed =>
    {
        var random = new SeededRandom(seed);
        var world = random.Next(2) == 0 ? RandomWorlds.Tree(1 + random.Next(60), seed) : RandomWorlds.Graph(
            1 + random.Next(30), random.Next(30), seed);
        var options = new MissionOptions { Strategy = name, Levels = 1 + random.Next(3), KnownDistance = random.Next(2) == 0 };
        var map = new Map();
        var mapUpdater = new MapUpdater(map);
        Observation Sight(int node, int entry) =>
            new(world.Sides(node), entry, 0, node, options.KnownDistance ? world.Distance(node) : -1);
        map.AddRoot(onGrid: false, Sight(World.Root, 0));
        var agents = Enumerable.Range(0, 1 + random.Next(12)).Select(index => new Planner.Agents.Robot(index, map)).ToList();
        var strategy = StrategyCatalog.For(options)
            .Create(new StrategyContext(options, map, new JunctionService(map), agents));
        HashSet<Agent> lost = [];
        while (true)
        {
            strategy.Decide([.. agents.Where(agent => !agent.IsMoving && !lost.Contains(agent))]);
            var moving = agents.FindAll(agent => agent.IsMoving && !lost.Contains(agent));
            if (moving.Count == 0)
            {
                break;
            }

            var agent = lost.Count > 0 && random.Next(50) == 0 ? lost.First() : moving[random.Next(moving.Count)];
            if (!lost.Remove(agent) && agent.Index > 0 && random.Next(40) == 0)
            {
                lost.Add(agent);
                strategy.Leave(agent);
                continue;
            }

            var (from, side) = (map.JunctionId(agent.Node), map.SideOf(agent.Node, agent.Exit));
            var seen = Sight(world.Neighbour(from, side), world.BackSide(from, side));
            mapUpdater.Enter(agent.Node, agent.Exit, mapUpdater.Identify(agent.Node, agent.Exit, seen), seen);
            agent.Arrive();
        }

        Assert.IsTrue(map.IsComplete);
        Assert.AreEqual(world.NodeCount, map.Count);
        Assert.IsTrue(agents.Except(lost).All(agent => agent is { Node: Map.Root, Exit: Ports.None }));
    });
}
