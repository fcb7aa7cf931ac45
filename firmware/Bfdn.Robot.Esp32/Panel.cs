using System;
using System.Device.Gpio;
using Bfdn.Robot.Board;

namespace Bfdn.Robot.Esp32
{
    internal sealed class Panel : IPanel
    {
        private readonly GpioController _gpio = new();
        private readonly GpioPin _light;
        private readonly GpioPin _button;
        private bool _tapped;

        public Panel()
        {
            _light = _gpio.OpenPin(Pins.Light, PinMode.Output);
            _button = _gpio.OpenPin(Pins.Button, PinMode.InputPullUp);

            // So that a tap between two steps, or while the loop is dialling, is not lost.
            _button.ValueChanged += (_, change) => _tapped |= change.ChangeType == PinEventTypes.Falling;
        }

        public bool ReadButton()
        {
            if (!_tapped)
            {
                return _button.Read() == PinValue.Low;
            }

            _tapped = false;
            return true;
        }

        public void SetLight(bool lit) => _light.Write(lit ? PinValue.High : PinValue.Low);

        public void Log(string line) => Console.WriteLine("bfdn: " + line);
    }
}
