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

/// <summary>Joins the robots' radios to the planner through the link's faults and a transport, on a virtual clock.</summary>
internal sealed class SimulatedNetwork : IDownlink
{
    private readonly MissionSetup _setup;
    private readonly EmulatedRobot[] _robots;
    private readonly bool[] _awake;
    private readonly ITransport _transport;
    private readonly byte[] _buffer;
    private readonly LossyChannel? _lossyUp;
    private readonly LossyChannel? _lossyDown;
    private readonly List<JournalEntry>? _journal;
    private bool _replaying;

    /// <param name="awake">Which robots can speak and listen; its owner keeps it current.</param>
    public SimulatedNetwork(MissionSetup setup, EmulatedRobot[] robots, bool[] awake, ITransport transport, SeededRandom random)
    {
        _setup = setup;
        _robots = robots;
        _awake = awake;
        _transport = transport;
        _buffer = new byte[Request.MaxSize(setup.Capacity.MaxDegree)];
        if (setup.Link.Any)
        {
            _lossyUp = new LossyChannel(setup.Link, new SeededRandom(random.NextUInt32()), transport.SendUp);
            _lossyDown = new LossyChannel(setup.Link, new SeededRandom(random.NextUInt32()), transport.SendDown);
        }

        _journal = setup.Events.Any(planned => planned.What == EventKind.RestartPlanner) ? [] : null;
        StartPlanner();
        transport.Attach(ToPlanner, ToRobot);
    }

    public MissionPlanner Planner { get; private set; } = null!;

    public Watchdog? Watchdog { get; private set; }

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
        Planner = new MissionPlanner(_setup.Planner, this);

        // Without faults no robot falls silent, so no clock is needed.
        // Where robots follow each other, one that misses a round's heartbeat must not be counted on to move.
        long silenceMs = _setup.Planner.LockStep ? 0 : 5 * LockStepMission.RoundMs;
        Watchdog = _setup.HasFaults ? new Watchdog(Planner, silenceMs, TripMs) : null;
        if (_journal is not null)
        {
            _replaying = true;
            Planner.Replay(_journal);
            _replaying = false;
            Planner.Journal = _journal.Add;
        }

        if (_setup.Planner.LockStep)
        {
            // Starts every robot's count of silence now, and not a round late.
            Watchdog?.Check(NowMs);
        }
    }

    /// <summary>Lets time pass, lets every robot say what it has to, and has the planner decide.</summary>
    public void Exchange(long elapsedMs)
    {
        if (Watchdog is not null)
        {
            NowMs += elapsedMs;
            Array.ForEach(_robots, robot => robot.Firmware.Tick((int)Math.Min(elapsedMs, int.MaxValue)));
            _lossyDown?.AdvanceTo(NowMs);
            _transport.Flush();
            _lossyUp?.AdvanceTo(NowMs);
            _transport.Flush();
        }

        Listen();
        Watchdog?.Check(NowMs);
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
        if (_replaying)
        {
            return;
        }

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

    private void Decide()
    {
        if (StrategyFailure is not null)
        {
            return;
        }

        try
        {
            long granted = Planner.MovesGranted;
            Planner.Decide();

            // In a single lane a user's strategy can swap jobs for ever with no robot moving. Asking on lets the planner name the move.
            while (_setup.Planner.CustomStrategy is not null && Planner.NeedsDecision && Planner.MovesGranted == granted)
            {
                Planner.Decide();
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
            joining |= Watchdog is not null || robot.Firmware.State == ExplorerState.Joining || !robot.IsOnFloor;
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
        RequestOutcome outcome = Planner.Receive(name, payload, length);
        Watchdog?.Heard(name, outcome, NowMs);
        if (outcome is RequestOutcome.Impossible or RequestOutcome.Malformed)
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
