using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Worlds;
using Microsoft.Extensions.Logging;

namespace Bfdn.Hosting.Fleets;

/// <summary>A <see cref="FloorFleet"/> in real time or a multiple of it, each robot with its own connection to a broker.</summary>
public sealed class RealTimeFloor : IAsyncDisposable
{
    /// <summary>A floor that falls further behind the clock than this runs slow, and does not hurry to catch up.</summary>
    private const int MostLagMs = 50;

    /// <summary>After its end the floor runs on for at most this long, until the planner has every black box.</summary>
    private const int BoxWaitMs = 10_000;

    private readonly MissionSetup _setup;
    private readonly FleetSettings _settings;
    private readonly FloorFleet _fleet;
    private readonly Member[] _members;
    private readonly FleetConnections _connections;
    private readonly FleetTerminationCheck _termination;
    private readonly FleetLog _log;
    private readonly Reply _reply = new();
    private bool _wasQueued;
    private long _startedAt;

    /// <param name="setup">With a maze and <see cref="MissionSetup.Floor"/>. The planner sets the rules.</param>
    public RealTimeFloor(MissionSetup setup, FleetSettings settings, ILogger logger)
    {
        _setup = setup;
        _settings = settings;
        _log = new FleetLog(logger, settings);
        string[] names = [.. Enumerable.Range(1, setup.Robots).Select(number => $"{settings.NamePrefix}{number}")];
        _connections = new FleetConnections(settings, names, setup.Link, new SeededRandom(~setup.Planner.Seed), Hear, _log.LinkChanged);
        _fleet = new FloorFleet(setup, _connections.Send, settings.WaitsAtInvitation);
        _members = [.. _fleet.Robots.Select((robot, index) => new Member(robot, names[index]))];
        _termination = new FleetTerminationCheck([.. _members], settings);
    }

    private double NowMs => _settings.Time.GetElapsedTime(_startedAt).TotalMilliseconds;

    /// <summary>Returns when the mission is complete, when these robots can do no more, or when cancelled.</summary>
    /// <exception cref="InputException">The broker or the planner refuses the robots.</exception>
    public Task<FleetResult> RunAsync(CancellationToken stop) =>
        Task.Factory.StartNew(() => Run(stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public ValueTask DisposeAsync() => _connections.DisposeAsync();

    private FleetResult Run(CancellationToken stop)
    {
        _startedAt = _settings.Time.GetTimestamp();
        _connections.Start();
        (FleetResult? result, double endedAt) = (null, 0);
        for (double dueAt = 0; !stop.IsCancellationRequested;)
        {
            double now = NowMs;
            _connections.Listen((int)Math.Ceiling(Math.Max(dueAt - now, 0)), (long)now, HearState);
            now = NowMs;
            if (now < dueAt)
            {
                continue;
            }

            dueAt = Math.Max(dueAt, now - MostLagMs) + (FloorFleet.TickMs / _settings.Speed);

            // Robots that are switched on before they can be heard would be invited in any order.
            if (_fleet.ClockMs > 0 || Enumerable.Range(0, _members.Length).All(_connections.IsUp))
            {
                _fleet.Tick();
            }

            for (int index = 0; index < _members.Length; index++)
            {
                Follow(index);
            }

            _connections.ThrowIfRefused();
            ThrowIfNobodyIsInvited();
            if (result is null && (_fleet.Referee.Violation is not null || _termination.IsOver((long)now)))
            {
                (result, endedAt) = (Result(_fleet.Referee.Violation ?? _termination.Problem), now);
            }

            if (result is not null && (!_fleet.HasBoxToSend || now - endedAt > BoxWaitMs))
            {
                return result;
            }
        }

        return result ?? Result(_termination.Succeeded ? null : "the fleet was stopped");
    }

    /// <summary>Passes on what has become of a robot in the last tick.</summary>
    private void Follow(int index)
    {
        Member member = _members[index];
        FloorRobot robot = member.Robot;
        int? node = robot.Pose is null ? null : _fleet.Referee.Positions[index];
        if (member.Node is null && node is not null)
        {
            _log.PutDown(member.Name);
        }
        else if (member.Node is { } last && node is null)
        {
            _log.LiftedOut(member.Name, _setup.World.Name(last));
        }

        member.Node = node;
        _wasQueued |= robot.Hold is HoldReason.Queued or HoldReason.Invited || node is not null;
        if (robot.IsDead)
        {
            _connections.Cut(index);
        }
        else if (robot.State == ExplorerState.Moving)
        {
            _termination.Granted();
        }

        if (member.MissionId != member.Firmware.MissionId && robot.State > ExplorerState.Joining)
        {
            member.MissionId = member.Firmware.MissionId;
            if (_termination.MissionId != member.MissionId)
            {
                _termination.Joined(member.MissionId);
                _log.Joined(_settings.NamePrefix, _members.Length);
            }
        }
    }

    /// <summary>Only a planner whose root is a cell queues a robot that has just been switched on.</summary>
    private void ThrowIfNobodyIsInvited()
    {
        if (!_wasQueued && Array.TrueForAll(_members, member => member.Robot.Hold == HoldReason.Stranded))
        {
            throw new InputException(
                $"the planner of the mission '{_settings.Mission}' does not invite robots to the root. Start it with --depot cell.");
        }
    }

    private void HearState(int index, byte[] payload, bool retained)
    {
        _members[index].Robot.Hear(payload);
        _termination.HeardState(payload, retained, (long)NowMs);
    }

    private void Hear(int index, byte[] payload, int length)
    {
        Member member = _members[index];
        _termination.Active((long)NowMs);
        member.Robot.Hear(payload[..length]);
        if (_reply.Read(payload, length, Ports.Bits(Ports.GridDegree))
            && _reply is { Kind: ReplyKind.Command, Command: RobotCommand.Blink })
        {
            _log.Blinks(member.Name, member.Node is { } node ? _setup.World.Name(node) : "the side of the maze");
        }
    }

    private FleetResult Result(string? problem) => new(
        problem, _fleet.HasBegun ? _fleet.Referee.Visited : 0, _fleet.Referee.Moves,
        [.. _members.Where(member => !member.IsLive).Select(member => member.Name)], _fleet.Misreads)
    {
        Unfired = [.. _fleet.Schedule.Coming],
        Driving = _fleet.Driving,
        Seconds = _fleet.Seconds,
    };

    private sealed record Member(FloorRobot Robot, string Name) : IFleetRobot
    {
        /// <summary>Where it stood after the last tick, or null off the floor.</summary>
        public int? Node { get; set; }

        /// <summary>The mission that it last joined.</summary>
        public int MissionId { get; set; }

        public Explorer Firmware => Robot.Firmware!;

        public bool IsDead => Robot.IsDead;

        public bool IsLive => !IsDead && Robot.Hold != HoldReason.Stranded;

        public bool IsHome => Robot.Pose is null || Robot.Hold == HoldReason.Complete;
    }
}
