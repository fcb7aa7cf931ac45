using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Transports;
using Bfdn.Emulator.Worlds;
using Bfdn.Planner;
using Bfdn.Planner.Strategies;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Simulation;

/// <summary>Makes a whole faulty mission from one seed: world, fleet, strategy, link and mishaps.</summary>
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
                Junctions = random.Next(2) == 0 ? JunctionHome.Tags : JunctionHome.Served,
                Traffic = random.Next(2) == 0 ? TrafficRule.SingleLane : TrafficRule.Free,
                KnownDistance = world.Loops > 0 && random.Next(4) == 0,
            };
            try
            {
                StrategyCatalog.For(options);
                return options;
            }
            catch (InputException)
            {
                // Draw again.
            }
        }
    }

    private static double Sometimes(SeededRandom random, double most) => random.Next(3) == 0 ? 0 : most * random.NextDouble();

    private static MissionEvent[] Trouble(SeededRandom random, int robots, int horizon)
    {
        var (round, robot) = (1 + random.Next(horizon), random.Next(robots));
        var later = round + 1 + random.Next(40);
        MissionEvent Now(Mishap what) => new(round, what, robot);
        MissionEvent Later(Mishap what) => new(later, what, robot);
        return random.Next(10) switch
        {
            0 => [Now(Mishap.Kill)],
            1 => [Now(Mishap.Kill), Later(Mishap.CarryBack)],
            2 => [Now(Mishap.Reboot)],
            3 => [Now(Mishap.Reboot), Later(Mishap.CarryBack)],
            4 => [Now(Mishap.Freeze), Later(Mishap.Thaw)],
            5 => [new(0, Mishap.Freeze, robot), Now(Mishap.Thaw)],
            6 => [Now(random.Next(2) == 0 ? Mishap.Pause : Mishap.Recall), Later(Mishap.Resume)],
            7 => [Now(Mishap.CarryBack)],
            _ => [Now(Mishap.RestartPlanner)],
        };
    }
}
