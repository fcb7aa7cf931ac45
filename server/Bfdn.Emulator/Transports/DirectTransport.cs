namespace Bfdn.Emulator.Transports;

/// <summary>Hands the encoded bytes over at once, inside the process.</summary>
public sealed class DirectTransport : ITransport
{
    private Delivery? _toPlanner;
    private Delivery? _toRobot;

    public void Attach(Delivery toPlanner, Delivery toRobot)
    {
        _toPlanner = toPlanner;
        _toRobot = toRobot;
    }

    public void SendUp(int robot, byte[] payload, int length) => _toPlanner!(robot, payload, length);

    public void SendDown(int robot, byte[] payload, int length) => _toRobot!(robot, payload, length);

    public void Flush()
    {
    }
}
