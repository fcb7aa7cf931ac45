using Bfdn.Emulator.Transports;
using Bfdn.Planner.Sessions;

namespace Bfdn.Tests.Support;

/// <summary>Notes every message that a transport hands over.</summary>
internal sealed class Wiretap(ITransport inner) : ITransport
{
    public List<(int Robot, byte[] Payload)> Up { get; } = [];

    public List<(int Robot, byte[] Payload)> Down { get; } = [];

    public Action<int>? OnMessage { get; set; }

    public void Attach(Delivery toPlanner, Delivery toRobot) => inner.Attach(Noting(Up, toPlanner), Noting(Down, toRobot));

    public void SendUp(int robot, byte[] payload, int length) => inner.SendUp(robot, payload, length);

    public void SendDown(int robot, byte[] payload, int length) => inner.SendDown(robot, payload, length);

    public void Flush() => inner.Flush();

    private Delivery Noting(List<(int, byte[])> notes, Delivery deliver) => (robot, payload, length) =>
    {
        notes.Add((robot, payload[..length]));
        OnMessage?.Invoke(robot);
        deliver(robot, payload, length);
    };
}

/// <summary>Keeps a planner's replies.</summary>
internal sealed class Outbox : IDownlink
{
    public List<(string Robot, byte[] Payload)> Sent { get; } = [];

    public void Send(string robot, byte[] payload, int length) => Sent.Add((robot, payload[..length]));
}
