namespace Bfdn.Robot.Motion
{
    /// <summary>The wheels and distance sensors: all that the motion code knows of the hardware. No call may block.</summary>
    internal interface IChassis
    {
        /// <summary>Encoder ticks since power-up, rising as the wheel rolls forward. The count may wrap.</summary>
        int LeftTicks { get; }

        int RightTicks { get; }

        /// <summary>Millimetres from a sensor's face, or <see cref="Sensor.NoSample"/> if it has nothing new.</summary>
        int ReadRange(int sensor);

        /// <summary>Duties from -1 (full reverse) to 1. Zero brakes.</summary>
        void SetDuty(float left, float right);
    }

    /// <summary>The distance sensors. Each is numbered one below the turn that it looks along.</summary>
    internal static class Sensor
    {
        public const int Left = 0;
        public const int Front = 1;
        public const int Right = 2;
        public const int Count = 3;

        public const int NoSample = -1;
    }
}
