using System;
using System.Device.Spi;
using Bfdn.Robot.Board;
using Iot.Device.Mfrc522;
using nanoFramework.Hardware.Esp32;

namespace Bfdn.Robot.Esp32
{
    /// <summary>An MFRC522 on SPI, for NTAG213 tags.</summary>
    internal sealed class TagReader : ITagReader
    {
        private const byte ReadCommand = 0x30;
        private const byte WriteCommand = 0xA2;
        private const int FirstUserPage = 4;
        private const int PageSize = 4;
        private const int BlockSize = 16;

        private readonly MfRc522 _reader;

        public TagReader()
        {
            Configuration.SetPinFunction(Pins.ReaderClock, DeviceFunction.SPI1_CLOCK);
            Configuration.SetPinFunction(Pins.ReaderMiso, DeviceFunction.SPI1_MISO);
            Configuration.SetPinFunction(Pins.ReaderMosi, DeviceFunction.SPI1_MOSI);
            var bus = new SpiConnectionSettings(1, Pins.ReaderSelect) { ClockFrequency = 2_000_000, Mode = MfRc522.DefaultSpiMode };

            // The reader's reset pin is tied high. A soft reset undoes the binding's set-up, so a second binding repeats that.
            SpiDevice device = SpiDevice.Create(bus);
            new MfRc522(device).SoftReset();
            _reader = new MfRc522(device);
        }

        /// <summary>A tag that is already awake ignores the first call, and falls asleep.</summary>
        public bool Wake() => Listen() || Listen();

        public bool ReadBlock(byte[] into, int offset) =>
            _reader.Transceive(0, new[] { ReadCommand, Page(offset) }, new SpanByte(into, offset, BlockSize)) == BlockSize;

        public bool WritePage(byte[] from, int offset)
        {
            byte[] command = { WriteCommand, Page(offset), 0, 0, 0, 0 };
            Array.Copy(from, offset, command, 2, PageSize);
            return _reader.Transceive(0, command, SpanByte.Empty) == 0;
        }

        private static byte Page(int offset) => (byte)(FirstUserPage + (offset / PageSize));

        // The binding has its time-out backwards: it tries once while time remains, and for ever after that.
        private bool Listen() => _reader.ListenToCardIso14443TypeA(out _, TimeSpan.FromDays(36500));
    }
}
