namespace Bfdn.Emulator.Transports;

/// <summary>Hands over one message of the robot with this index. The bytes are valid only during the call.</summary>
public delegate void Delivery(int robot, byte[] payload, int length);

/// <summary>Carries a lock-step mission's messages, losing none and keeping their order in each direction.</summary>
public interface ITransport
{
    void Attach(Delivery toPlanner, Delivery toRobot);

    void SendUp(int robot, byte[] payload, int length);

    void SendDown(int robot, byte[] payload, int length);

    /// <summary>Returns when all that was sent has been handed over, and so have the replies to it.</summary>
    void Flush();
}
