using Bfdn.Robot.Esp32;
using Bfdn.Robot.Motion;

namespace Bfdn.Tests.Board;

[TestClass]
public sealed class RangeDecoderTests
{
    [TestMethod]
    [DataRow(11, 3)]
    [DataRow(4, Sensor.NoTarget)]
    [DataRow(6, Sensor.NoTarget)]
    [DataRow(9, Sensor.NoTarget)]
    [DataRow(10, 0)]
    [DataRow(1, Sensor.NoSample)]
    public void The_range_status_decides_what_three_millimetres_mean(int status, int expected) =>
        Assert.AreEqual(expected, new RangeDecoder().Decode(Registers(true, status, 3)));

    [TestMethod]
    public void A_sample_counts_once_and_an_equal_one_counts_when_the_cleared_flag_announces_it()
    {
        var decoder = new RangeDecoder();
        (int, bool) Read(bool flag, int mm) => (decoder.Decode(Registers(flag, 11, mm)), decoder.WantsClear);

        Assert.AreEqual((300, false), Read(true, 300));
        Assert.AreEqual((301, false), Read(true, 301));
        Assert.AreEqual((Sensor.NoSample, false), Read(true, 301));
        Assert.AreEqual((Sensor.NoSample, true), Read(true, 301));
        Assert.AreEqual((Sensor.NoSample, false), Read(false, 301));
        Assert.AreEqual((301, false), Read(true, 301));
    }

    [TestMethod]
    public void A_failed_transfer_is_not_taken_for_data()
    {
        var registers = Registers(true, 11, 54);
        registers[0] = RangeDecoder.Unread;
        Assert.AreEqual(Sensor.BusError, new RangeDecoder().Decode(registers));
    }

    private static byte[] Registers(bool flag, int status, int mm) =>
        [(byte)(flag ? 4 : 0), (byte)(status << 3), 0, 0, 0, 0, 0, 0, 0, 0, 0, (byte)(mm >> 8), (byte)mm];
}
