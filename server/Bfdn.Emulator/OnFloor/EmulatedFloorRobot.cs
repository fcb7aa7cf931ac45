using Bfdn.Emulator.Bodies;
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
    private ControlLoop _loop = null!;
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

    private protected override void Start(int bootId)
    {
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
        _board.Block(blocked ? ms : 0);
        while (_board.UntilNextStepMs < ms)
        {
            ms -= _board.UntilNextStepMs;
            _loop.Step(_board.BeginStep());
        }

        _board.Advance(ms);
    }
}
