using System.Text;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Hil;
using Bfdn.Planner;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Board;

/// <summary>A board on an emulated floor, with the network between them in the test's hands.</summary>
[TestClass]
public sealed class DeskRobotTests
{
    [TestMethod]
    public void A_slower_board_takes_longer_and_is_sent_nothing_of_the_broker()
    {
        var (quick, slow) = (new Desk(_ => 25), new Desk(_ => 100));

        Assert.IsGreaterThan(1.3 * quick.Run().Seconds!.Value, slow.Run().Seconds!.Value);
        Assert.IsTrue(quick.Sent.Exists(message => message.Contains("cell_mm = 200", StringComparison.Ordinal)));
        Assert.IsFalse(quick.Sent.Exists(message => message.Contains("hunter2", StringComparison.Ordinal)));
    }

    [TestMethod]
    public void The_worst_step_is_not_the_median()
    {
        var result = new Desk(step => step % 10 == 0 ? 90 : 30).Run();

        Assert.IsTrue(result.Complete, result.Problem);
        Assert.AreEqual((30, 90), (result.Boards[0].Steps!.MedianMs, result.Boards[0].Steps!.WorstMs));
        Assert.IsInRange(1, 3, result.Boards[0].Steps!.BusMs);
    }

    [TestMethod]
    public void Lost_repeated_and_late_messages_change_nothing()
    {
        var clean = new Desk(_ => 35).Run();
        var faulty = new Desk(_ => 35) { Copies = 2, IsLost = count => count is 300 or 400 }.Run();

        Assert.IsTrue(faulty.Complete, faulty.Problem);
        Assert.AreEqual((clean.Seconds, clean.Driving), (faulty.Seconds, faulty.Driving));
    }

    [TestMethod]
    [DataRow(false, "robot 1 (board desk) did not answer within 1 s")]
    [DataRow(true, "robot 1 (board desk) rebooted")]
    public void A_board_that_stops_answering_ends_the_mission_with_no_verdict(bool reboots, string problem)
    {
        var result = new Desk(_ => 35) { IsLost = count => count > 400, RebootsWhenLost = reboots }.Run();

        Assert.AreEqual(problem, result.Problem);
        Assert.IsNull(result.Boards[0].CanDrive);
    }

    /// <param name="stepMs">The time of the step with this number.</param>
    private sealed class Desk(Func<long, int> stepMs)
    {
        public List<string> Sent { get; } = [];

        /// <summary>With more than one, the message before comes again too.</summary>
        public int Copies { get; init; } = 1;

        public Func<int, bool> IsLost { get; init; } = _ => false;

        public bool RebootsWhenLost { get; init; }

        public MissionResult Run()
        {
            long readings = 0;
            long clock = 0;
            var robot = new DeskRobot(new FakePanel(), null, () => clock += 1000 * stepMs(readings++ / 2));
            StepSession session = null!;
            byte[] before = [];
            session = new StepSession("desk", 7, Deliver, TimeSpan.FromSeconds(1), CancellationToken.None);
            session.Hear(Join(bootId: 1));
            Assert.IsTrue(session.IsReady);
            var setup = new MissionSetup(Mazes.WithLoops(3, 3, 1, 1), 1)
            {
                Planner = new MissionOptions { Strategy = "frontier" },
                Floor = new FloorSettings(1, 35) { Robot = RobotSettings.Parse("broker_password = hunter2\rcell_mm = 200") },
            };
            return new FloorMission(setup, [session]).Run();

            void Deliver(byte[] message)
            {
                Sent.Add(Encoding.ASCII.GetString(message));
                if (IsLost(Sent.Count))
                {
                    session.Hear(Join(bootId: RebootsWhenLost ? 2 : 1));
                    return;
                }

                foreach (byte[] copy in Enumerable.Repeat(message, Copies).Concat(Copies > 1 ? [before] : []))
                {
                    if (robot.Answer(copy) is { } done)
                    {
                        session.Hear(done.Bytes[..done.Length]);
                    }
                }

                before = message;
            }
        }

        private static byte[] Join(int bootId)
        {
            byte[] buffer = new byte[Request.MaxSize(Ports.GridDegree)];
            return buffer[..new Explorer(Ports.GridDegree, 9, RobotTraits.Grid, bootId, new Surroundings()).Transmit(buffer)];
        }
    }
}
