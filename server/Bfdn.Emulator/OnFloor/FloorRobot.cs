using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Incidents;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Emulator.OnFloor;

/// <summary>A chassis on a floor, with a board that runs the whole <see cref="ControlLoop"/>. The board is emulated or on a desk.</summary>
public abstract class FloorRobot
{
    private readonly int _index;
    private readonly SeededRandom _random;
    private readonly Delivery _send;
    private readonly Misreader? _misreader;
    private readonly Request _request = new();
    private bool _hasBegunScan;

    /// <summary>The visit that was last misread, and the sides that it has wrong. Its repeats carry the same reading.</summary>
    private (int BootId, int Number, int Wrong, bool ReadTwice) _misread;

    private protected FloorRobot(int index, MissionSetup setup, IFloorPhysics physics, Misreader? misreader, Delivery send)
    {
        _index = index;
        _misreader = misreader;
        _send = send;
        long seed = ((long)setup.Planner.Seed << 32) + index;
        Noise = new Noise(setup.Floor!.Noise, seed);
        _random = new SeededRandom(~seed);
        Chassis = physics.AddRobot(Noise);
    }

    public string Name => MissionSetup.RobotName(_index);

    /// <summary>Null for a board on a desk, whose memory is not in this process.</summary>
    public abstract Explorer? Firmware { get; }

    public abstract ExplorerState State { get; }

    public abstract HoldReason Hold { get; }

    /// <summary>Where it really is, or null while it is off the floor.</summary>
    public Pose? Pose => Chassis.Pose;

    public bool IsDead { get; internal set; }

    /// <summary>It is on the floor, and neither it nor the planner knows where.</summary>
    public bool IsStranded => Pose is not null && !IsBeingStarted && (State == ExplorerState.Stranded || Hold == HoldReason.Stranded);

    internal IFloorChassis Chassis { get; }

    internal abstract Fault Fault { get; }

    internal abstract Doing Doing { get; }

    internal virtual bool HasBoxToSend => false;

    internal bool IsBusy => Is(Doing.Busy) && !IsDead;

    internal bool IsButtonDown { get; set; }

    /// <summary>It has been put down, and has yet to finish its first look round.</summary>
    internal bool IsBeingStarted { get; private set; }

    /// <summary>Its runtime stands still.</summary>
    internal bool IsFrozen { get; set; }

    /// <summary>Its runtime stands still from when its body is at rest.</summary>
    internal bool IsStalled { get; set; }

    private protected Noise Noise { get; }

    /// <summary>Takes a message from the planner.</summary>
    public abstract void Hear(byte[] payload);

    /// <summary>A black box that it has frozen since the last call. A board on a desk has only its radio to give one by.</summary>
    /// <param name="nowMs">The floor's time.</param>
    internal virtual TakenBox? TakeBox(long nowMs) => null;

    /// <summary>Freezes its black box, for no robot can feel a touch.</summary>
    internal virtual void NoteTouch()
    {
    }

    internal bool Is(Doing what) => (Doing & what) != 0;

    internal void PutDown(Cell cell)
    {
        IsBeingStarted = true;
        _hasBegunScan = Is(Doing.Scanning);
        Chassis.PutDown(cell);
    }

    /// <summary>Takes it off the floor, and frees its wheels.</summary>
    internal void LiftOut()
    {
        Chassis.Lift();
        (Chassis as Chassis)?.WheelsJammed = false;
    }

    /// <summary>Starts the firmware with nothing in memory, as the board's program does.</summary>
    internal void Boot()
    {
        IsBeingStarted = false;
        Start((int)_random.NextUInt32());
    }

    /// <summary>Runs the control steps that fall in this time. They see the chassis as it is at its start.</summary>
    internal void Advance(int ms)
    {
        Run(ms, blocked: IsDead || IsFrozen || (IsStalled && Pose is not null && !IsBeingStarted && !Is(Doing.Busy)));
        IsBeingStarted &= !_hasBegunScan || Is(Doing.Scanning);
        _hasBegunScan |= Is(Doing.Scanning);
    }

    private protected abstract void Start(int bootId);

    /// <param name="blocked">The runtime stands still for this time.</param>
    private protected abstract void Run(int ms, bool blocked);

    /// <summary>Takes what the firmware publishes.</summary>
    private protected void Send(byte[] buffer, int length)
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
}
