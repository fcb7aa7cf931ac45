namespace Bfdn.Planner.Sessions;

/// <summary>Where the planner's replies go. The bytes are valid only during the call.</summary>
public interface IDownlink
{
    void Send(string robot, byte[] payload, int length);
}
