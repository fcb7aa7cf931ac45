using Bfdn.Emulator.Transports;
using Bfdn.Worlds;

namespace Bfdn.Emulator.OnFloor;

/// <summary>
/// One direction of the way between robots and planner, over Wi-Fi and a broker. It delays every message and loses a few, and keeps
/// each robot's in order. The mission's link faults come on top.
/// </summary>
internal sealed class FloorRadio
{
    private const int LeastDelayMs = 10;
    private const int MostDelayMs = 40;
    private const double Loss = 0.01;

    private readonly PriorityQueue<(int Robot, byte[] Payload), (long DueMs, long Order)> _onAir = new();
    private readonly long[] _lastDueMs;
    private readonly SeededRandom _random;
    private readonly LossyChannel _faults;
    private readonly Action<int, byte[]> _deliver;
    private long _nowMs;
    private long _count;

    public FloorRadio(int robots, LinkFaults faults, SeededRandom random, Action<int, byte[]> deliver)
    {
        _lastDueMs = new long[robots];
        _random = random;
        _faults = new LossyChannel(faults, random, Transmit);
        _deliver = deliver;
    }

    public void Send(int robot, byte[] payload, int length) => _faults.Send(robot, payload, length);

    public void AdvanceTo(long nowMs)
    {
        _nowMs = nowMs;
        _faults.AdvanceTo(nowMs);
        while (_onAir.TryPeek(out (int Robot, byte[] Payload) message, out (long DueMs, long Order) when) && when.DueMs <= nowMs)
        {
            _onAir.Dequeue();
            _deliver(message.Robot, message.Payload);
        }
    }

    private void Transmit(int robot, byte[] payload, int length)
    {
        if (_random.NextDouble() >= Loss)
        {
            _lastDueMs[robot] = Math.Max(_lastDueMs[robot], _nowMs + LeastDelayMs + _random.Next(MostDelayMs - LeastDelayMs + 1));
            _onAir.Enqueue((robot, payload[..length]), (_lastDueMs[robot], _count++));
        }
    }
}
