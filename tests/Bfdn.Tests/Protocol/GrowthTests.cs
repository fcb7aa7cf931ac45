using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Protocol;

/// <summary>Robots and planners of different ages agree on what both can do, and nothing goes unanswered.</summary>
[TestClass]
public class GrowthTests
{
    private const string Join = "11 44332211 0100 01000040 05 0400 FF000000";

    private readonly Outbox _outbox = new();
    private readonly MissionPlanner _planner;

    public GrowthTests() => _planner = new MissionPlanner(new MissionOptions(), _outbox);

    [TestMethod]
    [DataRow("15 44332211 0700", DisplayName = "an unknown kind")]
    [DataRow("21 44332211 0700 00", DisplayName = "an unknown version")]
    [DataRow("12 44332211 0700 80 0D", DisplayName = "an unknown flag")]
    [DataRow("11 44332211 0700 00", DisplayName = "a join that is cut short")]
    public void What_is_not_understood_is_answered(string request) =>
        Assert.AreEqual(Hex("1F 44332211 0700 01"), Say(request));

    [TestMethod]
    [DataRow("", "")]
    [DataRow("7A 03 010203", "")]
    [DataRow("FF", "")]
    [DataRow("46 02 0100", "46 02 0100")]
    [DataRow("7A 01 00  46 04 0180FFFF  7B", "46 02 0100")]
    public void A_longer_join_is_welcomed_with_the_features_that_both_know(string fields, string agreed) =>
        Assert.AreEqual(Hex("19 44332211 0100 01000000 00" + agreed), Say(Join + fields));

    [TestMethod]
    [DataRow(RobotFeatures.DoubtsCount)]
    [DataRow(RobotFeatures.None)]
    public void A_doubtful_count_is_reported_to_a_planner_that_knows_of_it_and_otherwise_strands_the_robot(RobotFeatures agreed)
    {
        var here = new Surroundings { Walls = 0b1010 };
        var robot = new Explorer(4, 255, RobotTraits.Grid | RobotTraits.Placed, 1, here) { Features = RobotFeatures.DoubtsCount };
        var (buffer, request) = (new byte[Request.MaxSize(4)], new Request());
        foreach (var kind in new[] { ReplyKind.Welcome, ReplyKind.Go })
        {
            Assert.IsTrue(request.Read(buffer, robot.Transmit(buffer)));
            var reply = new Reply { Kind = kind, BootId = 1, Number = request.Number, Features = agreed, Port = 2 };
            robot.Receive(buffer, reply.Write(buffer, 2));
        }

        here.DoubtsCount = true;
        robot.Arrive();
        Assert.IsTrue(request.Read(buffer, robot.Transmit(buffer)));
        Assert.AreEqual(
            agreed == RobotFeatures.None ? (RequestKind.Join, false) : (RequestKind.Visit, true), (request.Kind, request.DoubtsCount));
    }

    [TestMethod]
    public void A_robots_own_words_reach_the_status_as_printable_text()
    {
        var robot = new Explorer(4, 255, RobotTraits.Grid, 1, new Surroundings()) { FirmwareVersion = "2.1\u001b[2J" };
        robot.Strand("a wheel is stuck");
        Talk(robot);
        Assert.AreEqual(("2.1?[2J", "a wheel is stuck"), (_planner.Sessions[0].Firmware, _planner.Sessions[0].WhyStopped));
    }

    [TestMethod]
    [DataRow(RobotFeatures.None, RobotCommand.None)]
    [DataRow(RobotFeatures.Blink, RobotCommand.Blink)]
    public void A_robot_is_told_to_blink_only_if_it_can(RobotFeatures features, RobotCommand heard)
    {
        var robot = new Explorer(4, 255, RobotTraits.Grid, 1, new Surroundings()) { Features = features };
        Talk(robot);
        Assert.AreEqual(heard != RobotCommand.None, _planner.Command("r", RobotCommand.Blink));
        robot.Receive(_outbox.Sent[^1].Payload, _outbox.Sent[^1].Payload.Length);
        Assert.AreEqual((heard, RobotCommand.None), (robot.TakeCommand(), robot.TakeCommand()));
    }

    [TestMethod]
    public void A_robot_that_insists_on_an_impossible_visit_is_told_that_it_is_stopped()
    {
        Say("11 44332211 0100 01000040 01 0400 FF000000");
        Say("12 44332211 0200 02 0100 0000 07000000");
        _planner.Decide();

        // Its only edge cannot lead to a node of no edges.
        Enumerable.Range(0, 3).ToList().ForEach(_ => Say("12 44332211 0300 02 0000 0000 08000000"));
        Assert.AreEqual(Hex("1B 44332211 0300 03"), Say("12 44332211 0300 02 0000 0000 08000000"));
        Assert.AreEqual(StopReason.ImpossibleVisit, _planner.Sessions[0].StopReason);
    }

    private static string Hex(string spaced) => spaced.Replace(" ", "");

    private string Say(string request)
    {
        var bytes = Convert.FromHexString(Hex(request));
        _planner.Receive("r", bytes, bytes.Length);
        return Convert.ToHexString(_outbox.Sent[^1].Payload);
    }

    private void Talk(Explorer robot)
    {
        var buffer = new byte[Request.MaxSize(4)];
        while (robot.Transmit(buffer) is > 0 and var length)
        {
            var reply = Convert.FromHexString(Say(Convert.ToHexString(buffer, 0, length)));
            robot.Receive(reply, reply.Length);
        }
    }
}
