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
        Slip = 11,
        Lost = 12,
    }

    internal static class Faults
    {
        public static string Describe(Fault fault) => fault switch
        {
            Fault.StopButton => "the button was pressed",
            Fault.Stall => "a wheel is stuck, or its motor or encoder is wired backwards",
            Fault.Obstacle => "something stayed in the way",
            Fault.SilentSensor => "a distance sensor went silent",
            Fault.UnclearWall => "a wall could not be told from a gap",
            Fault.Tag => "the tag could not be read or written",
            Fault.Exception => "an exception",
            Fault.SlowSteps => "the control steps are too slow to drive",
            Fault.SpinTimeout => "a turn on the spot took too long",
            Fault.SelfTest => "it failed its self-test",
            Fault.Slip => "its wheels turned while it stood still",
            Fault.Lost => "it was no longer sure enough of its place to drive",
            _ => "its place is unknown",
        };
    }
}
