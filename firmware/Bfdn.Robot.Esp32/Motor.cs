using System.Device.Gpio;
using System.Device.Pwm;
using nanoFramework.Hardware.Esp32;

namespace Bfdn.Robot.Esp32
{
    /// <summary>One half of a DRV8833, and the encoder on its motor.</summary>
    internal sealed class Motor
    {
        private const int PwmHz = 20000;

        // The longest that the counter takes. It also hides the glitches that the radio causes on GPIO 36 and 39.
        private const ushort GlitchFilter = 1023;

        private readonly PwmChannel _forward;
        private readonly PwmChannel _reverse;
        private readonly GpioPulseCounter _encoder;

        public Motor(int forwardPin, DeviceFunction forwardPwm, int reversePin, DeviceFunction reversePwm, int encoderA, int encoderB)
        {
            _forward = Open(forwardPin, forwardPwm);
            _reverse = Open(reversePin, reversePwm);
            SetDuty(0);

            // With two pins the runtime counts both edges of B and these edges of A. Only Falling gives all three one sign.
            _encoder = new GpioPulseCounter(encoderA, encoderB) { Polarity = GpioPulsePolarity.Falling, FilterPulses = GlitchFilter };
            _encoder.Start();
        }

        public int Ticks => (int)_encoder.Read().Count;

        /// <summary>Slow decay: both inputs high is the brake, and one drops to drive. Speed then follows duty closely.</summary>
        public void SetDuty(float duty)
        {
            _forward.DutyCycle = duty < 0 ? 1 + duty : 1;
            _reverse.DutyCycle = duty > 0 ? 1 - duty : 1;
        }

        private static PwmChannel Open(int pin, DeviceFunction function)
        {
            Configuration.SetPinFunction(pin, function);
            PwmChannel channel = PwmChannel.CreateFromPin(pin, PwmHz, 0);
            channel.Start();
            return channel;
        }
    }
}
