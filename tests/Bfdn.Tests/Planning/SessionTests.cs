using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Planning;

/// <summary>One robot in a corridor that runs north, and a planner, driven message by message.</summary>
[TestClass]
public class SessionTests
{
    private const int RootWalls = 0b1011;
    private const int CorridorWalls = 0b1010;

    private readonly Outbox _outbox = new();
    private readonly Surroundings _here = new() { Walls = RootWalls };
    private readonly List<byte[]> _said = [];
    private MissionPlanner _planner;

    public SessionTests() => _planner = new MissionPlanner(new MissionOptions(), _outbox);

    [TestMethod]
    public void A_repeated_request_gets_the_same_answer_and_has_no_second_effect()
    {
        var robot = Boot(1, placed: true);
        Talk(robot);
        var grant = _outbox.Sent[^1].Payload;
        Assert.AreEqual(RequestOutcome.Repeated, Hear(_said[^1]));
        CollectionAssert.AreEqual(grant, _outbox.Sent[^1].Payload);
        Assert.AreEqual(1, _planner.MovesGranted);

        robot.Receive(grant, grant.Length);
        Assert.AreEqual(1, robot.Memory.Depth);
    }

    [TestMethod]
    public void A_robot_that_reboots_in_the_maze_waits_until_it_is_carried_back()
    {
        Walk(Boot(1, placed: true), 2);
        var robot = Boot(2, placed: false);
        Talk(robot);
        Assert.AreEqual((ExplorerState.Stranded, HoldReason.Stranded), (robot.State, robot.Hold));
        Assert.AreEqual((Presence.Stranded, MissionPhase.Incomplete), (_planner.Find("r")!.Presence, _planner.Phase));

        _here.Walls = RootWalls;
        Assert.IsTrue(_planner.CarryBack("r"));
        robot.Tick(1000);
        Talk(robot);
        Assert.AreEqual((true, MissionPhase.Running), (robot.HasMove, _planner.Phase));
    }

    [TestMethod]
    public void Late_messages_of_an_earlier_boot_do_not_unseat_the_robot()
    {
        Talk(Boot(1, placed: true));
        var late = _said.ToList();
        Talk(Boot(2, placed: true));
        Assert.IsTrue(late.TrueForAll(message => Hear(message) == RequestOutcome.Challenged));
        Assert.AreEqual((2, Exchange.Moving), (_planner.Find("r")!.BootId, _planner.Find("r")!.Exchange));
    }

    [TestMethod]
    public void A_wall_across_the_way_in_stays_off_the_map()
    {
        var robot = Boot(1, placed: true);
        Talk(robot);
        _here.Walls = CorridorWalls | 1;
        robot.Arrive();
        Assert.AreEqual((RequestOutcome.Accepted, 2, 1), (Talk(robot), _planner.Map.Count, _planner.Map.Edges().Count()));
    }

    [TestMethod]
    public void A_robot_that_a_new_planner_does_not_know_walks_home_by_its_stack_and_joins()
    {
        var robot = Boot(1, placed: true);
        Walk(robot, 3);
        _planner = new MissionPlanner(new MissionOptions { MissionId = 99 }, _outbox);
        Talk(robot);
        List<int> turns = [];
        for (; robot.HasMove; robot.Arrive())
        {
            turns.Add(robot.Turn);
        }

        _here.Walls = 0b1110;
        Talk(robot);
        CollectionAssert.AreEqual(new[] { 0, 2, 2 }, turns);
        Assert.AreEqual((99, true, 0), (robot.MissionId, robot.HasMove, robot.Turn));
    }

    [TestMethod]
    public void Only_its_own_missions_pause_stops_a_robot()
    {
        var robot = Boot(1, placed: true);
        Talk(robot);
        var state = new byte[StateMessage.Size];
        robot.Receive(state, StateMessage.Write(state, 99, MissionPhase.Paused));
        Assert.IsFalse(robot.Paused);
        robot.Receive(state, StateMessage.Write(state, _planner.Options.MissionId, MissionPhase.Paused));
        Assert.IsTrue(robot.Paused);
    }

    [TestMethod]
    public void A_robot_that_cannot_take_part_is_told_why_and_leaves_no_trace()
    {
        foreach (var (options, reason) in new[]
        {
            (new MissionOptions { MaxRobots = 0 }, HoldReason.FleetFull),
            (new MissionOptions { Junctions = MarkStorage.Tags }, HoldReason.Unsuited),
        })
        {
            _planner = new MissionPlanner(options, _outbox);
            var robot = Boot(1, placed: true);
            Assert.AreEqual((RequestOutcome.Refused, reason, 0), (Talk(robot), robot.Hold, _planner.Sessions.Count));
        }
    }

    private Explorer Boot(int bootId, bool placed) => new(4, 255, RobotTraits.Grid | (placed ? RobotTraits.Placed : 0), bootId, _here);

    private RequestOutcome Hear(byte[] message) => _planner.Receive("r", message, message.Length);

    private void Walk(Explorer robot, int cells)
    {
        for (var cell = 0; cell < cells; cell++)
        {
            Talk(robot);
            _here.Walls = CorridorWalls;
            robot.Arrive();
        }
    }

    /// <summary>Until the robot has nothing more to say. Returns the last verdict.</summary>
    private RequestOutcome Talk(Explorer robot)
    {
        var (buffer, outcome) = (new byte[Request.MaxSize(4)], RequestOutcome.Stale);
        for (var length = robot.Transmit(buffer); length > 0; length = robot.Transmit(buffer))
        {
            var heard = _outbox.Sent.Count;
            _said.Add(buffer[..length]);
            outcome = Hear(_said[^1]);
            _planner.Decide();
            _outbox.Sent[heard..].ForEach(reply => robot.Receive(reply.Payload, reply.Payload.Length));
        }

        return outcome;
    }
}
