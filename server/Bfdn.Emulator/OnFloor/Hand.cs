using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Emulator.OnFloor;

/// <summary>The person who picks up each robot that is invited, holds its button down, and puts it at the root.</summary>
internal sealed class Hand(IReadOnlyList<FloorRobot> robots, Cell root)
{
    public const int PutDownMs = 3000;

    private int? _held;
    private long _putDownAtMs;

    /// <summary>Returns the index of the robot that is put down now, if one is.</summary>
    public int? AdvanceTo(long nowMs)
    {
        for (int index = 0; _held is null && index < robots.Count; index++)
        {
            if (robots[index] is { Firmware.Hold: HoldReason.Invited, Pose: null, IsDead: false })
            {
                _held = index;
                _putDownAtMs = nowMs + PutDownMs;
                robots[index].IsButtonDown = true;
            }
        }

        if (_held is not { } held || nowMs < _putDownAtMs)
        {
            return null;
        }

        _held = null;
        robots[held].IsButtonDown = false;
        robots[held].IsBeingStarted = true;
        robots[held].Chassis.PutDown(root);
        return held;
    }
}
