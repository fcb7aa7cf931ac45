namespace Bfdn.Robot.Motion
{
    /// <summary>Why a robot stopped and gave up its position. The status light flashes the number.</summary>
    internal enum Fault
    {
        None = 0,
        StopButton = 1,
        Stall = 2,
        Obstacle = 3,
        SilentSensor = 4,
        UnclearWall = 5,
        Tag = 6,
        Exception = 7,
        SlowSteps = 8,
        SpinTimeout = 9,
        SelfTest = 10,
    }
}
