using Bfdn.Emulator.Physical;
using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Worlds;

namespace Bfdn.Emulator.OnFloor;

/// <summary>
/// The hands of an operator at `bfdn serve`: they do to the robots whatever the operator's orders take to have been done. They
/// lift out a robot that has stopped, stand one that tests itself in a calibration layout, and put down one that is carried back.
/// </summary>
/// <param name="waits">An invited robot stays where it is until the operator says that it has been put down.</param>
internal sealed class OperatorsHand(IReadOnlyList<FloorRobot> robots, Cell root, Referee referee, Geometry geometry, bool waits)
    : Hand(robots, root, referee)
{
    /// <summary>A long press counts only if the button has been up for a second.</summary>
    private const int PauseMs = 2000;

    private readonly Floor _layout = new(CalibrationLayout.Maze(), geometry);
    private readonly long[] _restUntilMs = new long[robots.Count];
    private readonly bool[] _isStopping = new bool[robots.Count];
    private long _nowMs;

    public override int? AdvanceTo(long nowMs)
    {
        _nowMs = nowMs;
        for (int index = 0; index < Robots.Count; index++)
        {
            FloorRobot robot = Robots[index];
            var chassis = (Chassis)robot.Chassis;
            if (robot.Pose is not null && (robot.IsDead || robot.IsStranded || IsTesting(index)))
            {
                robot.LiftOut();
                Referee.CarryToRoot(index);
                _isStopping[index] = true;
            }

            if (_isStopping[index])
            {
                // A robot that was taken out of its mission still knows its place, until its button is pressed.
                robot.IsButtonDown = _isStopping[index] = robot is { State: not ExplorerState.Stranded, IsDead: false };
                _restUntilMs[index] = nowMs + PauseMs;
            }

            if (IsTesting(index) && !chassis.IsInLayout)
            {
                chassis.StandIn(_layout, CalibrationLayout.Start);
            }
            else if (!IsTesting(index) && chassis.IsInLayout)
            {
                chassis.Lift();
                _restUntilMs[index] = nowMs + PauseMs;
            }

            if (robot is { Pose: null, IsDead: false } && robot.Is(Doing.Scanning))
            {
                return PutDown(index);
            }
        }

        return base.AdvanceTo(nowMs);
    }

    protected override bool IsInvited(int index) => !waits && _nowMs >= _restUntilMs[index] && base.IsInvited(index);
}
