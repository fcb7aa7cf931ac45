using Bfdn.Emulator;
using Bfdn.Emulator.LockStep;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Traffic;

/// <summary>The referee's own check, on a path 0 – 1 – 2 – 3.</summary>
[TestClass]
public class CollisionTests
{
    [TestMethod]
    [DataRow(true, "1>1 2>1", "robot 2 ran into robot 1 at 1 in round 1")]
    [DataRow(true, "1>1, 2>1", "robot 2 ran into robot 1 at 1 in round 2")]
    [DataRow(true, "1>1, 1>2 2>1, 1>1 2>2", "robots 1 and 2 met head on between 2 and 1 in round 3")]
    [DataRow(true, "1>1, 1>0 2>1", "robots 1 and 2 met head on between 1 and 0 in round 2")]
    [DataRow(true, "1>1, 2>1 1>2, 2>0 1>1, 1>0", null)]
    [DataRow(false, "1>1, 1>2 2>1", "robot 2 ran into robot 1 at 1 in round 2")]
    [DataRow(false, "1>1, 1>2, 2>1, 2>0, 1>1, 1>0", null)]
    public void The_referee_finds_collisions_from_the_moves_alone(bool mayFollow, string rounds, string? violation)
    {
        var referee = new Referee(Trees.Path(4), robots: 2);
        referee.EnforceSingleLane(mayFollow);
        foreach (var (index, round) in rounds.Split(", ").Index())
        {
            foreach (var move in round.Split(' '))
            {
                referee.Move(index + 1, move[0] - '1', move[2] - '0');
            }

            referee.EndRound(index + 1);
        }

        Assert.AreEqual(violation, referee.Violation);
    }

    [TestMethod]
    public void A_dead_robot_is_in_the_way_until_it_is_carried_out()
    {
        foreach (var carried in new[] { false, true })
        {
            var referee = new Referee(Trees.Path(4), robots: 2);
            referee.EnforceSingleLane(mayFollow: true);
            referee.Move(1, 0, 1);
            referee.EndRound(1);
            referee.SetLive(0, false);
            if (carried)
            {
                referee.CarryToRoot(0);
            }

            referee.Move(2, 1, 1);
            referee.EndRound(2);
            Assert.AreEqual(carried, referee.Violation is null);
        }
    }

    [TestMethod]
    public void A_planner_that_lets_robots_pass_is_caught()
    {
        var mission = new LockStepMission(Fleet.Setup(Trees.Path(4), 2, strategy: "cte"));
        mission.Referee.EnforceSingleLane(mayFollow: true);
        Assert.AreEqual("robot 2 ran into robot 1 at 1 in round 1", mission.Run().Problem);
    }
}
