namespace Bfdn.Protocol
{
    /// <summary>The retained message that tells every robot at once whether the mission runs, is paused or has ended.</summary>
    public static class StateMessage
    {
        public const int Size = 6;

        private const int FirstByte = (Wire.Version << 4) | 12;

        public static int Write(byte[] to, int missionId, MissionPhase phase) =>
            Wire.Write8(to, Wire.Write32(to, Wire.Write8(to, 0, FirstByte), missionId), (int)phase);

        /// <summary>The phase, or <see cref="MissionPhase.None"/> where the bytes are not a state message.</summary>
        public static MissionPhase Read(byte[] from, int length, out int missionId)
        {
            bool whole = length == Size && from[0] == FirstByte && from[Size - 1] <= (int)MissionPhase.Incomplete;
            missionId = whole ? Wire.Read32(from, 1) : 0;
            return whole ? (MissionPhase)from[Size - 1] : MissionPhase.None;
        }
    }
}
