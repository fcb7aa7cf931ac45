namespace Bfdn.Protocol
{
    /// <summary>
    /// PARTITION and the few bits it keeps at a node: a 16-bit cursor, above which every port has been handed out, and
    /// then the <see cref="FinishedPorts"/>. The same bytes live on a tag or in the junction service.
    /// </summary>
    public static class JunctionMarks
    {
        /// <summary>Where the finished ports start.</summary>
        public const int FinishedOffset = 2;

        public static int Size(int degree) => FinishedOffset + FinishedPorts.Size(degree);

        /// <summary>Starts a node's marks. Bit p − 1 of <paramref name="absent"/> says that port p is a wall or the parent.</summary>
        public static void Reset(byte[] marks, int at, int degree, int absent)
        {
            Wire.Write16(marks, at, degree);
            for (int i = 0; i < FinishedPorts.Size(degree); i++)
            {
                int ports = degree - (i << 3);
                marks[at + FinishedOffset + i] = (byte)((i == 0 ? absent : 0) | (ports < 8 ? 0xFF << ports : 0));
            }
        }

        public static bool IsFinished(byte[] marks, int at, int port) =>
            (marks[at + FinishedOffset + ((port - 1) >> 3)] & (1 << ((port - 1) & 7))) != 0;

        public static void Finish(byte[] marks, int at, int port)
        {
            int index = at + FinishedOffset + ((port - 1) >> 3);
            marks[index] = (byte)(marks[index] | (1 << ((port - 1) & 7)));
        }

        /// <summary>The port that PARTITION would hand out next, or <see cref="Ports.None"/>.</summary>
        public static int NextDangling(byte[] marks, int at) => HighestUnfinished(marks, at, Wire.Read16(marks, at));

        /// <summary>
        /// The paper's PARTITION: hands out each port once, highest first. After the last it returns
        /// <see cref="Ports.None"/>, which away from the root sends the robot to the parent.
        /// </summary>
        public static int Partition(byte[] marks, int at) => HandOut(marks, at, NextDangling(marks, at));

        /// <summary>The port that <see cref="Spread"/> would hand out next, or <see cref="Ports.None"/>.</summary>
        public static int LeastUsed(byte[] marks, int at, int degree)
        {
            int port = NextDangling(marks, at);
            return port != Ports.None ? port : HighestUnfinished(marks, at, degree);
        }

        /// <summary>
        /// CTE's rule: hands out the least-used unfinished port. A robot leaves a branch only when it is finished, so
        /// taking the unfinished ports in turn keeps their loads within one of each other, with no counters.
        /// </summary>
        public static int Spread(byte[] marks, int at, int degree) => HandOut(marks, at, LeastUsed(marks, at, degree));

        private static int HandOut(byte[] marks, int at, int port)
        {
            Wire.Write16(marks, at, port == Ports.None ? 0 : port - 1);
            return port;
        }

        private static int HighestUnfinished(byte[] marks, int at, int port)
        {
            while (port > 0 && IsFinished(marks, at, port))
            {
                bool wholeByte = marks[at + FinishedOffset + ((port - 1) >> 3)] == 0xFF;
                port = wholeByte ? (port - 1) & ~7 : port - 1;
            }

            return port;
        }
    }
}
