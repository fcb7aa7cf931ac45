using System.Device.Gpio;
using Bfdn.Robot.Motion;
using nanoFramework.Hardware.Esp32;

namespace Bfdn.Robot.Esp32
{
    internal sealed class Esp32Chassis : IChassis
    {
        private readonly Motor _left =
            new(Pins.LeftForward, DeviceFunction.PWM1, Pins.LeftReverse, DeviceFunction.PWM2, Pins.LeftEncoderA, Pins.LeftEncoderB);

        private readonly Motor _right =
            new(Pins.RightForward, DeviceFunction.PWM3, Pins.RightReverse, DeviceFunction.PWM4, Pins.RightEncoderA, Pins.RightEncoderB);

        private readonly GpioController _gpio = new();
        private readonly GpioPin _watchdog;
        private readonly RangeSensors _sensors;

        public Esp32Chassis(IPanel panel)
        {
            _watchdog = _gpio.OpenPin(Pins.Watchdog, PinMode.Output);
            _sensors = new RangeSensors(panel);
        }

        public int LeftTicks => _left.Ticks;

        public int RightTicks => _right.Ticks;

        public int ReadRange(int sensor) => _sensors.Read(sensor);

        public void SetDuty(float left, float right)
        {
            _left.SetDuty(left);
            _right.SetDuty(right);

            // After the duties, so that a sleeping driver never wakes to old ones. Unlike Write, Toggle allocates nothing.
            _watchdog.Toggle();
            _watchdog.Toggle();
        }
    }
}
