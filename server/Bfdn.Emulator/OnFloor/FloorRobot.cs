using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Emulator.OnFloor;

/// <summary>The board's whole <see cref="ControlLoop"/> on an emulated board and a chassis, with its panel and its MQTT session.</summary>
public sealed class FloorRobot : IPanel, ILink
{
    private readonly int _index;
    private readonly MissionSetup _setup;
    private readonly BoardModel _board;
    private readonly SeededRandom _random;
    private readonly Delivery _send;
    private readonly Misreader? _misreader;
    private readonly Request _request = new();
    private ControlLoop _loop = null!;
    private WheeledBody _body = null!;
    private ReceiveQueue? _received;

    /// <summary>The visit that was last misread, and the sides that it has wrong. Its repeats carry the same reading.</summary>
    private (int BootId, int Number, int Wrong, bool ReadTwice) _misread;

    internal FloorRobot(int index, MissionSetup setup, IFloorPhysics physics, Misreader? misreader, Delivery send)
    {
        _index = index;
        _setup = setup;
        _misreader = misreader;
        _send = send;
        long seed = ((long)setup.Planner.Seed << 32) + index;
        var noise = new Noise(setup.Floor!.Noise, seed);
        _random = new SeededRandom(~seed);
        Chassis = physics.AddRobot(noise);
        _board = new BoardModel(Chassis, noise, setup.Floor.ControlMs, advanceChassis: null);
        _board.Deploy(setup.Floor.Robot, setup.Floor.StopInCells ? "drive_on_mm_per_s = 0" : "");
        Boot();
    }

    public string Name => MissionSetup.RobotName(_index);

    public Explorer Firmware => _loop.Explorer;

    /// <summary>Where it really is, or null while it is off the floor.</summary>
    public Pose? Pose => Chassis.Pose;

    public bool IsDead { get; internal set; }

    public bool IsLit { get; private set; }

    /// <summary>It is on the floor, and neither it nor the planner knows where.</summary>
    public bool IsStranded =>
        Pose is not null && !IsBeingStarted && (Firmware.State == ExplorerState.Stranded || Firmware.Hold == HoldReason.Stranded);

    bool ILink.IsOpen => _received is not null;

    internal IFloorChassis Chassis { get; }

    internal Fault Fault => _body.Fault;

    internal bool IsBusy => _body.IsBusy && !IsDead;

    internal bool IsButtonDown { get; set; }

    /// <summary>It has been put down, and has yet to finish its first look round.</summary>
    internal bool IsBeingStarted { get; set; }

    /// <summary>Its runtime stands still.</summary>
    internal bool IsFrozen { get; set; }

    /// <summary>Its runtime stands still from when its body is at rest.</summary>
    internal bool IsStalled { get; set; }

    bool IPanel.ReadButton() => IsButtonDown;

    void IPanel.SetLight(bool lit) => IsLit = lit;

    /// <summary>Nobody reads the serial console of a robot on the floor.</summary>
    void IPanel.Log(string line)
    {
    }

    void ILink.Open(ReceiveQueue received) => _received = received;

    void ILink.Close() => _received = null;

    void ILink.Publish(byte[] buffer, int length)
    {
        if (_misreader is null || !_request.Read(buffer, length) || _request is not { Kind: RequestKind.Visit, Blocked: false })
        {
            _send(_index, buffer, length);
            return;
        }

        if ((_misread.BootId, _misread.Number) != (_request.BootId, _request.Number))
        {
            // Each of two readings errs by itself. A robot whose readings differ looks again, and reports that one alone.
            int wrong = _misreader.Read(0);
            bool alike = _request.ReadTwice && _misreader.Read(0) == wrong;
            _misread = (_request.BootId, _request.Number, _request.ReadTwice && !alike ? _misreader.Read(0) : wrong, alike);
        }

        _request.Walls ^= _misread.Wrong;
        _request.ReadTwice = _misread.ReadTwice;
        byte[] misread = new byte[Request.MaxSize(Ports.GridDegree)];
        _send(_index, misread, _request.Write(misread));
    }

    internal void Hear(byte[] payload) => _received?.Post(payload);

    /// <summary>Starts the firmware with nothing in memory, as the board's program does.</summary>
    internal void Boot()
    {
        _received = null;
        IsBeingStarted = false;
        _board.SetDuty(0, 0);
        var settings = new SettingsStore(_board);
        int bootId = (int)_random.NextUInt32();
        _body = new WheeledBody(_board, settings, null);
        _loop = new ControlLoop(
            _body, new Radio(this, this, bootId), this, _setup.Capacity.MaxDepth, bootId, new HealthMonitor(_board, settings));
        Firmware.Features &= _setup.Features ?? Firmware.Features;
    }

    /// <summary>Runs the control steps that fall in this time. They see the chassis as it is at its start.</summary>
    internal void Advance(int ms)
    {
        if (IsDead || IsFrozen || (IsStalled && Pose is not null && !IsBeingStarted && !_body.IsBusy))
        {
            _board.Block(ms);
        }

        while (_board.UntilNextStepMs < ms)
        {
            ms -= _board.UntilNextStepMs;
            _loop.Step(_board.BeginStep());
            IsBeingStarted &= Firmware.State == ExplorerState.Stranded && _body.Fault == Fault.None;
        }

        _board.Advance(ms);
    }
}
