using System.Globalization;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;

namespace Bfdn.Emulator.OnFloor;

/// <summary>The <see cref="HostLoop"/> of `serve`, with an emulated radio for its broker.</summary>
internal sealed class FloorHost : IOutbox
{
    /// <summary>The broker retains the state message. Repeating it stands in for that, since this radio can lose it.</summary>
    private const int StateRepeatMs = 1000;

    private static readonly HostRules Rules = new();

    private readonly MissionSetup _setup;
    private readonly FloorRadio _down;
    private readonly List<InboundMessage> _heard = [];
    private readonly List<(int Robot, byte[] Payload)> _replies = [];
    private readonly MemoryJournal _journal = new();
    private readonly byte[] _state = new byte[StateMessage.Size];
    private HostLoop _loop;
    private MissionPhase _announced;
    private long _announcedAtMs;
    private long _steppedAtMs;

    public FloorHost(MissionSetup setup, FloorRadio down)
    {
        _setup = setup;
        _down = down;
        _loop = NewLoop();
    }

    public MissionPlanner Planner => _loop.Planner;

    public void Restart() => _loop = NewLoop();

    public void Hear(int robot, byte[] payload) => _heard.Add(new InboundMessage(MissionSetup.RobotName(robot), payload));

    /// <summary>Steps the loop if it has messages or its tick is due.</summary>
    public void AdvanceTo(long nowMs)
    {
        if (_heard.Count > 0 || nowMs - _steppedAtMs >= HostLoop.TickMs)
        {
            _steppedAtMs = nowMs;
            _loop.Step(_heard, nowMs, connected: true);
            _heard.Clear();
        }
    }

    public void Send(string robot, byte[] payload, int length) =>
        _replies.Add((int.Parse(robot, NumberStyles.None, CultureInfo.InvariantCulture) - 1, payload[..length]));

    public void Publish(int missionId, MissionPhase phase)
    {
        if (phase != _announced || _steppedAtMs - _announcedAtMs >= StateRepeatMs)
        {
            _announced = phase;
            _announcedAtMs = _steppedAtMs;
            StateMessage.Write(_state, missionId, phase);
            for (int robot = 0; robot < _setup.Robots; robot++)
            {
                _down.Send(robot, _state, _state.Length);
            }
        }

        _replies.ForEach(reply => _down.Send(reply.Robot, reply.Payload, reply.Payload.Length));
        _replies.Clear();
    }

    private HostLoop NewLoop() => new(_setup.Planner, Rules, this, _journal);
}
