namespace Bfdn.Emulator.OnFloor;

/// <summary>The way to a board on a desk that runs the control loop of a floor's robot.</summary>
public interface IDeskBoard
{
    string Name { get; }

    /// <summary>Why the last exchange failed, as the rest of a sentence about the board.</summary>
    string? Failure { get; }

    /// <summary>Numbers a step message, delivers it once, and waits for the answer. Null if none comes.</summary>
    byte[]? Exchange(byte[] message);
}
