using System;
using Bfdn.Protocol;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif

namespace Bfdn.DeviceTests
{
    [TestClass]
    public class MissionTests
    {
        [TestMethod]
        [DataRow(Recordings.Served)]
        [DataRow(Recordings.Tags)]
        public void One_robot_explores_the_maze_with_the_desktops_bytes_and_moves(int recording)
        {
            Playback playback = Play(recording);
            Assert.AreEqual((1 << SmallMaze.Cells) - 1, playback.Maze.Visited);
        }

        [TestMethod]
        public void A_robot_in_a_fleet_follows_its_stack_to_anchors_as_on_the_desktop() => Play(Recordings.InAFleet);

        [TestMethod]
        [DataRow(Recordings.Served)]
        [DataRow(Recordings.Tags)]
        [DataRow(Recordings.InAFleet)]
        public void A_move_allocates_nothing(int recording)
        {
            // One mission against three, so that the constant cost of measuring cancels.
            int moves = 2 * Play(recording).Moves;
            long bytes = Used(recording, 3) - Used(recording, 1);
            Console.WriteLine("heap: " + bytes + " bytes in " + moves + " moves");
            Assert.AreEqual(0L, bytes);
        }

        [TestMethod]
        public void The_measure_of_the_heap_sees_garbage()
        {
            byte[][] sink = new byte[1][];
            long little = Heap.Used(() => sink[0] = new byte[1]);
            long much = Heap.Used(() =>
            {
                for (int i = 0; i < 11; i++)
                {
                    sink[0] = new byte[1];
                }
            });
            Assert.IsTrue(much - little >= 100 && much - little <= 2000, "10 arrays took " + (much - little));
        }

        private static Playback Play(int recording)
        {
            var playback = new Playback(recording);
            Assert.AreEqual(-1, playback.Run());
            Assert.AreEqual(0, playback.Maze.Cell);
            Assert.IsTrue(playback.Robot.Hold == HoldReason.Complete);
            return playback;
        }

        private static long Used(int recording, int missions)
        {
            Playback[] playbacks = { new(recording), new(recording), new(recording) };
            return Heap.Used(() =>
            {
                for (int i = 0; i < missions; i++)
                {
                    playbacks[i].Run();
                }
            });
        }
    }
}
