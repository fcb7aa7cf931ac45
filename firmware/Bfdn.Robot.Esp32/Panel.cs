using System;
using System.Device.Gpio;

namespace Bfdn.Robot.Esp32
{
    internal sealed class Panel : IPanel
    {
        private readonly GpioController _gpio = new();
        private readonly GpioPin _light;
        private readonly GpioPin _button;
        private bool _tapped;
        private bool _lit;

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
                return !(bool)_button.Read();
            }

            _tapped = false;
            return true;
        }

        /// <summary>A PinValue is a struct, which nanoCLR allocates, so the pin is written only when it changes.</summary>
        public void SetLight(bool lit)
        {
            if (lit != _lit)
            {
                _lit = lit;
                _light.Write(lit);
            }
        }

        public void Log(string line) => Console.WriteLine("bfdn: " + line);
    }
}
