using System;
using System.Device.I2c;
using System.Threading;
using Bfdn.Robot.Motion;
using Iot.Device.Vl53L0X;
using nanoFramework.Hardware.Esp32;

namespace Bfdn.Robot.Esp32
{
    /// <summary>
    /// Three VL53L0X behind a TCA9548A switch, each on the channel of its <see cref="Sensor"/> number. Every transfer leaves
    /// about 300 bytes of garbage, so the switch serves only to give each sensor an address of its own. The binding sets them
    /// up. They are read directly, because the binding waits for a sample and takes a failed transfer for data.
    /// </summary>
    internal sealed class RangeSensors
    {
        private const int Bus = 1;
        private const int SwitchAddress = 0x70;
        private const int FirstOwnAddress = 0x30;
        private const byte InterruptClearRegister = 0x0B;
        private const byte SoftResetRegister = 0xBF;
        private const int ResetMs = 20;

        private readonly I2cDevice _switch;
        private readonly I2cDevice _factory;

        // Null where a sensor could not be started.
        private readonly I2cDevice?[] _sensors = new I2cDevice[Sensor.Count];
        private readonly RangeDecoder[] _decoders = { new(), new(), new() };
        private readonly byte[] _registers = new byte[RangeDecoder.Size];
        private readonly byte[] _select = { RangeDecoder.FirstRegister };
        private readonly byte[] _clear = { InterruptClearRegister, 1 };

        /// <summary>A sensor that fails is only logged, so that the robot can still connect and name it in a self-test.</summary>
        public RangeSensors(IPanel panel)
        {
            Configuration.SetPinFunction(Pins.SensorData, DeviceFunction.I2C1_DATA);
            Configuration.SetPinFunction(Pins.SensorClock, DeviceFunction.I2C1_CLOCK);
            _switch = Open(SwitchAddress);
            _factory = Open(Vl53L0X.DefaultI2cAddress);
            int channels = 0;
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                try
                {
                    _sensors[sensor] = Start(sensor);
                    channels |= 1 << sensor;
                }
                catch (Exception problem)
                {
                    panel.Log("the distance sensor on channel " + sensor + " did not start: " + problem.Message);
                }
            }

            _switch.WriteByte((byte)channels);
        }

        public int Read(int sensor)
        {
            I2cDevice? device = _sensors[sensor];
            if (device == null)
            {
                return Sensor.BusError;
            }

            // Looking at the transfer's result would allocate.
            _registers[0] = RangeDecoder.Unread;
            device.WriteRead(_select, _registers);
            RangeDecoder decoder = _decoders[sensor];
            int mm = decoder.Decode(_registers);
            return decoder.WantsClear && !Done(device.Write(_clear)) ? Sensor.BusError : mm;
        }

        private static I2cDevice Open(int address) => I2cDevice.Create(new I2cConnectionSettings(Bus, address, I2cBusSpeed.FastMode));

        private static bool Done(I2cTransferResult result) => result.Status == I2cTransferStatus.FullTransfer;

        private I2cDevice Start(int sensor)
        {
            if (!Done(_switch.WriteByte((byte)(1 << sensor))))
            {
                throw new InvalidOperationException("the I2C switch does not answer");
            }

            // After a reboot of the ESP32 alone the sensor is still ranging, at its own address. Otherwise nothing answers there.
            I2cDevice own = Open(FirstOwnAddress + sensor);
            Vl53L0X.ChangeI2cAddress(own, Vl53L0X.DefaultI2cAddress);
            if (!Done(_factory.Write(new byte[] { SoftResetRegister, 0 })))
            {
                throw new InvalidOperationException("it does not answer");
            }

            Thread.Sleep(ResetMs);
            _factory.Write(new byte[] { SoftResetRegister, 1 });
            Thread.Sleep(ResetMs);

            using var binding = new Vl53L0X(_factory, shouldDispose: false) { Precision = Precision.ShortRange };
            binding.StartContinuousMeasurement();
            Vl53L0X.ChangeI2cAddress(_factory, (byte)(FirstOwnAddress + sensor));
            return own;
        }
    }
}
