using Bfdn.Emulator;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Missions;

[TestClass]
public class RefereeTests
{
    private readonly Referee _referee = new(Trees.Path(3), robots: 2);

    [TestMethod]
    public void A_mission_is_complete_only_with_all_visited_and_the_living_home()
    {
        _referee.Move(1, 0, 1);
        _referee.Move(2, 0, 2);
        Assert.AreEqual((true, false), (_referee.AllVisited, _referee.IsComplete));
        _referee.SetLive(0, false);
        Assert.IsTrue(_referee.IsComplete);
        _referee.SetLive(1, false);
        Assert.IsFalse(_referee.IsComplete);
    }

    [TestMethod]
    public void A_jump_is_a_foul()
    {
        _referee.Move(1, 1, 2);
        Assert.AreEqual("robot 2 made an illegal move from 0 to 2 in round 1", _referee.Violation);
    }

    [TestMethod]
    public void Two_moves_in_a_round_are_a_foul()
    {
        _referee.Move(1, 0, 1);
        Assert.IsNull(_referee.Violation);
        _referee.Move(1, 0, 2);
        Assert.IsNotNull(_referee.Violation);
    }

    [TestMethod]
    public void A_dead_robots_move_is_a_foul()
    {
        _referee.SetLive(0, false);
        _referee.Move(1, 0, 1);
        Assert.IsNotNull(_referee.Violation);
    }
}
