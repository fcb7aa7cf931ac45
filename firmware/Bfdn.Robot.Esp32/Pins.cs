namespace Bfdn.Robot.Esp32
{
    /// <summary>GPIO numbers of the reference robot. A test holds them against hardware/pins.md.</summary>
    internal static class Pins
    {
        public const int LeftForward = 25;
        public const int LeftReverse = 26;
        public const int RightForward = 27;
        public const int RightReverse = 13;
        public const int LeftEncoderA = 34;
        public const int LeftEncoderB = 35;
        public const int RightEncoderA = 36;
        public const int RightEncoderB = 39;
        public const int SensorData = 21;
        public const int SensorClock = 22;
        public const int ReaderClock = 18;
        public const int ReaderMiso = 19;
        public const int ReaderMosi = 23;
        public const int ReaderSelect = 4;
        public const int Battery = 33;
        public const int Watchdog = 2;
        public const int Light = 14;
        public const int Button = 32;
    }
}
