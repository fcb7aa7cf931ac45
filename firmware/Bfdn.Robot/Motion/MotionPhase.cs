namespace Bfdn.Robot.Motion
{
    /// <summary>What the wheels are doing. The distance sensors are read in the phases after <see cref="Arc"/>.</summary>
    internal enum MotionPhase
    {
        Rest,

        /// <summary>A turn on the spot.</summary>
        Spin,

        /// <summary>A quarter turn on the move, through a gap that a side sensor has just seen.</summary>
        Arc,
        Drive,
        Reverse,
        Look,

        /// <summary>A look at the wall that was behind the robot.</summary>
        LookBack,
    }
}
