using Bfdn.Protocol;
using Bfdn.Robot.Board;
using Bfdn.Worlds;

namespace Bfdn.Emulator.OnFloor;

/// <summary>The person who picks up each invited robot, holds its button until its light is steady, and puts it at the root.</summary>
internal class Hand(IReadOnlyList<FloorRobot> robots, Cell root, Referee referee)
{
    public const int PutDownMs = 3000;

    private int? _held;
    private long _putDownAtMs;

    protected IReadOnlyList<FloorRobot> Robots => robots;

    protected Referee Referee => referee;

    /// <summary>Returns the index of the robot that is put down now, if one is.</summary>
    public virtual int? AdvanceTo(long nowMs)
    {
        for (int index = 0; _held is null && index < robots.Count; index++)
        {
            if (IsInvited(index))
            {
                _held = index;
                _putDownAtMs = nowMs + PutDownMs;
                robots[index].IsButtonDown = true;
            }
        }

        if (_held is not { } held)
        {
            return null;
        }

        // A robot whose light is steady will start wherever it is, so it goes down even if its invitation has just ended.
        bool isReady = robots[held].Is(Doing.AboutToStart) && robots[held] is { Pose: null, IsDead: false } && !IsTesting(held);
        if (isReady ? nowMs < _putDownAtMs : IsInvited(held))
        {
            return null;
        }

        _held = null;
        robots[held].IsButtonDown = false;
        return isReady ? PutDown(held) : null;
    }

    protected int PutDown(int index)
    {
        robots[index].PutDown(root);
        return index;
    }

    protected bool IsTesting(int index) => robots[index].Is(Doing.Testing);

    protected virtual bool IsInvited(int index) =>
        robots[index] is { Hold: HoldReason.Invited, Pose: null, IsDead: false } && !IsTesting(index) && !SeesRobotStuckInRoot();

    private bool SeesRobotStuckInRoot() => Enumerable.Range(0, robots.Count).Any(index =>
        robots[index] is { Pose: not null } and ({ IsDead: true } or { IsStranded: true }) && referee.Positions[index] == World.Root);
}
