namespace Bfdn.Hosting.Hil;

/// <summary>The exchange with one board on a desk.</summary>
public interface IBoardSession
{
    string Name { get; }

    /// <summary>The board has taken the emulator's offer, and waits for the mission.</summary>
    bool IsReady { get; }

    /// <summary>Takes whatever the board publishes, on the MQTT client's thread.</summary>
    void Hear(byte[] payload);
}
