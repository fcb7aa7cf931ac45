using System.Globalization;
using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Worlds;

namespace Bfdn.Emulator.LockStep;

/// <summary>Joins the robots' radios to a <see cref="HostLoop"/> through the link's faults and a transport, on a virtual clock.</summary>
internal sealed class SimulatedNetwork : IOutbox
{
    private readonly MissionSetup _setup;
    private readonly EmulatedRobot[] _robots;
    private readonly bool[] _awake;
    private readonly ITransport _transport;
    private readonly bool _hasFaults;
    private readonly byte[] _buffer;
    private readonly LossyChannel? _lossyUp;
    private readonly LossyChannel? _lossyDown;
    private readonly MemoryJournal? _journal;
    private HostLoop _loop = null!;

    /// <param name="awake">Which robots can speak and listen; its owner keeps it current.</param>
    public SimulatedNetwork(MissionSetup setup, EmulatedRobot[] robots, bool[] awake, ITransport transport, SeededRandom random)
    {
        _setup = setup;
        _robots = robots;
        _awake = awake;
        _transport = transport;
        _hasFaults = setup.HasFaults;
        _buffer = new byte[Request.MaxSize(setup.Capacity.MaxDegree)];
        if (setup.Link.Any)
        {
            _lossyUp = new LossyChannel(setup.Link, new SeededRandom(random.NextUInt32()), transport.SendUp);
            _lossyDown = new LossyChannel(setup.Link, new SeededRandom(random.NextUInt32()), transport.SendDown);
        }

        _journal = setup.Events.Any(planned => planned.What == EventKind.RestartPlanner) ? new MemoryJournal() : null;
        StartPlanner();
        transport.Attach(ToPlanner, ToRobot);
    }

    public MissionPlanner Planner => _loop.Planner;

    public long NowMs { get; private set; }

    /// <summary>The first message of a sound robot that the planner could not believe.</summary>
    public string? RejectedReport { get; private set; }

    /// <summary>How a user's strategy failed. The planner decides nothing after that.</summary>
    public string? StrategyFailure { get; private set; }

    /// <summary>How long a robot may be away among tags: a tour of every edge, at the pace that stalls allow.</summary>
    public long TripMs => (long)(((4.0 * _setup.World.EdgeCount) + 60) * LockStepMission.RoundMs / (1 - _setup.Stall));

    /// <summary>Builds the planner, from its journal if it has run before.</summary>
    public void StartPlanner()
    {
        // Where robots follow each other, one that misses a round's heartbeat must not be counted on to move.
        var silence = TimeSpan.FromMilliseconds(_setup.Planner.LockStep ? 0 : 5 * LockStepMission.RoundMs);
        _loop = new HostLoop(_setup.Planner, new HostRules { Silence = silence, Trip = TimeSpan.FromMilliseconds(TripMs) }, this, _journal);
    }

    /// <summary>Lets time pass, lets every robot say what it has to, and has the planner decide.</summary>
    public void Exchange(long elapsedMs)
    {
        // Without faults no robot falls silent, so no clock is needed.
        if (_hasFaults)
        {
            NowMs += elapsedMs;
            _loop.Pass(elapsedMs);
            Array.ForEach(_robots, robot => robot.Firmware.Tick((int)Math.Min(elapsedMs, int.MaxValue)));
            _lossyDown?.AdvanceTo(NowMs);
            _transport.Flush();
            _lossyUp?.AdvanceTo(NowMs);
            _transport.Flush();
        }

        Listen();
        Decide();
        _transport.Flush();
    }

    /// <summary>Lets every robot say what it has to. Joining takes several requests, each answered at once.</summary>
    public void Listen()
    {
        while (Speak())
        {
        }
    }

    public void Send(string robot, byte[] payload, int length)
    {
        int index = int.Parse(robot, NumberStyles.None, CultureInfo.InvariantCulture) - 1;
        if (_lossyDown is null)
        {
            _transport.SendDown(index, payload, length);
        }
        else
        {
            _lossyDown.Send(index, payload, length);
        }
    }

    /// <summary>Replies have gone as they were sent, and robots in rounds need no state message.</summary>
    public void Publish(int missionId, MissionPhase phase)
    {
    }

    private void Decide()
    {
        try
        {
            if (StrategyFailure is null)
            {
                _loop.EndRound();
            }
        }
        catch (StrategyException failure)
        {
            StrategyFailure = failure.Message;
        }
    }

    /// <summary>Returns whether any robot may have more to say.</summary>
    private bool Speak()
    {
        bool joining = false;
        long looks = Planner.LooksOrdered;
        for (int index = 0; index < _robots.Length; index++)
        {
            EmulatedRobot robot = _robots[index];
            if (robot.Firmware.HasLook && _awake[index])
            {
                // A look is sensing, and takes no round.
                robot.Arrive();
            }

            // The first robot is put down uninvited, so the others are switched on only when the planner knows of it.
            bool isOn = _awake[index] && (robot.IsOnFloor || Planner.Sessions.Count > 0 || !_robots[0].IsOnFloor);
            int length = isOn ? robot.Firmware.Transmit(_buffer) : 0;
            if (length == 0 || !robot.InRadioRange)
            {
                continue;
            }

            // Only a faulty link can leave a robot that has joined to be challenged.
            joining |= _hasFaults || robot.Firmware.State == ExplorerState.Joining || !robot.IsOnFloor;
            if (_lossyUp is null)
            {
                _transport.SendUp(index, _buffer, length);
            }
            else
            {
                _lossyUp.Send(index, _buffer, length);
            }
        }

        _transport.Flush();
        return joining || Planner.LooksOrdered != looks;
    }

    private void ToPlanner(int robot, byte[] payload, int length)
    {
        string name = _robots[robot].Name;
        if (_loop.Read(name, payload, length) is RequestOutcome.Impossible or RequestOutcome.Malformed)
        {
            string node = _setup.World.Name(_robots[robot].Body.Node);
            RejectedReport ??= $"what robot {name} reported from {node} contradicts the planner's map";
        }
    }

    private void ToRobot(int robot, byte[] payload, int length)
    {
        if (_awake[robot] && _robots[robot].InRadioRange)
        {
            _robots[robot].Firmware.Receive(payload, length);
        }
    }
}
