using System.Runtime.InteropServices;
using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Incidents;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;
using Bfdn.Robot.Motion;

namespace Bfdn.Emulator.OnFloor;

/// <summary>A floor's robot whose firmware runs in this process, on a <see cref="BoardModel"/>, with its panel and its session.</summary>
internal sealed class EmulatedFloorRobot : FloorRobot, IPanel, ILink
{
    private readonly MissionSetup _setup;
    private readonly BoardModel _board;
    private readonly IChassis _drivers;

    /// <summary>The latest steps: the black box's clock after each, the time since the robot was switched on, and its true pose.</summary>
    private readonly Queue<(int BoxMs, long OnMs, Pose? Pose)> _steps = new();
    private ControlLoop _loop = null!;
    private long _onMs;
    private int _boxesTaken;
    private bool _hasTouched;
    private ReceiveQueue? _received;

    public EmulatedFloorRobot(int index, MissionSetup setup, IFloorPhysics physics, Misreader? misreader, Delivery send)
        : base(index, setup, physics, misreader, send)
    {
        _setup = setup;
        _board = new BoardModel(Chassis, Noise, setup.Floor!.ControlMs, advanceChassis: null);
        _board.Deploy(setup.Floor.Robot, setup.Floor.FurtherLines);
        _drivers = setup.Floor.WrapChassis?.Invoke(index, _board) ?? _board;
        Boot();
    }

    public override Explorer Firmware => _loop.Explorer;

    public override ExplorerState State => Firmware.State;

    public override HoldReason Hold => Firmware.Hold;

    bool ILink.IsOpen => _received is not null;

    internal override Fault Fault => _loop.Fault;

    internal override Doing Doing => _loop.Doing;

    internal override bool HasBoxToSend => _loop.Box!.Waiting > 0 && !IsDead;

    public override void Hear(byte[] payload) => _received?.Post(payload);

    /// <summary>An order to start or to test itself can come while a hand holds the button. The hand lets go in time not to stop it.</summary>
    bool IPanel.ReadButton() => IsButtonDown && !Is(Doing.Testing | Doing.Scanning);

    /// <summary>Nobody watches the light of a robot on the floor, or reads its serial console.</summary>
    void IPanel.SetLight(bool lit)
    {
    }

    void IPanel.Log(string line)
    {
    }

    void ILink.Open(ReceiveQueue received) => _received = received;

    void ILink.Close() => _received = null;

    void ILink.Publish(byte[] buffer, int length) => Send(buffer, length);

    internal override TakenBox? TakeBox(long nowMs)
    {
        if (_loop.Box!.Count == _boxesTaken)
        {
            return null;
        }

        _boxesTaken = _loop.Box.Count;
        FrozenBox box = _loop.Box.Newest;
        var steps = _steps.Where(step => step.BoxMs - box.AtMs <= 0).TakeLast(box.Rows - 1).ToList();
        byte[] rows = MemoryMarshal.AsBytes(box.Values.AsSpan(0, box.Rows * BoxPiece.RowValues)).ToArray();
        return new TakenBox(Name, nowMs - (_onMs - steps[^1].OnMs), rows, [.. steps.Select(step => step.Pose)]);
    }

    /// <summary>The run is lost, so its button is pressed too. It then stands still, and can send the box.</summary>
    internal override void NoteTouch()
    {
        if (!_hasTouched)
        {
            _hasTouched = IsButtonDown = true;
            _loop.Box!.Freeze(Trigger.Touch);
        }
    }

    private protected override void Start(int bootId)
    {
        _steps.Clear();
        _boxesTaken = 0;
        _received = null;
        _board.SetDuty(0, 0);
        var settings = new SettingsStore(_board);
        _loop = new ControlLoop(
            new WheeledBody(_drivers, settings, null), new Radio(this, this, bootId), this, _setup.Capacity.MaxDepth, bootId,
            new HealthMonitor(_board, settings));
        Firmware.Features &= _setup.Features ?? Firmware.Features;
    }

    private protected override void Run(int ms, bool blocked)
    {
        _onMs += ms;
        _board.Block(blocked ? ms : 0);
        while (_board.UntilNextStepMs < ms)
        {
            ms -= _board.UntilNextStepMs;
            _loop.Step(_board.BeginStep());
            _steps.Enqueue((_loop.Box!.ClockMs, _onMs - ms, Pose));
            if (_steps.Count > FrozenBox.MostRows)
            {
                _steps.Dequeue();
            }
        }

        _board.Advance(ms);
    }
}
