using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Scenarios;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Worlds;

namespace Bfdn.Hosting.Fleets;

/// <summary>An emulated robot on its own clock, in milliseconds. It counts a round for each of its moves.</summary>
internal sealed class RealTimeRobot(EmulatedRobot robot, MissionSetup setup, int index, int stepMs, SeededRandom random)
    : IFleetRobot
{
    private const long Never = long.MaxValue;

    private readonly EventSchedule _faults = new(setup.Events.Where(planned => planned.Robot == index));
    private readonly Reply _reply = new();
    private byte[]? _unheardState;
    private long _moveEndsAt = Never;
    private long _stallEndsAt = Never;
    private long _tickedAt;
    private long _moves;

    public EmulatedRobot Robot => robot;

    public Explorer Firmware => robot.Firmware;

    public bool IsDead => robot.IsDead;

    public IEnumerable<ScenarioEvent> Unfired => _faults.Coming;

    public bool IsLive =>
        !IsDead && (!robot.IsOnFloor || (Firmware.State != ExplorerState.Stranded && Firmware.Hold != HoldReason.Stranded));

    public bool IsHome => (robot.Body.Node == World.Root && !Firmware.HasMove) || Firmware.Hold == HoldReason.Complete;

    /// <summary>When its body next has something to do.</summary>
    public long DueAt => IsDead ? Never : Math.Min(_moveEndsAt, _stallEndsAt);

    /// <summary>A state message waits for a robot that is out of range, as it does in the broker.</summary>
    public void HearState(byte[] payload) => _unheardState = payload;

    /// <summary>Returns whether the reply has put the body at the root, or taken it off the floor.</summary>
    public bool Hear(byte[] payload, int length)
    {
        if (IsDead || !robot.InRadioRange)
        {
            return false;
        }

        ExplorerState before = Firmware.State;
        Firmware.Receive(payload, length);
        if (Firmware.Hold == HoldReason.Queued && robot.IsOnFloor)
        {
            robot.Lift();
            return true;
        }

        // No hand lifts an emulated robot, so the operator's word that it was carried back, or an invitation, is what carries it.
        bool carried = Firmware.Hold == HoldReason.Invited
            || (before != ExplorerState.Joining && Firmware.State == ExplorerState.Joining
                && _reply.Read(payload, length, Firmware.Memory.PortBits) && _reply is { Kind: ReplyKind.Challenge, CarriedBack: true });
        if (carried)
        {
            PutAtRoot();
        }

        return carried;
    }

    public void PutAtRoot()
    {
        robot.PutDown();
        _moveEndsAt = Never;
    }

    /// <summary>Lets time pass. Returns true if the body has just entered a node, false if it hit a wall, and otherwise null.</summary>
    public bool? Advance(long now)
    {
        Firmware.Tick((int)Math.Min(now - _tickedAt, int.MaxValue));
        _tickedAt = now;
        if (_unheardState is not null && robot.InRadioRange)
        {
            Firmware.Receive(_unheardState, _unheardState.Length);
            _unheardState = null;
        }

        if (Firmware.HasLook && !IsDead)
        {
            robot.Arrive();
        }

        if (now >= _stallEndsAt)
        {
            MaybeStall(now);
        }

        if (IsDead || !robot.WantsToMove || Firmware.Stalled || (_moveEndsAt == Never && PlayDueFault()))
        {
            _moveEndsAt = Never;
            return null;
        }

        _moveEndsAt = Math.Min(_moveEndsAt, now + stepMs);
        if (now < _moveEndsAt)
        {
            return null;
        }

        bool moved = robot.Move();
        MaybeStall(now);
        robot.Arrive();
        _moveEndsAt = Never;
        _moves++;
        return moved;
    }

    private void MaybeStall(long now)
    {
        Firmware.Stalled = random.NextDouble() < setup.Stall;
        _stallEndsAt = Firmware.Stalled ? now + Math.Max(stepMs, 1) : Never;
    }

    /// <summary>Plays the fault that is due before the next move, if there is one.</summary>
    private bool PlayDueFault()
    {
        EventKind? fault = _faults.TakeDue(_moves + 1)?.What;
        if (fault == EventKind.Kill)
        {
            robot.Kill();
        }
        else if (fault == EventKind.Reboot)
        {
            robot.Reboot(Random.Shared.Next());
        }

        return fault is not null;
    }
}
