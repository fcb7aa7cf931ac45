using System.Device.Adc;
using System.IO;
using Bfdn.Robot.Board;

namespace Bfdn.Robot.Esp32
{
    internal sealed class Esp32Platform : IPlatform
    {
        private const string Drive = "I:\\";

        // GPIO 33 is on ADC1, the converter that works while Wi-Fi is on.
        private const int BatteryChannel = 5;

        // A typical chip's line at the runtime's 12 dB attenuation. Chips differ by several percent, which battery_divider trims.
        private const int ZeroMillivolts = 142;
        private const int MicrovoltsPerCount = 806;

        private AdcChannel? _battery;

        /// <summary>It does not compact, which would take longer still.</summary>
        public int CollectGarbage() => (int)nanoFramework.Runtime.Native.GC.Run(false);

        public int ReadBatteryPinMillivolts()
        {
            _battery ??= new AdcController().OpenChannel(BatteryChannel);
            return ZeroMillivolts + (_battery.ReadValue() * MicrovoltsPerCount / 1000);
        }

        public string? ReadFile(string name) => File.Exists(Drive + name) ? File.ReadAllText(Drive + name) : null;

        public void WriteFile(string name, string text) => File.WriteAllText(Drive + name, text);
    }
}
