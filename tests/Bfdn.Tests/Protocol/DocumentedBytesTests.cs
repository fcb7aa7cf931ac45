using System.Text.RegularExpressions;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Protocol;

/// <summary>Holds the examples of docs/protocol.md against the code. They are also the samples that later versions must read.</summary>
[TestClass]
public partial class DocumentedBytesTests
{
    private const int Boot = 0x11223344;
    private const int Mission = 0x0A0B0C0D;

    private static readonly Dictionary<string, byte[]> Examples = ExampleLine()
        .Matches(File.ReadAllText(Repository.PathOf("docs/protocol.md")))
        .ToDictionary(line => line.Groups[1].Value, line => Convert.FromHexString(line.Groups[2].Value.Replace(" ", "")));

    [TestMethod]
    public void A_real_robot_and_planner_hold_the_documented_conversation()
    {
        var outbox = new Outbox();
        var planner = new MissionPlanner(new MissionOptions { MissionId = Mission }, outbox);
        var here = new Surroundings { Walls = 0b1011 };
        var robot = new Explorer(4, 255, RobotTraits.Placed | RobotTraits.Grid, Boot, here);
        var buffer = new byte[Request.MaxSize(4)];

        Exchange("join", "challenge");
        Exchange("join-again", "welcome");
        Exchange("visit-root", "go-ahead");
        Assert.AreEqual(2, robot.Turn);
        robot.Tick(1000);
        AssertBytes("ping", buffer, robot.Transmit(buffer));
        here.Walls = 0b1110;
        robot.Arrive();
        Exchange("visit-dead-end", "go-back");
        Assert.AreEqual(0, robot.Turn);
        robot.Arrive();
        Exchange("visit-home", "hold-complete");
        AssertBytes("state-complete", buffer, StateMessage.Write(buffer, Mission, planner.Phase));

        void Exchange(string request, string reply)
        {
            var length = robot.Transmit(buffer);
            AssertBytes(request, buffer, length);
            planner.Receive("r", buffer, length);
            planner.Decide();
            var answer = outbox.Sent[^1].Payload;
            AssertBytes(reply, answer, answer.Length);
            robot.Receive(answer, answer.Length);
        }
    }

    [TestMethod]
    public void The_replies_of_larger_missions_read_as_described_and_write_the_same()
    {
        var order = ReadReply("go-anchor");
        Assert.AreEqual((ReplyKind.Go, Ports.None, 0, 0), (order.Kind, order.Port, order.Keep, order.Depth));
        CollectionAssert.AreEqual(
            new[] { 2, 4, 3 }, Enumerable.Range(0, order.StackCount).Select(i => PackedPorts.Get(order.Stack!, order.StackOffset * 8, 2, i))
                .ToArray());

        var leave = ReadReply("go-report");
        Assert.AreEqual(Ports.Parent, leave.Port);
        Assert.AreEqual(4, Enumerable.Range(1, 16)
            .Single(port => !FinishedPorts.Contains(leave.Finished!, leave.FinishedOffset, leave.FinishedLength, port)));
    }

    [TestMethod]
    public void The_visits_of_larger_missions_read_as_described_and_write_the_same()
    {
        var report = ReadRequest("visit-report");
        Assert.AreEqual(4, Enumerable.Range(1, 16)
            .Single(port => !FinishedPorts.Contains(report.Report!, report.ReportOffset, report.ReportPorts / 8, port)));

        var graph = ReadRequest("visit-graph");
        Assert.AreEqual((false, 3, 1, 42, 2), (graph.OnGrid, graph.Degree, graph.Entry, graph.JunctionId, graph.Distance));
    }

    [TestMethod]
    public void The_messages_of_the_features_read_as_described_and_write_the_same()
    {
        var join = ReadRequest("join-features");
        Assert.AreEqual((RobotFeatures.Look | RobotFeatures.ReportsBlocked, "0.2"), (join.Features, join.Firmware));
        Assert.AreEqual(join.Features, ReadReply("welcome-agreed").Features);
        Assert.AreEqual((ReplyKind.Look, ReplyKind.NotUnderstood), (ReadReply("look").Kind, ReadReply("not-understood").Kind));
        Assert.IsTrue(ReadRequest("visit-blocked").Blocked);
        var (go, visit) = (ReadReply("go-run-on"), ReadRequest("visit-running"));
        Assert.AreEqual((2, RunOn.Straight, KnownGaps.Ahead | KnownGaps.LeftAtStart), (go.Port, go.RunOn, go.Gaps));
        Assert.AreEqual((0b1100, true, true), (visit.Walls, visit.ReadTwice, visit.RunsOn));
    }

    [TestMethod]
    public void The_messages_of_a_route_read_as_described_and_write_the_same()
    {
        var (route, longer) = (ReadReply("go-route"), ReadReply("go-longer"));
        Assert.AreEqual((0, 2, 3), (route.Keep, route.Granted, route.StackCount));
        Assert.AreEqual((int)KnownGaps.Left | ((int)KnownGaps.Ahead << Reply.GapBits), route.RouteGaps);
        CollectionAssert.AreEqual(
            new[] { 2, 3, 2 }, Enumerable.Range(0, 3).Select(i => PackedPorts.Get(route.Stack!, route.StackOffset * 8, 2, i)).ToArray());
        Assert.AreEqual((1, 3, 2), (longer.Keep, longer.Granted, longer.StackCount));

        var (ping, visit) = (ReadRequest("ping-passed"), ReadRequest("visit-route"));
        Assert.AreEqual((RequestKind.Ping, 1, 2), (ping.Kind, ping.Made, ping.Granted));
        Assert.AreEqual((3, 3, 0b1110), (visit.Made, visit.Granted, visit.Walls));
    }

    [TestMethod]
    public void The_documented_tag_is_what_partition_writes()
    {
        var tag = new byte[TagRecord.Size(4)];
        var copy = TagRecord.Claim(tag, 4, Mission, root: false, Compass.South, absent: 0b0101);
        Assert.AreEqual(4, JunctionMarks.Partition(tag, copy + TagRecord.MarksOffset));
        TagRecord.Seal(tag, 4, copy);
        copy = TagRecord.Revise(tag, 4, copy);
        JunctionMarks.Finish(tag, copy + TagRecord.MarksOffset, 4);
        Assert.AreEqual(2, JunctionMarks.Partition(tag, copy + TagRecord.MarksOffset));
        TagRecord.Seal(tag, 4, copy);

        CollectionAssert.AreEqual(Examples["tag-first"].Concat(Examples["tag-second"]).ToArray(), tag);
    }

    private static Reply ReadReply(string name)
    {
        var (reply, again) = (new Reply(), new byte[64]);
        Assert.IsTrue(reply.Read(Examples[name], Examples[name].Length, 2));
        AssertBytes(name, again, reply.Write(again, 2));
        return reply;
    }

    private static Request ReadRequest(string name)
    {
        var (request, again) = (new Request(), new byte[64]);
        Assert.IsTrue(request.Read(Examples[name], Examples[name].Length));
        AssertBytes(name, again, request.Write(again));
        return request;
    }

    private static void AssertBytes(string name, byte[] actual, int length) =>
        Assert.AreEqual(Convert.ToHexString(Examples[name]), Convert.ToHexString(actual, 0, length), name);

    [GeneratedRegex(@"^([a-z-]+)((?: +[0-9A-F]{2})+)$", RegexOptions.Multiline)]
    private static partial Regex ExampleLine();
}
