using Bfdn.Emulator.Api;
using Bfdn.Worlds;
using Bfdn.Worlds.Api;

namespace Samples;

/// <summary>Missions with faults, as a firmware team would test them. A failing seed fails the same way every time.</summary>
[TestClass]
public class FaultTests
{
    private static readonly World Maze = WorldFactory.Maze(10, 10, loops: 12, seed: 7);

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void The_fleet_finishes_despite_a_bad_radio_bad_sensors_and_a_dead_robot(int seed)
    {
        var report = new Mission(Maze)
        {
            Robots = 3,
            Strategy = "frontier",
            Seed = seed,
            Faults = new Faults
            {
                Drop = 0.1,
                Misread = 0.01,
                Events = [FaultEvent.Kill(robot: 2, round: 20), FaultEvent.RestartPlanner(round: 40)],
            },
        }.Run();

        Assert.IsTrue(report.Complete, report.Problem);
        Assert.AreEqual(2, report.RobotsLost.Single());
        Assert.IsLessThan(20, report.Moves.Last(move => move.Robot == 2).Round);
    }

    [TestMethod]
    public void One_robot_needs_more_than_one_charge()
    {
        var report = new Mission(Maze) { Robots = 1, Body = _ => new BatteryBody(Maze, cells: 50) }.Run();

        Assert.AreEqual(50, report.Moves.Count);
        Assert.Contains("robot 1 ran out of charge", report.Problem!);
    }

    private sealed class BatteryBody(World world, int cells) : RobotBody(world)
    {
        private int _cellsLeft = cells;

        public override bool Move(int turn)
        {
            if (_cellsLeft-- > 0)
            {
                return base.Move(turn);
            }

            Trouble = "ran out of charge";
            return false;
        }
    }
}
