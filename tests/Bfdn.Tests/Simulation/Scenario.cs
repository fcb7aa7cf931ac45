using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Tests.Support;
using Bfdn.Worlds;

namespace Bfdn.Tests.Simulation;

/// <summary>Makes a whole faulty mission from one seed: world, fleet, strategy, link and faults.</summary>
internal static class Scenario
{
    public static MissionSetup From(int seed)
    {
        var random = new SeededRandom(seed);
        var world = random.Next(3) switch
        {
            0 => RandomWorlds.Tree(1 + random.Next(40), seed),
            1 => RandomWorlds.Graph(1 + random.Next(30), random.Next(30), seed),
            _ => RandomWorlds.Maze(1 + random.Next(7), 1 + random.Next(7), seed),
        };
        var robots = 1 + random.Next(6);
        var options = Options(random, world);

        // Only over a faultless link do single-lane robots follow each other.
        var worstLink = options.SingleLane && random.Next(3) == 0 ? 0 : 0.5;
        return new MissionSetup(world, robots)
        {
            Planner = options with { Seed = seed, MissionId = seed },
            Stall = Sometimes(random, 0.6),
            Link = new LinkFaults(Sometimes(random, worstLink), Sometimes(random, worstLink), Sometimes(random, worstLink)),
            Events = [.. Enumerable.Range(0, random.Next(8)).SelectMany(_ => Trouble(random, robots, 10 + (3 * world.NodeCount)))],
        };
    }

    /// <summary>Any combination that the planner accepts.</summary>
    private static MissionOptions Options(SeededRandom random, World world)
    {
        var strategy = StrategyCatalog.All[random.Next(StrategyCatalog.All.Count)];
        while (true)
        {
            var options = new MissionOptions
            {
                Strategy = strategy.Name,
                Levels = 1 + random.Next(2),
                Junctions = random.Next(2) == 0 ? MarkStorage.Tags : MarkStorage.Served,
                Traffic = random.Next(2) == 0 ? TrafficRule.SingleLane : TrafficRule.Free,
                KnownDistance = world.Loops > 0 && random.Next(4) == 0,
            };
            if (StrategyCatalog.ConflictIn(options) == OptionConflict.None)
            {
                return options;
            }
        }
    }

    private static double Sometimes(SeededRandom random, double most) => random.Next(3) == 0 ? 0 : most * random.NextDouble();

    private static ScenarioEvent[] Trouble(SeededRandom random, int robots, int horizon)
    {
        var (round, robot) = (1 + random.Next(horizon), random.Next(robots));
        var later = round + 1 + random.Next(40);
        ScenarioEvent Now(EventKind what) => new(round, what, robot);
        ScenarioEvent Later(EventKind what) => new(later, what, robot);
        return random.Next(10) switch
        {
            0 => [Now(EventKind.Kill)],
            1 => [Now(EventKind.Kill), Later(EventKind.CarryBack)],
            2 => [Now(EventKind.Reboot)],
            3 => [Now(EventKind.Reboot), Later(EventKind.CarryBack)],
            4 => [Now(EventKind.Freeze), Later(EventKind.Thaw)],
            5 => [new(0, EventKind.Freeze, robot), Now(EventKind.Thaw)],
            6 => [Now(random.Next(2) == 0 ? EventKind.Pause : EventKind.Recall), Later(EventKind.Resume)],
            7 => [Now(EventKind.CarryBack)],
            _ => [Now(EventKind.RestartPlanner)],
        };
    }
}
