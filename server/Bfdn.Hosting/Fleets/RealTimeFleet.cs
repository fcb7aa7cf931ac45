using Bfdn.Emulator;
using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Scenarios;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Worlds;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bfdn.Hosting.Fleets;

/// <summary>Emulated robots that run free in real time, each with its own connection to a broker. One thread drives them all.</summary>
public sealed class RealTimeFleet : IAsyncDisposable
{
    /// <summary>The longest sleep, and so how late a repeat can be.</summary>
    private const int TickMs = 20;

    private readonly MissionSetup _setup;
    private readonly FleetSettings _settings;
    private readonly RealTimeRobot[] _robots;
    private readonly FleetConnections _connections;
    private readonly FleetTerminationCheck _termination;
    private readonly FleetLog _log;
    private readonly BodyOccupancy _occupancy;
    private readonly Misreader? _misreader;
    private readonly byte[] _buffer;
    private long _startedAt;

    /// <summary>When some robot next needs attention, short of a reply.</summary>
    private long _dueAt;

    /// <param name="setup">Its world, robots, bodies, capacity, seed and faults count. The planner sets the rules.</param>
    public RealTimeFleet(MissionSetup setup, FleetSettings settings, ILogger? logger = null)
    {
        _setup = setup;
        _settings = settings;
        _log = new FleetLog(logger ?? NullLogger.Instance, settings);
        var random = new SeededRandom(setup.Planner.Seed);
        var tags = new TagField(setup.World);
        _occupancy = new BodyOccupancy(setup.World);
        RobotTraits traits = EmulatedRobot.TraitsIn(setup.World, tags: true);
        _misreader = setup.NewMisreader();
        RobotFeatures features = setup.Features ?? (EmulatedRobot.FeaturesOf(_misreader) | RobotFeatures.Blink);
        _robots = [.. Enumerable.Range(0, setup.Robots).Select(index =>
        {
            IBody body = setup.MakeBody?.Invoke(index, tags) ?? new IdealBody(setup.World, tags);
            var robot = new EmulatedRobot(
                $"{settings.NamePrefix}{index + 1}", body, setup.Capacity, traits, Random.Shared.Next(), _occupancy, _misreader, features);
            return new RealTimeRobot(robot, setup, index, settings.StepMs, random);
        })];
        Robots = [.. _robots.Select(robot => robot.Robot)];
        Referee = new Referee(setup.World, setup.Robots);
        _connections = new FleetConnections(settings, [.. Robots.Select(robot => robot.Name)], setup.Link, random, Hear, _log.LinkChanged);
        _termination = new FleetTerminationCheck(_robots, settings);
        _buffer = new byte[Request.MaxSize(setup.Capacity.MaxDegree)];
    }

    /// <summary>Raised on the fleet's thread when the robot with this index has entered a node.</summary>
    public event Action<int>? Moved;

    /// <summary>Raised on the fleet's thread when the robot with this index has been granted a move.</summary>
    public event Action<int>? Granted;

    public IReadOnlyList<EmulatedRobot> Robots { get; }

    /// <summary>It sees this fleet's robots alone, and counts each move as a round.</summary>
    public Referee Referee { get; }

    private long NowMs => (long)_settings.Time.GetElapsedTime(_startedAt).TotalMilliseconds;

    /// <summary>Returns when the mission is complete, when these robots can do no more, or when cancelled.</summary>
    /// <exception cref="InputException">The broker or the planner refuses the robots.</exception>
    public Task<FleetResult> RunAsync(CancellationToken stop) =>
        Task.Factory.StartNew(() => Run(stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public ValueTask DisposeAsync() => _connections.DisposeAsync();

    private FleetResult Run(CancellationToken stop)
    {
        _startedAt = _settings.Time.GetTimestamp();
        _connections.Start();
        for (long judgedAt = 0; !stop.IsCancellationRequested;)
        {
            long now = NowMs;
            _connections.Listen((int)Math.Max(_dueAt - now, 0), now, HearState);
            now = NowMs;
            if (now >= _dueAt)
            {
                _dueAt = now + TickMs;
                for (int index = 0; index < _robots.Length; index++)
                {
                    Drive(index, now);
                }
            }

            if (now - judgedAt >= TickMs)
            {
                judgedAt = now;
                _connections.ThrowIfRefused();
                if (Referee.Violation is not null || _termination.IsOver(now))
                {
                    return Result(Referee.Violation ?? _termination.Problem);
                }
            }
        }

        return Result(_termination.Succeeded ? null : "the fleet was stopped");
    }

    private void Drive(int index, long now)
    {
        RealTimeRobot realTime = _robots[index];
        EmulatedRobot robot = realTime.Robot;
        bool wasDead = realTime.IsDead;
        bool? moved = realTime.Advance(now);
        if (realTime.IsDead && !wasDead)
        {
            // With its radio cut it would never learn that the operator has lifted it out, and would stay in the way.
            _occupancy.Leave(robot.Body.Node);
            Referee.Lift(index);
        }

        if (moved == true)
        {
            Referee.Move(Referee.Moves + 1, index, robot.Body.Node);
            Referee.EndRound(Referee.Moves);
            _termination.Active(now);
            Moved?.Invoke(index);
        }
        else if (moved == false && _misreader is null)
        {
            Referee.RecordViolation($"robot {robot.Name} hit a wall at {_setup.World.Name(robot.Body.Node)}; "
                + "do all fleets of the mission have the same WORLD and --start?");
        }

        if (Referee.IsLive(index) != realTime.IsLive)
        {
            Referee.SetLive(index, realTime.IsLive);
            if (!realTime.IsLive)
            {
                _log.Lost(robot.Name, _setup.World.Name(robot.Body.Node));
            }
        }

        if (realTime.IsDead)
        {
            _connections.Cut(index);
        }
        else if (_connections.IsUp(index) && robot.InRadioRange && robot.Firmware.Transmit(_buffer) is > 0 and var length)
        {
            _connections.Send(index, _buffer, length);
        }

        // Among tags the next move follows at once.
        _dueAt = Math.Min(_dueAt, moved is not null && robot.WantsToMove ? now : realTime.DueAt);
    }

    private void HearState(int index, byte[] payload, bool retained)
    {
        _robots[index].HearState(payload);
        _termination.HeardState(payload, retained, NowMs);
    }

    private void Hear(int index, byte[] payload, int length)
    {
        RealTimeRobot robot = _robots[index];
        ExplorerState before = robot.Firmware.State;
        _termination.Active(NowMs);
        if (robot.Hear(payload, length))
        {
            Referee.CarryToRoot(index);
        }
        else if (before == ExplorerState.Asking && robot.Firmware.HasMove)
        {
            _termination.Granted();
            Granted?.Invoke(index);
        }
        else if (before == ExplorerState.Joining && robot.Firmware.State == ExplorerState.Asking
            && _termination.MissionId != robot.Firmware.MissionId)
        {
            Enter(robot.Firmware.MissionId);
            Obey(robot.Firmware.Rules);
        }

        if (robot.Firmware.TakeCommand() == RobotCommand.Blink)
        {
            _log.Blinks(robot.Robot.Name, _setup.World.Name(robot.Robot.Body.Node));
        }

        Drive(index, NowMs);
    }

    private void Enter(int missionId)
    {
        _termination.Joined(missionId);
        _log.Joined(_settings.NamePrefix, _robots.Length);

        // A robot still away on an earlier mission would write over this one's tags.
        for (int index = 0; index < _robots.Length; index++)
        {
            if (_robots[index] is { IsLive: true, Firmware: { HasMove: true } firmware } && (firmware.Rules & MissionRules.Tags) != 0)
            {
                _robots[index].PutAtRoot();
                Referee.CarryToRoot(index);
            }
        }
    }

    private void Obey(MissionRules rules)
    {
        if (_misreader is not null && (rules & MissionRules.Tags) != 0)
        {
            throw new InputException($"--misread needs served junctions, and the mission '{_settings.Mission}' uses tags.");
        }

        _occupancy.IsSolid = (rules & MissionRules.SingleLane) != 0;
        Referee.AllowPassing();
        if (_occupancy.IsSolid)
        {
            Referee.EnforceSingleLane(mayFollow: false);
            Enumerable.Range(0, _robots.Length).Where(index => _robots[index].IsDead).ToList().ForEach(Referee.Lift);
        }
    }

    private FleetResult Result(string? problem) =>
        new(problem, Referee.Visited, Referee.Moves, [.. _robots.Where(robot => !robot.IsLive).Select(robot => robot.Robot.Name)],
            _misreader?.Count ?? 0)
        {
            Unfired = [.. _robots.SelectMany(robot => robot.Unfired)],
        };
}
