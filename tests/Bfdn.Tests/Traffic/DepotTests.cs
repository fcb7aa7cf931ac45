using System.Text.Json;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds;

namespace Bfdn.Tests.Traffic;

/// <summary>The root as a cell, in rounds.</summary>
[TestClass]
public class DepotTests
{
    [TestMethod]
    public void Seeded_missions_end_parked_with_the_exact_map()
    {
        List<string> failures = [];
        for (var seed = 0; seed < (Lanes.Thorough ? 20_000 : 400); seed++)
        {
            var setup = RandomSetup(seed);
            var mission = new LockStepMission(setup);
            var result = mission.Run(_ => Assert.IsLessThan(100_000, mission.Round, $"seed {seed} never ends"));

            // Wrong readings can make the planner stop a robot, which only a hand can mend.
            if (result.Problem is { } problem && !(setup.Misread > 0 && mission.Planner.Unlocated.Any()))
            {
                failures.Add($"seed {seed}: {problem}; {string.Join(' ', mission.Planner.Sessions.Select(robot => robot.Presence))}");
            }
        }

        Assert.IsEmpty(failures, string.Join('\n', failures.Take(20)));
    }

    [TestMethod]
    public void A_recall_parks_the_robots_and_invites_no_more()
    {
        var mission = new LockStepMission(Setup(RandomWorlds.Maze(8, 8, 1), 30, "bfdn") with { Events = [new(12, EventKind.Recall)] });
        int OnFloor() => Enumerable.Range(0, 30).Count(mission.Referee.IsOnFloor);
        while (mission.Round < 12)
        {
            mission.Step();
        }

        var atRecall = OnFloor();
        while (mission.Round < 100)
        {
            mission.Step();
        }

        Assert.IsGreaterThan(2, atRecall);
        Assert.AreEqual(atRecall, OnFloor());
        Assert.IsTrue(mission.Referee.AllLiveHome);
        Assert.IsTrue(mission.Planner.CanHandOver);
    }

    [TestMethod]
    public void Idle_robots_make_way_until_every_robot_is_down()
    {
        // This strategy leaves some robots idle at the root for most of the mission.
        var result = new LockStepMission(Setup(RandomWorlds.Maze(10, 10, 1), 8, "bfdn-recursive")).Run();
        Assert.IsNull(result.Problem);
        Assert.IsEmpty(result.RobotsOffFloor);
    }

    [TestMethod]
    public void A_journal_keeps_the_robots_that_were_handed_over()
    {
        var mission = new LockStepMission(Setup(RandomWorlds.Maze(6, 6, 2), 4, "frontier"));
        Assert.IsTrue(mission.Run().Complete);
        var next = new MissionPlanner(mission.Setup.Planner with { MissionId = 2 }, new Floor(mission.Setup.World, new(), robots: 4));
        next.Replay(mission.Planner.HandOver());

        Assert.AreEqual(1, next.AnnouncedId);
        Assert.AreNotEqual(MissionPhase.Complete, next.Phase);
        Assert.IsNotEmpty(next.UnsettledSides);
        CollectionAssert.AreEquivalent(Places(mission.Planner), Places(next));

        static List<string> Places(MissionPlanner planner) =>
            [.. planner.Sessions.Where(session => !session.Presence.IsSpare)
                .Select(robot => $"{robot.Name} {planner.Map.NameOf(robot.Robot.Node)}")];
    }

    [TestMethod]
    public void A_physical_robot_that_is_put_down_on_a_root_in_use_stops_everything()
    {
        var world = RandomWorlds.Maze(3, 3, 1);
        var floor = new Floor(world, Setup(world, 2, "cte").Planner, robots: 2);
        floor.Play(Act.Join, 0);
        floor.Play(Act.Join, 1);
        floor.Play(Act.Decide);
        floor.Play(Act.PutDown, 0);
        floor.PutDown(1);

        Assert.AreEqual(StopReason.NotInvited, floor.Planner.Unlocated.Single().StopReason);
        floor.Planner.Decide();
        Assert.AreEqual(0, floor.Planner.MovesGranted);
    }

    [TestMethod]
    public async Task Positions_are_null_until_a_robot_is_put_down_and_never_shared()
    {
        using var scratch = new Scratch();
        var path = scratch.PathOf("positions.jsonl");
        var run = await ToolRun.Of("run", "--depot", "cell", "--robots", "6", "--transport", "direct", "--json", "--positions", path);
        Assert.AreEqual(0, run.Exit, run.Error);
        Assert.AreEqual("single-lane", run.Json.GetProperty("traffic").GetString());
        var rounds = File.ReadLines(path).Select(line => JsonSerializer.Deserialize<string?[]>(line)!).ToList();
        CollectionAssert.AreEqual(new[] { "0,0", null, null, null, null, null }, rounds[0]);
        rounds.ForEach(round => CollectionAssert.AllItemsAreUnique(round.OfType<string>().ToList()));
        for (var robot = 0; robot < 6; robot++)
        {
            Assert.AreEqual("0,0", rounds.Select(round => round[robot]).First(node => node is not null));
        }

        Assert.Contains("0,0", rounds[^1]);
    }

    private static MissionSetup Setup(World world, int robots, string strategy) => new(world, robots)
    {
        Planner = new MissionOptions { Strategy = strategy, Traffic = TrafficRule.SingleLane, Depot = DepotRule.Cell },
    };

    private static MissionSetup RandomSetup(int seed)
    {
        var random = new SeededRandom(seed);
        bool OneIn(int cases) => random.Next(cases) == 0;
        var world = random.Next(6) switch
        {
            0 => RandomWorlds.Tree(1 + random.Next(25), seed),
            1 => RandomWorlds.Graph(8 + random.Next(10), 1 + random.Next(3), seed),
            _ => RandomWorlds.Maze(1 + random.Next(6), 2 + random.Next(5), seed),
        };
        var strategy = Lanes.Strategies[random.Next(Lanes.Strategies.Count)];
        var setup = Setup(world, 1 + random.Next(OneIn(3) ? world.NodeCount + 3 : 6), strategy);
        var (round, robot) = (1 + random.Next(30), random.Next(setup.Robots));
        var firstRelease = OneIn(4);
        return setup with
        {
            Planner = setup.Planner with
            {
                Seed = seed,
                KnownDistance = strategy != "frontier" && OneIn(8),
                ConfirmWalls = OneIn(3) ? WallConfirmation.Always : WallConfirmation.Auto,
            },
            Features = firstRelease ? RobotFeatures.None : null,
            Misread = world.Grid is not null && !firstRelease && OneIn(4) ? 0.01 : 0,
            Stall = OneIn(4) ? 0.2 : 0,
            Link = OneIn(4) ? new LinkFaults(0.1, 0.1, 0.1) : default,
            Events = random.Next(6) switch
            {
                0 => [new(round, EventKind.RestartPlanner)],
                1 => [new(round, EventKind.Recall), new(round + 20, EventKind.Resume)],
                2 => [new(round, EventKind.Reboot, robot), new(round + 40, EventKind.CarryBack, robot)],
                _ => [],
            },
        };
    }
}
