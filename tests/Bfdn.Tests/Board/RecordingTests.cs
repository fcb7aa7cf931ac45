using System.Text.RegularExpressions;
using Bfdn.DeviceTests;
using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Transports;
using Bfdn.Robot;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.Board;

[TestClass]
public sealed partial class RecordingTests
{
    [TestMethod]
    [DataRow(Recordings.Served, 1, false)]
    [DataRow(Recordings.Tags, 1, true)]
    [DataRow(Recordings.InAFleet, 3, false)]
    public void The_device_tests_missions_have_the_moves_that_the_planner_gives_today(int recording, int robots, bool tags)
    {
        static string Turns(IEnumerable<string> words) => string.Concat(words.Where(word => word.Length == 1));

        var world = WorldLoader.Parse(SmallMaze.Text);
        var words = new List<string>();
        var setup = Fleet.Setup(world, robots, tags) with
        {
            MakeBody = (robot, field) => new NotedBody(new IdealBody(world, field), robot == 0 ? words : []),
        };
        Assert.IsNull(new LockStepMission(setup, new NotedTransport(words)).Run().Problem);
        Assert.AreEqual(
            Turns(Recordings.Text(recording).Split(' ')), Turns(words), $"Recording {recording} is now: {string.Join(' ', words)} .");
    }

    [TestMethod]
    public void The_device_tests_example_bytes_are_those_in_the_docs()
    {
        static string Read(string file) => File.ReadAllText(Repository.PathOf(file));

        var docs = (Read("docs/protocol.md") + Read("docs/hardware-in-the-loop.md")).Replace(" ", "");
        var examples = QuotedBytes().Matches(Read("firmware/Bfdn.DeviceTests/CodecTests.cs"));
        Assert.IsNotEmpty(examples);
        foreach (Match example in examples)
        {
            Assert.Contains(example.Groups[1].Value.Replace(" ", ""), docs);
        }
    }

    [GeneratedRegex("\"([0-9A-F]{2}( [0-9A-F]{2})+)\"")]
    private static partial Regex QuotedBytes();

    private sealed class NotedBody(IBody body, List<string> words) : IBody
    {
        public int Node => body.Node;

        public void Sense(Surroundings here) => body.Sense(here);

        public void PlaceAtRoot() => body.PlaceAtRoot();

        public bool Move(int turn)
        {
            words.Add($"{turn}");
            return body.Move(turn);
        }
    }

    private sealed class NotedTransport(List<string> words) : ITransport
    {
        private readonly DirectTransport _direct = new();

        public void Attach(Delivery toPlanner, Delivery toRobot) => _direct.Attach(toPlanner, toRobot);

        public void SendUp(int robot, byte[] payload, int length) => _direct.SendUp(Note('>', robot, payload, length), payload, length);

        public void SendDown(int robot, byte[] payload, int length) => _direct.SendDown(Note('<', robot, payload, length), payload, length);

        public void Flush() => _direct.Flush();

        private int Note(char direction, int robot, byte[] payload, int length)
        {
            if (robot == 0)
            {
                words.Add(direction + Convert.ToHexString(payload, 0, length));
            }

            return robot;
        }
    }
}
