using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Hil;
using Bfdn.Protocol;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Board;

/// <summary>A desk board on a thread of its own and a fast clock, with a fault between it and the rig.</summary>
[TestClass]
public sealed class BoardVerdictTests
{
    private delegate byte[]? Tamper(byte[] payload);

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Lost_messages_cost_only_time(bool tags)
    {
        var (up, down) = (new SeededRandom(1), new SeededRandom(2));
        var result = Play(tags, payload => up.Next(3) == 0 ? null : payload, payload => down.Next(3) == 0 ? null : payload);
        Assert.IsNull(result.Problem);
        Assert.AreEqual(Fleet.Complete(Setup(tags)).Moves, result.Moves);
    }

    [TestMethod]
    public void A_wrong_turn_fails() =>
        AssertFails("went .* where the reference firmware goes", Play(false, payload => IsMove(payload, 3) ? Flip(payload, 7) : payload));

    [TestMethod]
    public void A_wrong_tag_fails() =>
        AssertFails("left the tag as", Play(true, payload => IsMove(payload, 3) ? Flip(payload, 20) : payload));

    [TestMethod]
    public void A_wrong_wall_fails() =>
        AssertFails(
            "sent .* where the reference firmware sends", Play(false, payload => payload is [0x12, ..] ? Flip(payload, 8) : payload));

    [TestMethod]
    public void Noise_in_place_of_a_move_fails() =>
        AssertFails("sent 00 where the reference firmware moves", Play(false, payload => IsMove(payload, 3) ? [0] : payload));

    [TestMethod]
    public void Too_little_memory_fails_and_says_how_much_is_needed() =>
        AssertFails("has max_depth_cells = 5, and this maze needs 15", Play(false, maxDepth: 5));

    [TestMethod]
    public void Silence_fails() =>
        AssertFails("did not send a (move|request) within", Play(false, payload => IsMove(payload, 3) ? null : payload, patienceS: 2));

    [TestMethod]
    public void A_reboot_fails()
    {
        var join = new byte[Request.MaxSize(Ports.GridDegree)];
        var length = new Request { Kind = RequestKind.Join, BootId = 99, MaxDegree = 4, MaxDepth = 255 }.Write(join);
        AssertFails("rebooted", Play(false, payload => IsMove(payload, 3) ? join[..length] : payload));
    }

    private static bool IsMove(byte[] payload, int number) => payload[0] == BodyMessage.Move && payload[5] == number;

    private static byte[] Flip(byte[] payload, int at) => [.. payload[..at], (byte)(payload[at] ^ 1), .. payload[(at + 1)..]];

    private static void AssertFails(string how, MissionResult result) =>
        Assert.MatchesRegex($@"^robot 1 \(board desk\) {how}.* at \d,\d in round \d+$", result.Problem);

    private static MissionSetup Setup(bool tags) => Fleet.Setup(Mazes.WithLoops(4, 4, 3, 1), 2, tags);

    private static MissionResult Play(bool tags, Tamper? up = null, Tamper? down = null, int maxDepth = 255, int patienceS = 60)
    {
        var link = new FakeLink();
        var line = new HilSession("desk", 7, payload => Pass(down, payload, link.Post));
        link.Delivered = payload => Pass(up, payload, line.Hear);
        var radio = new Radio(link, new FakePanel(), 1);
        var loop = new ControlLoop(new DeskBody(radio), radio, new FakePanel(), maxDepth, 1);
        while (!line.IsReady)
        {
            loop.Step(100);
        }

        var rig = new HilTransport([line], TimeSpan.FromSeconds(patienceS), default);
        var mission = Task.Factory.StartNew(() => rig.Mission(Setup(tags)).Run(), TaskCreationOptions.LongRunning);
        while (!mission.Wait(1))
        {
            loop.Step(100);
        }

        return mission.Result;
    }

    private static void Pass(Tamper? tamper, byte[] payload, Action<byte[]> deliver)
    {
        if ((tamper is null ? payload : tamper(payload)) is { } passed)
        {
            deliver(passed);
        }
    }
}
