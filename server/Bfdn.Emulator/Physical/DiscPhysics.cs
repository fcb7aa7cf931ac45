namespace Bfdn.Emulator.Physical;

/// <summary>The emulator's own physics: every robot is a <see cref="Chassis"/> that the others can see and touch.</summary>
internal sealed class DiscPhysics(Floor floor, RobotBuild? build = null) : IFloorPhysics
{
    private readonly List<Chassis> _robots = [];

    public IFloorChassis AddRobot(Noise noise)
    {
        var robot = new Chassis(floor, default, noise, build) { Fleet = _robots };
        robot.Lift();
        _robots.Add(robot);
        return robot;
    }

    public void Advance(int ms)
    {
        foreach (Chassis robot in _robots)
        {
            if (robot.IsOnFloor || robot.IsInLayout)
            {
                robot.Advance(ms);
            }
        }
    }
}
