using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Agents;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Traffic;

[TestClass]
public class LostRobotTests
{
    /// <summary>A ring through the root, with a spur at its far side.</summary>
    private static readonly World Ring = WorldLoader.Parse("""
        o---o---o---o---o---o
        |                   |
        o   o---o   o---o---o
        |   |   |   |   |   |
        o   o---o   o---o---o
        | S         |   |   |
        o---o---o---o---o---o
        """);

    private static readonly World Corridor = Mazes.WithLoops(1, 8, 0, seed: 1);

    [TestMethod]
    public void Whenever_a_robot_dies_the_others_do_all_that_can_be_done_round_it()
    {
        var (detours, blocked) = (0, 0);
        foreach (var world in new[] { Ring, Mazes.WithLoops(5, 5, 8, seed: 4), Trees.Binary(15) })
        {
            foreach (var (strategy, victim, round) in
                from strategy in Lanes.Strategies
                from victim in Enumerable.Range(0, 3)
                from round in Enumerable.Range(1, 20)
                select (strategy, victim, round))
            {
                var mission = new LockStepMission(Lanes.Setup(world, 3, strategy) with { Events = [new(round, EventKind.Kill, victim)] });
                var result = mission.Run();
                Assert.AreEqual(0, Lanes.PhantomWalls(mission.Planner.Map, world));
                if (result.Complete)
                {
                    Fleet.AssertExactMap(mission.Planner, world);
                    detours += result.Detour ? 1 : 0;
                    continue;
                }

                Assert.AreEqual(victim + 1, result.Blockage?.Blockers.Single().Robot, result.Problem);
                Lanes.AssertNothingIsLeftThatCouldBeDone(mission.Planner, world, mission.Referee.Positions, mission.Referee.IsLive);
                blocked++;
            }
        }

        Assert.IsGreaterThan(100, Math.Min(detours, blocked));
    }

    [TestMethod]
    public void The_result_names_the_robot_and_what_it_cuts_off()
    {
        var ahead = new LockStepMission(Lanes.Setup(Corridor, 2, "cte") with { Events = [new(6, EventKind.Kill, 0)] }).Run();
        Assert.AreEqual("robot 1 at 0,5 must be lifted out, for it cuts off 0,6 0,7", ahead.Problem);

        var behind = new LockStepMission(Lanes.Setup(Corridor, 2, "cte") with { Events = [new(6, EventKind.Kill, 1)] }).Run();
        Assert.AreEqual("robot 2 at 0,4 must be lifted out, for it cuts off the way home of robot 1 at 0,5", behind.Problem);
        Assert.AreEqual(Corridor.NodeCount, behind.Visited);
    }

    [TestMethod]
    public void The_mission_goes_on_once_the_robot_is_lifted_out()
    {
        foreach (var (strategy, victim) in
            from strategy in Lanes.Strategies from victim in Enumerable.Range(0, 2) select (strategy, victim))
        {
            var setup =
                Lanes.Setup(Corridor, 2, strategy) with { Events = [new(4, EventKind.Kill, victim), new(50, EventKind.CarryBack, victim)] };
            Fleet.Complete(setup, strategy, mission =>
            {
                var blocked = mission.Referee.Positions[victim] != World.Root;
                Assert.IsTrue(mission.Round != 49 || mission.Planner.Phase == (blocked ? MissionPhase.Incomplete : MissionPhase.Complete));
            });
        }
    }

    [TestMethod]
    public void A_robot_that_is_silent_in_no_ones_way_leaves_the_strategy_in_charge()
    {
        var setup = Lanes.Setup(Trees.Comb(40), 1) with { Events = [new(5, EventKind.Freeze), new(30, EventKind.Thaw)] };
        Assert.IsFalse(Fleet.Complete(setup).Detour);
    }

    /// <summary>Robot 1 falls silent on its first move, and robot 2 comes round the square to the far side of that cell.</summary>
    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void A_robot_lost_in_an_unseen_cell_is_a_doubt_and_never_becomes_a_wall(bool revives)
    {
        var square = Mazes.WithLoops(2, 2, 1, seed: 1);
        var floor = new Floor(square, Lanes.Setup(square, 2).Planner, robots: 2, silences: 1);
        void RunRobot(int robot, Func<bool> until)
        {
            floor.Play(Act.Decide);
            while (!until() && floor.Choices().Contains((Act.Report, robot)))
            {
                floor.Play(Act.Report, robot);
                floor.Play(Act.Decide);
            }
        }

        floor.Play(Act.Join, 0);
        floor.Play(Act.Decide);
        floor.Play(Act.Silence, 0);
        floor.Play(Act.Join, 1);
        RunRobot(1, until: () => floor.Planner.UnsettledSides.Any());
        Assert.AreEqual((3, 1), (floor.Planner.Map.Count, floor.Planner.Mode.FindBlockage()!.UncertainWalls));

        // Robot 1 reports while robot 2 still stands next to it, so it sees a wall too.
        floor.Play(revives ? Act.Report : Act.Lift, 0);
        Assert.IsTrue(floor.Planner.UnsettledSides.Any());
        floor.Play(Act.Decide);
        Assert.IsFalse(floor.Planner.Explored);
        while (floor.Choices().Any(choice => choice.What == Act.Report))
        {
            RunRobot(floor.Choices().First(choice => choice.What == Act.Report).Robot, until: () => false);
        }

        Assert.AreEqual(MissionPhase.Complete, floor.Planner.Phase);
        Fleet.AssertExactMap(floor.Planner, square);
    }

    [TestMethod]
    public void A_robot_that_still_talks_keeps_its_cell_until_it_has_heard_that_it_was_carried_back()
    {
        var floor = new Floor(Corridor, Lanes.Setup(Corridor, 2, "cte").Planner, robots: 2);
        floor.Play(Act.Join, 0);
        floor.Play(Act.Join, 1);
        floor.Play(Act.Decide);
        floor.Play(Act.Lift, 0);
        floor.Play(Act.Decide);
        Assert.AreEqual((1, Presence.BeingCarried), (floor.Planner.MovesGranted, floor.Planner.Sessions[0].Presence));
        floor.Play(Act.Join, 0);
        floor.Play(Act.Decide);
        Assert.AreEqual(2, floor.Planner.MovesGranted);
    }
}
