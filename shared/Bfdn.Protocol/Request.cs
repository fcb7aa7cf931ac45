namespace Bfdn.Protocol
{
    /// <summary>A message from a robot. One object is filled again for each message, so a visit allocates nothing.</summary>
    public sealed class Request
    {
        private const int JoinSize = Wire.HeaderSize + 11;
        private const int KnownTraits = 31;
        private const int StalledBit = 1;
        private const int GraphBit = 2;
        private const int DistanceBit = 4;
        private const int ReportBit = 8;
        private const int OverflowShift = 4;
        private const int BlockedBit = 64;
        private const int RouteBit = 128;

        // These three share a byte with the walls.
        private const int ReadTwiceBit = 16;
        private const int RunsOnBit = 32;
        private const int DoubtsCountBit = 64;

        private const int LongestFirmware = 24;
        private const int LongestStopReason = 80;
        private const int LongestJoin = JoinSize + Fields.FeaturesSize + 2 + LongestFirmware + 2 + LongestStopReason;

        public RequestKind Kind { get; set; }

        /// <summary>Drawn anew each time the robot starts.</summary>
        public int BootId { get; set; }

        /// <summary>One more than the last request's, modulo 65,536. A repeat keeps its number.</summary>
        public int Number { get; set; }

        /// <summary>Join: the ticket from the last challenge.</summary>
        public int Ticket { get; set; }

        /// <summary>Join.</summary>
        public RobotTraits Traits { get; set; }

        /// <summary>Join: the robot's Δ.</summary>
        public int MaxDegree { get; set; }

        /// <summary>Join: the robot's D.</summary>
        public int MaxDepth { get; set; }

        /// <summary>Join: what the robot offers.</summary>
        public RobotFeatures Features { get; set; }

        /// <summary>Join: the version of the robot's firmware, or null. At most 24 characters travel.</summary>
        public string? Firmware { get; set; }

        /// <summary>Join, unplaced: why the robot stopped, or null. At most 80 characters travel.</summary>
        public string? StopReason { get; set; }

        /// <summary>Visit: the move met a wall, and the robot stands and faces as it did before.</summary>
        public bool Blocked { get; set; }

        /// <summary>Visit: the robot cannot move now. A repeat may change this.</summary>
        public bool Stalled { get; set; }

        /// <summary>Visit, on a grid: the walls were read twice alike.</summary>
        public bool ReadTwice { get; set; }

        /// <summary>Visit, on a grid: the robot is using its <see cref="RunOn"/>. A repeat may clear this.</summary>
        public bool RunsOn { get; set; }

        /// <summary>Visit, on a grid: the straight run just ended may be a cell longer or shorter than the robot counted.</summary>
        public bool DoubtsCount { get; set; }

        /// <summary>Ping, and the visit that ends a route: how many moves of the route were granted to the robot. Otherwise 0.</summary>
        public int Granted { get; set; }

        /// <summary>With <see cref="Granted"/>: how many of them it has made.</summary>
        public int Made { get; set; }

        /// <summary>Visit: why the robot gave up its last trip among tags.</summary>
        public Overflow Overflow { get; set; }

        /// <summary>Visit: the node is a grid cell, described by <see cref="Walls"/> alone.</summary>
        public bool OnGrid { get; set; }

        /// <summary>Visit: bit p − 1 is set where port p is a wall.</summary>
        public int Walls { get; set; }

        /// <summary>Visit: the node's number of ports.</summary>
        public int Degree { get; set; }

        /// <summary>Visit, off a grid: the node's own number, from 0, for the side that the robot came in by.</summary>
        public int Entry { get; set; }

        /// <summary>Visit, off a grid.</summary>
        public int JunctionId { get; set; }

        /// <summary>Visit: the distance from the root, or −1 where the robot cannot tell.</summary>
        public int Distance { get; set; } = -1;

        /// <summary>Visit: the bytes that hold the anchor's <see cref="FinishedPorts"/>, or null with no report.</summary>
        public byte[]? Report { get; set; }

        public int ReportOffset { get; set; }

        /// <summary>How many ports <see cref="Report"/> has bits for.</summary>
        public int ReportPorts { get; set; }

        /// <summary>The longest request of a robot with this Δ.</summary>
        public static int MaxSize(int maxDegree)
        {
            int visit = Wire.HeaderSize + 13 + FinishedPorts.Size(maxDegree);
            return visit > LongestJoin ? visit : LongestJoin;
        }

        /// <summary>Writes the message and returns its length.</summary>
        public int Write(byte[] to)
        {
            int at = Wire.WriteHeader(to, (int)Kind, BootId, Number);
            if (Kind == RequestKind.Join)
            {
                at = Wire.Write8(to, Wire.Write32(to, at, Ticket), (int)Traits);
                at = Wire.Write32(to, Wire.Write16(to, at, MaxDegree), MaxDepth);
                at = Fields.WriteFeatures(to, at, Features);
                at = Fields.WriteText(to, at, Fields.Firmware, Firmware, LongestFirmware);
                return Fields.WriteText(to, at, Fields.StopReason, StopReason, LongestStopReason);
            }

            return Kind == RequestKind.Visit ? WriteVisit(to, at) : WriteProgress(to, at);
        }

        /// <summary>Returns false for a malformed message. <see cref="Report"/> then points into <paramref name="from"/>.</summary>
        public bool Read(byte[] from, int length)
        {
            if (!Wire.HasHeader(from, length))
            {
                return false;
            }

            Kind = (RequestKind)(from[0] & 15);
            BootId = Wire.Read32(from, 1);
            Number = Wire.Read16(from, 5);
            Granted = Made = 0;
            if (Kind == RequestKind.Visit)
            {
                return length > Wire.HeaderSize && ReadVisit(from, length);
            }

            return Kind == RequestKind.Join
                ? length >= JoinSize && ReadJoin(from, length)
                : Kind == RequestKind.Ping
                    && (length == Wire.HeaderSize || (length == Wire.HeaderSize + 2 && ReadProgress(from, length - 2)));
        }

        private int WriteProgress(byte[] to, int at) => Granted == 0 ? at : Wire.Write8(to, Wire.Write8(to, at, Made), Granted);

        private bool ReadProgress(byte[] from, int at)
        {
            Made = from[at];
            Granted = from[at + 1];
            return Granted > 0 && Made <= Granted;
        }

        private bool ReadJoin(byte[] from, int length)
        {
            Ticket = Wire.Read32(from, Wire.HeaderSize);

            // Traits that a later robot may add are ignored.
            Traits = (RobotTraits)(from[Wire.HeaderSize + 4] & KnownTraits);
            MaxDegree = Wire.Read16(from, Wire.HeaderSize + 5);
            MaxDepth = Wire.Read32(from, Wire.HeaderSize + 7);
            Features = Fields.ReadFeatures(from, JoinSize, length);
            Firmware = Fields.ReadText(from, JoinSize, length, Fields.Firmware, LongestFirmware);
            StopReason = Fields.ReadText(from, JoinSize, length, Fields.StopReason, LongestStopReason);
            return MaxDepth >= 0 && MaxDepth <= Ports.MaxDepth;
        }

        private int WriteVisit(byte[] to, int at)
        {
            int flags = (Stalled ? StalledBit : 0) | (OnGrid ? 0 : GraphBit) | (Distance >= 0 ? DistanceBit : 0)
                | (Report != null ? ReportBit : 0) | ((int)Overflow << OverflowShift) | (Blocked ? BlockedBit : 0);
            at = Granted == 0 ? Wire.Write8(to, at, flags) : WriteProgress(to, Wire.Write8(to, at, flags | RouteBit));
            at = OnGrid
                ? Wire.Write8(to, at, Walls | (ReadTwice ? ReadTwiceBit : 0) | (RunsOn ? RunsOnBit : 0) | (DoubtsCount ? DoubtsCountBit : 0))
                : Wire.Write32(to, Wire.Write16(to, Wire.Write16(to, at, Degree), Entry), JunctionId);
            if (Distance >= 0)
            {
                at = Wire.Write32(to, at, Distance);
            }

            return Report == null ? at : at + FinishedPorts.Pack(Report, ReportOffset, ReportPorts, to, at);
        }

        private bool ReadVisit(byte[] from, int length)
        {
            Blocked = (from[Wire.HeaderSize] & BlockedBit) != 0;
            int flags = from[Wire.HeaderSize] & ~(BlockedBit | RouteBit);
            int at = Wire.HeaderSize + 1;
            if ((from[Wire.HeaderSize] & RouteBit) != 0)
            {
                at += 2;
                if (length < at || !ReadProgress(from, at - 2))
                {
                    return false;
                }
            }

            bool hasDistance = (flags & DistanceBit) != 0;
            Stalled = (flags & StalledBit) != 0;
            OnGrid = (flags & GraphBit) == 0;
            Overflow = (Overflow)(flags >> OverflowShift);
            int end = at + (OnGrid ? 1 : 8) + (hasDistance ? 4 : 0);
            if (length < end || flags >> OverflowShift > (int)Overflow.TooWide)
            {
                return false;
            }

            int cell = OnGrid ? from[at] : 0;
            Walls = cell & ~(ReadTwiceBit | RunsOnBit | DoubtsCountBit);
            ReadTwice = (cell & ReadTwiceBit) != 0;
            RunsOn = (cell & RunsOnBit) != 0;
            DoubtsCount = (cell & DoubtsCountBit) != 0;
            Degree = OnGrid ? Ports.GridDegree : Wire.Read16(from, at);
            Entry = OnGrid ? 0 : Wire.Read16(from, at + 2);
            JunctionId = OnGrid ? 0 : Wire.Read32(from, at + 4);
            Distance = hasDistance ? Wire.Read32(from, end - 4) : -1;
            Report = (flags & ReportBit) != 0 ? from : null;
            ReportOffset = end;
            ReportPorts = (length - end) << 3;
            return Walls <= 15 && (Entry < Degree || Entry == 0) && JunctionId >= 0 && (Distance >= 0 || !hasDistance)
                && (Report != null || length == end);
        }
    }
}
