namespace Bfdn.Robot.Link
{
    /// <summary>One robot's MQTT session. Any member may throw.</summary>
    public interface ILink
    {
        bool IsOpen { get; }

        /// <summary>Connects, subscribes and announces the robot. It can block for half a minute.</summary>
        void Open(ReceiveQueue received);

        /// <summary>Releases whatever is left of the last session, if anything.</summary>
        void Close();

        /// <summary>Publishes on the robot's up topic, without blocking. The caller uses the buffer again.</summary>
        void Publish(byte[] buffer, int length);
    }
}
