namespace Bfdn.Robot.Motion
{
    /// <summary>The wheels and distance sensors: all that the motion code knows of the hardware.</summary>
    public interface IChassis
    {
        /// <summary>Encoder ticks since power-up, rising as the wheel rolls forward. The count may wrap.</summary>
        int LeftTicks { get; }

        /// <summary>The same for the right wheel.</summary>
        int RightTicks { get; }

        /// <summary>
        /// Millimetres from a sensor's face, <see cref="Sensor.NoSample"/> if it has nothing new, or <see cref="Sensor.BusError"/>,
        /// which can take a second to return.
        /// </summary>
        int ReadRange(int sensor);

        /// <summary>Duties from -1 (full reverse) to 1. Zero brakes. The motors must stop 200 ms after the last call.</summary>
        void SetDuty(float left, float right);
    }

    /// <summary>The distance sensors. Each is numbered one below the turn that it looks along.</summary>
    public static class Sensor
    {
        public const int Left = 0;
        public const int Front = 1;
        public const int Right = 2;
        public const int Count = 3;

        public const int NoSample = -1;
        public const int BusError = -2;

        /// <summary>The reading when nothing is in range.</summary>
        public const int NoTarget = 8190;
    }
}
