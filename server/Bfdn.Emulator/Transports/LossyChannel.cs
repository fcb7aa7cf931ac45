using Bfdn.Worlds;

namespace Bfdn.Emulator.Transports;

/// <summary>The chances that a message is lost, sent twice, or held back and so overtaken.</summary>
public readonly record struct LinkFaults(double Drop = 0, double Duplicate = 0, double Delay = 0)
{
    public bool Any => Drop > 0 || Duplicate > 0 || Delay > 0;
}

/// <summary>One direction of a bad radio. It stands before the transport, so every transport sees the same faults.</summary>
public sealed class LossyChannel(LinkFaults faults, SeededRandom random, Delivery send)
{
    /// <summary>Long enough to outlast a reboot, and to make a robot seem dead.</summary>
    private const int LongestDelayMs = 20_000;

    private readonly PriorityQueue<(int Robot, byte[] Payload), (long DueMs, long Order)> _held = new();
    private long _nowMs;
    private long _count;

    public void Send(int robot, byte[] payload, int length)
    {
        int copies = (random.NextDouble() < faults.Drop ? 0 : 1) * (random.NextDouble() < faults.Duplicate ? 2 : 1);
        for (int copy = 0; copy < copies; copy++)
        {
            if (random.NextDouble() < faults.Delay)
            {
                // Most delays are short, and a few are very long.
                double share = random.NextDouble();
                _held.Enqueue((robot, payload[..length]), (_nowMs + 1 + (long)(share * share * share * LongestDelayMs), _count++));
            }
            else
            {
                send(robot, payload, length);
            }
        }
    }

    public void AdvanceTo(long nowMs)
    {
        _nowMs = nowMs;
        while (_held.TryPeek(out (int Robot, byte[] Payload) message, out (long DueMs, long Order) when) && when.DueMs <= nowMs)
        {
            _held.Dequeue();
            send(message.Robot, message.Payload, message.Payload.Length);
        }
    }
}
