using Bfdn.Robot.Motion;
using nanoFramework.Hardware.Esp32;

namespace Bfdn.Robot.Esp32
{
    internal sealed class Esp32Chassis : IChassis
    {
        // The motors come first, so that they are braked whatever happens to the sensors.
        private readonly Motor _left =
            new(Pins.LeftForward, DeviceFunction.PWM1, Pins.LeftReverse, DeviceFunction.PWM2, Pins.LeftEncoderA, Pins.LeftEncoderB);

        private readonly Motor _right =
            new(Pins.RightForward, DeviceFunction.PWM3, Pins.RightReverse, DeviceFunction.PWM4, Pins.RightEncoderA, Pins.RightEncoderB);

        private readonly RangeSensors _sensors = new();

        public int LeftTicks => _left.Ticks;

        public int RightTicks => _right.Ticks;

        public int ReadRange(int sensor) => _sensors.Read(sensor);

        public void SetDuty(float left, float right)
        {
            _left.SetDuty(left);
            _right.SetDuty(right);
        }
    }
}
