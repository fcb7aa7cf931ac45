using System.Reflection;
using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Transports;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Firmware;

[TestClass]
public class RobotStateTests
{
    private const BindingFlags Instance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    [TestMethod]
    [DataRow(4, 255, 514, 65)]
    [DataRow(4, 1023, 2050, 257)]
    [DataRow(1000, 1, 1010, 127)]
    [DataRow(2, 9999, 10_001, 1251)]
    public void The_only_array_is_the_papers_register(int degree, int depth, int bits, int bytes)
    {
        var robot = new Explorer(degree, depth, RobotTraits.Placed, 1, new Surroundings());
        Assert.AreEqual(bits, robot.Memory.BitCount);
        Assert.HasCount(bytes, (byte[])Parts(robot).OfType<Array>().Single());
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_robot_allocates_nothing_as_it_moves(bool tags)
    {
        // The second robot of a recorded mission is played again alone, with what it sensed and heard.
        var setup = Fleet.Setup(Mazes.WithLoops(12, 12, 10, seed: 3), 4, tags);
        var tap = new Wiretap(new DirectTransport());
        List<Surroundings> senses = [];
        var recorded =
            setup with { MakeBody = (index, field) => new RecordingBody(new IdealBody(setup.World, field), index == 1 ? senses : []) };
        var original = new LockStepMission(recorded, tap);
        Assert.IsTrue(original.Run().Complete);
        var replies = tap.Down.Where(message => message.Robot == 1).Select(message => message.Payload).ToArray();
        var here = new Surroundings { Walls = senses[0].Walls, Tag = senses[0].Tag };
        var robot = new Explorer(4, 143, RobotTraits.Placed | RobotTraits.Grid, BitConverter.ToInt32(replies[0], 1), here);
        var buffer = new byte[Request.MaxSize(4)];
        var moves = 0;

        var before = GC.GetAllocatedBytesForCurrentThread();
        foreach (var reply in replies)
        {
            robot.Tick(10);
            robot.Transmit(buffer);
            robot.Receive(reply, reply.Length);
            while (robot.HasMove)
            {
                moves++;
                (here.Walls, here.Tag) = (senses[moves].Walls, senses[moves].Tag);
                robot.Arrive();
            }
        }

        Assert.AreEqual(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.AreEqual((senses.Count - 1, HoldReason.Complete), (moves, robot.Hold));
        Assert.IsGreaterThan(100, moves);
    }

    private static HashSet<object> Parts(object start, HashSet<object>? seen = null)
    {
        seen ??= [];
        if (seen.Add(start))
        {
            foreach (var part in start.GetType().GetFields(Instance).Where(field => !field.FieldType.IsValueType)
                .Select(field => field.GetValue(start)).OfType<object>())
            {
                Parts(part, seen);
            }
        }

        return seen;
    }

    private sealed class RecordingBody(IBody body, List<Surroundings> senses) : IBody
    {
        public int Node => body.Node;

        public void Sense(Surroundings here)
        {
            body.Sense(here);
            senses.Add(new Surroundings { Walls = here.Walls, Tag = here.Tag?.ToArray() });
        }

        public bool Move(int turn) => body.Move(turn);

        public void PlaceAtRoot() => body.PlaceAtRoot();
    }
}
