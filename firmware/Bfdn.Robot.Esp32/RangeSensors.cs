using System;
using System.Device.I2c;
using Bfdn.Robot.Motion;
using Iot.Device.Vl53L0X;
using nanoFramework.Hardware.Esp32;

namespace Bfdn.Robot.Esp32
{
    /// <summary>
    /// Three VL53L0X behind a TCA9548A switch, each on the channel of its <see cref="Sensor"/> number. The binding sets
    /// them up. They are read directly, because the binding waits for a sample and takes a failed transfer for data.
    /// </summary>
    internal sealed class RangeSensors
    {
        private const int Bus = 1;
        private const int SwitchAddress = 0x70;
        private const byte InterruptClear = 0x0B;
        private const byte InterruptStatus = 0x13;

        // One read from the interrupt status takes in the range too, which is big-endian at 0x1E.
        private const int RangeAt = 0x1E - InterruptStatus;

        private readonly I2cDevice _switch;
        private readonly I2cDevice _sensor;
        private readonly byte[] _register = { InterruptStatus };
        private readonly byte[] _clear = { InterruptClear, 1 };
        private readonly byte[] _result = new byte[RangeAt + 2];

        public RangeSensors()
        {
            Configuration.SetPinFunction(Pins.SensorData, DeviceFunction.I2C1_DATA);
            Configuration.SetPinFunction(Pins.SensorClock, DeviceFunction.I2C1_CLOCK);
            _switch = I2cDevice.Create(new I2cConnectionSettings(Bus, SwitchAddress, I2cBusSpeed.FastMode));
            _sensor = I2cDevice.Create(new I2cConnectionSettings(Bus, Vl53L0X.DefaultI2cAddress, I2cBusSpeed.FastMode));
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                if (!Fetch(sensor))
                {
                    throw new InvalidOperationException("no distance sensor answers on channel " + sensor + " of the I2C switch");
                }

                using var binding = new Vl53L0X(_sensor, shouldDispose: false) { Precision = Precision.ShortRange };
                binding.StartContinuousMeasurement();
            }
        }

        public int Read(int sensor) =>
            Fetch(sensor) && (_result[0] & 7) != 0 && Done(_sensor.Write(_clear))
                ? (_result[RangeAt] << 8) | _result[RangeAt + 1]
                : Sensor.NoSample;

        private static bool Done(I2cTransferResult result) => result.Status == I2cTransferStatus.FullTransfer;

        private bool Fetch(int sensor) => Done(_switch.WriteByte((byte)(1 << sensor))) && Done(_sensor.WriteRead(_register, _result));
    }
}
