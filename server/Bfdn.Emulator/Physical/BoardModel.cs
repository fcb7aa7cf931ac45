using Bfdn.Emulator.Scenarios;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;

namespace Bfdn.Emulator.Physical;

/// <summary>
/// An ESP32 under nanoCLR, between the firmware and a <see cref="Chassis"/>: the time that a step takes, a clock that ticks
/// every 10 ms, a heap that fills, calls that block, the battery's pin and the flash. The firmware's step runs in no emulated
/// time. What it would have spent delays its duties and its next step, and meanwhile the motors go on as they were.
/// </summary>
/// <param name="advanceChassis">Lets time pass for the chassis. Null on a shared floor, whose physics moves all robots together.</param>
internal sealed class BoardModel(IChassis chassis, Noise noise, int controlMs, Action<int>? advanceChassis) : IChassis, IPlatform
{
    // The PSRAM that the runtime leaves to a program.
    private const int HeapBytes = 3_900_000;

    // A driving step's garbage, as counted on nanoCLR, and an allowance for the MQTT client's.
    private const int BytesPerRangeRead = 300;
    private const int BytesPerStep = 200;
    private const int NetworkBytesPerMs = 5;

    private const int ClockTickMs = 10;
    private const int BusTimeoutMs = 1000;
    private const int FlashWriteMs = 100;

    // The share of a step that passes between its readings and its duties.
    private const double WorkShare = 0.75;

    // A charged pack, as a multiple of the voltage at which it counts as low.
    private const double ChargedShare = 7.8 / 7;

    private double _batteryDivider = RobotSettings.Exact(RobotSettings.Reference.Parsed.BatteryDivider);
    private long _nowMs;
    private long _clockAtStepMs;
    private long _busyUntilMs;
    private long _dutyDueMs;
    private (float Left, float Right)? _duty;
    private int _usedBytes;

    /// <summary>The board of a robot that has a floor to itself.</summary>
    public BoardModel(Chassis chassis, Noise noise, int controlMs)
        : this(chassis, noise, controlMs, chassis.Advance)
    {
    }

    public Dictionary<string, string> Files { get; } = [];

    public double BatteryVolts { get; set; } = 7.8;

    /// <summary>Collections that the runtime made because the heap was full, at whatever moment that was.</summary>
    public int ForcedCollections { get; private set; }

    /// <summary>The firmware has last asked for a duty other than the brake.</summary>
    public bool IsDriving { get; private set; }

    public int UntilNextStepMs => (int)(_busyUntilMs + controlMs - WorkMs - _nowMs);

    public int LeftTicks => chassis.LeftTicks;

    public int RightTicks => chassis.RightTicks;

    private int WorkMs => (int)(controlMs * WorkShare);

    /// <summary>What the board's clock reads at this time.</summary>
    public static long ClockAt(long ms) => ms - (ms % ClockTickMs);

    /// <summary>Flashes the settings, with further lines after them, and fits the battery and the divider that they describe.</summary>
    public void Deploy(RobotSettings settings, string more = "")
    {
        Files[SettingsStore.DeployedFile] = settings.Text + more;
        BatteryVolts = Math.Round(settings.Parsed.BatteryLowVolts * ChargedShare, 2);
        _batteryDivider = Math.Max(1, RobotSettings.Exact(settings.Parsed.BatteryDivider));
    }

    /// <summary>Lets time pass for the board and its chassis, at most <see cref="UntilNextStepMs"/>.</summary>
    public void Advance(int ms)
    {
        long endMs = _nowMs + ms;
        if (_duty is { } duty && _dutyDueMs <= endMs)
        {
            advanceChassis?.Invoke((int)(_dutyDueMs - _nowMs));
            chassis.SetDuty(duty.Left, duty.Right);
            _nowMs = _dutyDueMs;
            _duty = null;
        }

        advanceChassis?.Invoke((int)(endMs - _nowMs));
        _nowMs = endMs;
    }

    /// <summary>Lets what is left of the last step pass, and returns the time for the firmware's next, as its clock has it.</summary>
    public int BeginStep()
    {
        Advance(UntilNextStepMs);
        long clockMs = ClockAt(_nowMs);
        int elapsedMs = (int)(clockMs - _clockAtStepMs);
        _clockAtStepMs = clockMs;
        _busyUntilMs = _nowMs + WorkMs + noise.LateMs();
        Allocate(BytesPerStep + (NetworkBytesPerMs * elapsedMs));
        return elapsedMs;
    }

    /// <summary>A call of this step takes so long, and no managed code runs meanwhile.</summary>
    public void Block(int ms) => _busyUntilMs += ms;

    public int ReadRange(int sensor)
    {
        Allocate(BytesPerRangeRead);
        if (noise.BusSticks())
        {
            Block(BusTimeoutMs);
            return Sensor.BusError;
        }

        return chassis.ReadRange(sensor);
    }

    public void SetDuty(float left, float right)
    {
        _duty = (left, right);
        _dutyDueMs = Math.Max(_nowMs, _busyUntilMs);
        IsDriving = left != 0 || right != 0;
    }

    public int CollectGarbage()
    {
        Block(noise.CollectionMs());
        _usedBytes = 0;
        return HeapBytes;
    }

    public int ReadBatteryPinMillivolts() => (int)(1000 * BatteryVolts / _batteryDivider);

    public string? ReadFile(string name) => Files.GetValueOrDefault(name);

    public void WriteFile(string name, string text)
    {
        Block(FlashWriteMs);
        Files[name] = text;
    }

    private void Allocate(int bytes)
    {
        if (_usedBytes + bytes > HeapBytes)
        {
            ForcedCollections++;
            CollectGarbage();
        }

        _usedBytes += bytes;
    }
}
