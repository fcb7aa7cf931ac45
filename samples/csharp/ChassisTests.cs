using Bfdn.Emulator.Api;
using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;
using Bfdn.Worlds.Api;

namespace Samples;

/// <summary>A home-made robot in a plywood maze, as its builders would test it before the day.</summary>
[TestClass]
public class ChassisTests
{
    private const string Settings = """
        broker_host = 192.168.1.10
        cell_mm = 250
        wall_mm = 9
        radius_mm = 65
        track_mm = 110
        left_ticks_per_mm = 12
        right_ticks_per_mm = 12
        """;

    private static readonly World Maze = WorldFactory.Parse("""
        o---o---o---o---o
        |               |
        o   o---o---o   o
        |   |       |   |
        o   o   o   o---o
        |       |       |
        o   o---o---o   o
        | S         |   |
        o---o---o---o---o
        """);

    [TestMethod]
    public void Two_robots_with_our_own_drivers_map_the_maze_within_a_minute()
    {
        List<CheapChassis> built = [];
        IChassis Build(int robot, IChassis hardware)
        {
            built.Add(new CheapChassis(hardware));
            return built[^1];
        }

        var physics = new Physics { Settings = Settings, Chassis = Build };
        var report = new Mission(Maze) { Robots = 2, Strategy = "frontier", Physics = physics }.Run();

        Assert.IsTrue(report.Complete, report.Problem);
        Assert.IsInRange(15, 60, report.Seconds!.Value);
        Assert.IsGreaterThan(20, report.LeastClearanceMm!.Value);
        Assert.IsTrue(built.TrueForAll(chassis => chassis.LeftTicks > 12 * 250), "each has driven a cell or more");
    }

    [TestMethod]
    public void A_robot_proves_the_shortest_path_and_is_timed_on_it()
    {
        var physics = new Physics { Settings = Settings, Chassis = (_, hardware) => new CheapChassis(hardware) };
        var report = new Mission(Maze) { Robots = 1, Strategy = "frontier", Goal = [new(2, 2)], TimedRun = true, Physics = physics }.Run();

        Assert.IsTrue(report.Complete, report.Problem);
        CollectionAssert.AreEqual(new Cell[] { new(0, 0), new(0, 1), new(1, 1), new(1, 2), new(2, 2) }, report.Path.ToList());
        Assert.IsInRange(2, 10, report.TimedRunSeconds!.Value);
    }

    [TestMethod]
    public void The_firmware_starts_on_another_board_and_calls_its_planner()
    {
        var board = new OtherBoard();
        var loop = ControlLoop.Start(board, board, board, board, bootId: 1, tagReader: null);
        for (int step = 0; step < 50; step++)
        {
            loop.Step(ControlLoop.PeriodMs);
        }

        Assert.AreEqual(ExplorerState.Stranded, loop.Explorer.State);
        Assert.IsGreaterThan(0, board.Published);
    }

    /// <summary>Drivers for parts that are coarser than the reference robot's: 16-bit counters, 8-bit PWM, ranges in steps of 4 mm.</summary>
    private sealed class CheapChassis(IChassis hardware) : IChassis
    {
        private int _left;
        private int _right;

        public int LeftTicks => _left += (short)((ushort)hardware.LeftTicks - _left);

        public int RightTicks => _right += (short)((ushort)hardware.RightTicks - _right);

        public int ReadRange(int sensor) => hardware.ReadRange(sensor) switch
        {
            < 0 and var noSample => noSample,
            > 1020 => Sensor.NoTarget,
            var mm => (mm + 2) / 4 * 4,
        };

        public void SetDuty(float left, float right) => hardware.SetDuty(MathF.Round(left * 255) / 255, MathF.Round(right * 255) / 255);
    }

    /// <summary>All that a port has to supply. This one stands between walls, and has a radio that only counts.</summary>
    private sealed class OtherBoard : IChassis, IPlatform, ILink, IPanel
    {
        private readonly Dictionary<string, string> _files = new() { ["bfdn.ini"] = Settings };

        public int Published { get; private set; }

        public int LeftTicks => 0;

        public int RightTicks => 0;

        public bool IsOpen { get; private set; }

        public int ReadRange(int sensor) => 90;

        public void SetDuty(float left, float right)
        {
        }

        public int CollectGarbage() => 4_000_000;

        public int ReadBatteryPinMillivolts() => 0;

        public string? ReadFile(string name) => _files.GetValueOrDefault(name);

        public void WriteFile(string name, string text) => _files[name] = text;

        public void Open(ReceiveQueue received) => IsOpen = true;

        public void Close() => IsOpen = false;

        public void Publish(byte[] buffer, int length) => Published++;

        public bool ReadButton() => false;

        public void SetLight(bool lit)
        {
        }

        public void Log(string line) => Console.WriteLine(line);
    }
}
