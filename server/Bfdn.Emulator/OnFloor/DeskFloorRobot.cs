using System.Globalization;
using System.Text;
using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;

namespace Bfdn.Emulator.OnFloor;

/// <summary>
/// A floor's robot whose firmware runs on a board on a desk, in lock-step: emulated time stands still while the board works.
/// The step then takes what the board measured, and its duties and messages go out at its end.
/// </summary>
internal sealed class DeskFloorRobot : FloorRobot
{
    /// <summary>Reading a sensor is 16 bytes at 400 kHz, or 0.4 ms. The rest is an allowance for the driver and the runtime.</summary>
    private const double BusMsPerRead = 1;

    /// <summary>The board's program sleeps at least this long after each step.</summary>
    private const double LeastSleepMs = 1;

    /// <summary>With fewer, the firmware has not yet judged its own steps.</summary>
    private const int StepsToJudge = 16;

    private readonly IDeskBoard _board;
    private readonly int _number;
    private readonly byte[] _settings;
    private readonly StepMessage _order = new();
    private readonly List<double> _drivingStepsMs = [];
    private StepMessage _done = new();
    private bool _isWorking;
    private double _nowMs;
    private double _doneAtMs;
    private double _nextStepMs;
    private long _clockAtStepMs;
    private double _busMs;
    private bool _wasTooSlow;

    public DeskFloorRobot(int index, MissionSetup setup, IFloorPhysics physics, Misreader? misreader, Delivery send, IDeskBoard board)
        : base(index, setup, physics, misreader, send)
    {
        _board = board;
        _number = index + 1;
        _settings = Encoding.ASCII.GetBytes(setup.Floor!.Robot.WithoutBroker + setup.Floor.FurtherLines);
        Boot();
    }

    public override Explorer? Firmware => null;

    public override ExplorerState State => (ExplorerState)_done[StepMessage.State];

    public override HoldReason Hold => (HoldReason)_done[StepMessage.Hold];

    /// <summary>Why the mission cannot go on with this board, or null.</summary>
    public string? Trouble =>
        (_board.Failure ?? (_wasTooSlow ? $"cannot drive: {Judge().WhyUnsafe}" : null)) is { } how
            ? $"robot {_number} (board {_board.Name}) {how}"
            : null;

    internal override Fault Fault => (Fault)_done[StepMessage.Fault];

    internal override Doing Doing => (Doing)_done[StepMessage.Doing];

    public override void Hear(byte[] payload) => _order.Add(payload, payload.Length);

    public BoardResult Judge()
    {
        var result = new BoardResult(_number, _board.Name);
        if (_drivingStepsMs.Count == 0)
        {
            return result;
        }

        double[] sorted = [.. _drivingStepsMs.Order()];
        var steps = new StepTimes(sorted.Length, sorted[sorted.Length / 2], sorted[^1], _busMs / sorted.Length);
        string? why = true switch
        {
            _ when _wasTooSlow || steps.MedianMs + steps.BusMs > StepTimer.LimitMs => string.Create(
                CultureInfo.InvariantCulture,
                $"its steps take {steps.MedianMs:0.#} ms, at worst {steps.WorstMs:0.#}, and the firmware stops above a mean of "
                + $"{StepTimer.LimitMs} ms"),
            _ when Chassis.HasTouched => "it touched a wall or a robot",
            _ when Fault != Fault.None => $"it stopped, for {Faults.Describe(Fault)}",
            _ => null,
        };
        bool isShown = why is not null || (_board.Failure is null && steps.Count >= StepsToJudge);
        return result with { Steps = steps, WhyUnsafe = why, CanDrive = isShown ? why is null : null };
    }

    private protected override void Start(int bootId)
    {
        Chassis.SetDuty(0, 0);
        _isWorking = false;
        _order.Begin(StepMessage.Boot);
        _order[StepMessage.BootId] = bootId;
        _order.Add(_settings, _settings.Length);
        Exchange();
    }

    private protected override void Run(int ms, bool blocked)
    {
        _nowMs += ms;
        if (blocked)
        {
            _doneAtMs += ms;
            _nextStepMs += ms;
        }

        // The physics moves in slices, so each event falls on the nearest edge of one.
        double edgeMs = _nowMs - (ms / 2.0);
        if (_isWorking && _doneAtMs < edgeMs)
        {
            FinishStep();
        }

        if (_nextStepMs < edgeMs && _board.Failure is null)
        {
            BeginStep();
        }
    }

    private void BeginStep()
    {
        long clockMs = BoardModel.ClockAt((long)_nextStepMs);
        _order[StepMessage.ElapsedMs] = (int)(clockMs - _clockAtStepMs);
        _clockAtStepMs = clockMs;
        _order[StepMessage.ButtonDown] = IsButtonDown ? 1 : 0;
        _order[StepMessage.LeftTicks] = Chassis.LeftTicks;
        _order[StepMessage.RightTicks] = Chassis.RightTicks;
        for (int sensor = 0; sensor < Sensor.Count; sensor++)
        {
            _order[StepMessage.FirstRange + sensor] = Chassis.ReadRange(sensor);
        }

        _isWorking = Exchange();
        if (!_isWorking)
        {
            return;
        }

        double measuredMs = Math.Max(0, _done[StepMessage.Microseconds] / 1000.0);
        double busMs = Math.Max(0, _done[StepMessage.RangeReads]) * BusMsPerRead;
        _doneAtMs = _nextStepMs + measuredMs + busMs;
        _nextStepMs = Math.Max(_nextStepMs + ControlLoop.PeriodMs, _doneAtMs + LeastSleepMs);
        _wasTooSlow |= Fault == Fault.SlowSteps;
        if (Duty(StepMessage.LeftDuty) is not (null or 0) || Duty(StepMessage.RightDuty) is not (null or 0))
        {
            _drivingStepsMs.Add(measuredMs);
            _busMs += busMs;
        }
    }

    private void FinishStep()
    {
        _isWorking = false;
        if (Duty(StepMessage.LeftDuty) is { } left && Duty(StepMessage.RightDuty) is { } right)
        {
            Chassis.SetDuty(left, right);
        }

        while (_done.Take() is { } parcel)
        {
            Send(parcel, parcel.Length);
        }
    }

    private float? Duty(int place) =>
        _done[place] == StepMessage.NoDuty ? null : Math.Clamp((float)_done[place] / StepMessage.FullDuty, -1, 1);

    private bool Exchange()
    {
        StepMessage? done = _board.Exchange(_order.Bytes[.._order.Length]) is { } answer ? StepMessage.Read(answer) : null;
        _done = done ?? _done;
        _order.Begin(StepMessage.Step);
        return done is not null;
    }
}
