using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.LockStep;
using Bfdn.Tests.Simulation;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Missions;

[TestClass]
public class CapacityTests
{
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void One_level_too_deep_is_incomplete_and_exactly_enough_is_complete(bool tags)
    {
        var setup = Fleet.Setup(Trees.Path(10), 3, tags);
        Fleet.Complete(setup with { Capacity = new Capacity(2, 9) });
        var mission = new LockStepMission(setup with { Capacity = new Capacity(2, 8) });
        Assert.Contains("needs --max-depth 9", mission.Run().Problem!);
        Assert.IsTrue(mission.Referee.AllLiveHome);
    }

    [TestMethod]
    [DataRow(false, 0)]
    [DataRow(false, 1)]
    [DataRow(true, 0)]
    [DataRow(true, 1)]
    public void A_node_too_wide_is_incomplete(bool tags, int hub)
    {
        var setup = Fleet.Setup(Trees.FromParents(9 + hub, node => node > hub ? hub : 0), 3, tags);
        Assert.Contains($"needs --max-degree {8 + hub}", new LockStepMission(setup with { Capacity = new Capacity(4, 5) }).Run().Problem!);
    }

    [TestMethod]
    public void Whatever_the_capacity_a_mission_is_truly_complete_or_names_what_it_needs()
    {
        var outcomes = new HashSet<bool>();
        for (var seed = 1; seed <= 400; seed++)
        {
            var (setup, random) = (Scenario.From(seed) with { Events = [] }, new SeededRandom(seed));
            var capacity = new Capacity(Math.Max(1, setup.World.MaxSides - (random.Next(4) / 3)), random.Next(setup.World.SafeDepth + 1));
            var mission = new LockStepMission(setup with { Capacity = capacity });
            var result = mission.Run(_ => Assert.IsLessThan(50_000, mission.Round, $"seed {seed}"));
            outcomes.Add(result.Complete);

            // In a single lane robots keep no stack, so any depth will do; and a world of one cell needs no memory.
            var fits = capacity.MaxDegree >= setup.World.MaxSides && (capacity.MaxDepth >= setup.World.Depth || setup.Planner.SingleLane);
            Assert.IsTrue(
                result.Complete ? fits || result.Moves == 0 : result.Problem!.Contains("needs --max-"), $"seed {seed}: {result.Problem}");
        }

        Assert.HasCount(2, outcomes);
    }
}
