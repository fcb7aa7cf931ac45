using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Tests.Service;
using Bfdn.Worlds.Api;

namespace Bfdn.Tests.Incidents;

[TestClass]
public sealed class BoxTransferTests
{
    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void A_box_arrives_whole_and_once_through_30_percent_loss_and_restarts_of_the_planner(int seed)
    {
        var mission = new FloorMission(new MissionSetup(WorldFactory.Maze(8, 8, seed: seed), 2)
        {
            Planner = new MissionOptions { Strategy = "frontier", Seed = seed },
            Floor = new FloorSettings(1, 35),
            Link = new LinkFaults { Drop = 0.3 },
        });
        void PlayUntil(Func<bool> condition, Action? eachStep = null)
        {
            for (var step = 0; !condition(); step++)
            {
                Assert.IsLessThan(1200, step, mission.Result?.Problem);
                eachStep?.Invoke();
                mission.Step();
            }
        }

        PlayUntil(() => mission.NowMs > 20_000);
        PlayUntil(() => mission.Boxes.Count > 0, () => mission.Planner.Command("1", RobotCommand.BlackBox));
        mission.Intervene(EventKind.Pause);

        // A second is too short for 36 pieces, so this restart loses a part of the box.
        var taken = mission.Boxes[0];
        PlayUntil(() => mission.NowMs > taken.TimeMs + 1500);
        Assert.IsEmpty(mission.Planner.Boxes.Stored);
        mission.Intervene(EventKind.RestartPlanner);
        PlayUntil(() => mission.Planner.Boxes.Stored.Count > 0);
        mission.Intervene(EventKind.RestartPlanner);
        PlayUntil(() => !mission.Robots[0].HasBoxToSend);

        var stored = mission.Planner.Boxes.Stored.Single(box => box.Number == 1);
        Assert.IsGreaterThan(200 * 32, taken.Rows.Length);
        CollectionAssert.AreEqual(taken.Rows, stored.Rows);
    }

    [TestMethod]
    public void A_robot_that_sends_boxes_without_end_adds_no_more_than_its_share_and_a_stranger_adds_nothing()
    {
        var rig = new LoopRig(WorldFactory.Maze(4, 4), new HostRules());
        var robot = rig.AddRobot();
        rig.RunUntil(() => rig.Loop.Planner.Find(robot.Name) is not null);
        List<string> full = [];
        rig.Loop.Planner.Boxes.Full += full.Add;
        void Send(string name, int bootId, int number, int pieces)
        {
            var bytes = new byte[BoxPiece.MaxSize];
            new BoxPiece { BootId = bootId, Number = number, Count = pieces }.Write(bytes, new short[16 * 8], rows: 8);
            rig.Loop.Step([new InboundMessage(name, bytes)], rig.NowMs, connected: true);
        }

        Send("stranger", 1, 1, pieces: 1);
        Send(robot.Name, 99, 1, pieces: 1);
        Enumerable.Range(0, 500).ToList().ForEach(number => Send(robot.Name, 1, number, pieces: 2));
        Assert.IsEmpty(rig.Loop.Planner.Boxes.Stored);

        Enumerable.Range(0, 500).ToList().ForEach(number => Send(robot.Name, 1, number, pieces: 1));
        Assert.AreEqual(robot.Name, full.Single());
        rig.Restart();
        Send(robot.Name, 1, 501, pieces: 1);
        rig.Restart();
        Assert.HasCount(BoxArchive.MostOfOneRobot, rig.Loop.Planner.Boxes.Stored);
    }

    [TestMethod]
    [DataRow(0, 0, 269)]
    [DataRow(2, 2, 269)]
    [DataRow(0, 64, 269)]
    [DataRow(0, 2, 45)]
    [DataRow(0, 1, 46)]
    [DataRow(0, 1, 13)]
    public void A_piece_that_cannot_be_part_of_a_box_is_not_read(int index, int count, int length)
    {
        var bytes = new byte[BoxPiece.MaxSize];
        new BoxPiece { Count = 1 }.Write(bytes, new short[16 * 8], rows: 8);
        Assert.IsTrue(new BoxPiece().Read(bytes, bytes.Length));
        (bytes[7], bytes[8]) = ((byte)index, (byte)count);
        Assert.IsFalse(new BoxPiece().Read(bytes, length));
    }
}
