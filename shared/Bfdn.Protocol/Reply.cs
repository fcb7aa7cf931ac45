using System;

namespace Bfdn.Protocol
{
    /// <summary>The planner's answer to one request. One object is filled again for each message.</summary>
    public sealed class Reply
    {
        public const int LongestArgument = 200;

        /// <summary>The most moves in one route.</summary>
        public const int LongestRoute = 255;

        /// <summary>The most moves of a route that may be granted and not yet made.</summary>
        public const int LongestAuthority = 6;

        /// <summary>The bits that one move takes in <see cref="RouteGaps"/>.</summary>
        public const int GapBits = 5;

        private const int OrderBit = 1;
        private const int FinishedBit = 2;
        private const int RunOnShift = 2;
        private const int GapsBit = 16;
        private const int RouteBit = 32;
        private const int RouteSize = 5;
        private const int GoSize = Wire.HeaderSize + 3;
        private const int OrderSize = 14;

        public ReplyKind Kind { get; set; }

        /// <summary>Copied from the request.</summary>
        public int BootId { get; set; }

        /// <summary>Copied from the request.</summary>
        public int Number { get; set; }

        /// <summary>Challenge.</summary>
        public int Ticket { get; set; }

        /// <summary>Challenge: the operator has put this robot at the root, facing north.</summary>
        public bool CarriedBack { get; set; }

        /// <summary>Welcome.</summary>
        public int MissionId { get; set; }

        /// <summary>Welcome.</summary>
        public MissionRules Rules { get; set; }

        /// <summary>Welcome: those of the robot's features that the planner knows too.</summary>
        public RobotFeatures Features { get; set; }

        /// <summary>Command.</summary>
        public RobotCommand Command { get; set; }

        /// <summary>Command: its text, or null. At most <see cref="LongestArgument"/> characters travel.</summary>
        public string? Argument { get; set; }

        /// <summary>Hold.</summary>
        public HoldReason Reason { get; set; }

        /// <summary>Go: the port to take, or <see cref="Ports.None"/> for the next one on the robot's stack.</summary>
        public int Port { get; set; }

        /// <summary>Go: only for a robot with <see cref="RobotFeatures.DriveOn"/>.</summary>
        public RunOn RunOn { get; set; }

        /// <summary>Go: only for a robot with <see cref="RobotFeatures.KnownGaps"/>.</summary>
        public KnownGaps Gaps { get; set; }

        /// <summary>
        /// Go: if not 0, the order is a route from where the robot last visited, and so many of its moves are granted.
        /// <see cref="Keep"/> of them are known to be made, and <see cref="RunOn"/> is for the last.
        /// </summary>
        public int Granted { get; set; }

        /// <summary>Route: the <see cref="KnownGaps"/> of each granted move that is not known to be made, the first lowest.</summary>
        public int RouteGaps { get; set; }

        /// <summary>Go: the bytes that hold an order's <see cref="PackedPorts"/>, or null with no order.</summary>
        public byte[]? Stack { get; set; }

        public int StackOffset { get; set; }

        /// <summary>Order: how many ports <see cref="Stack"/> holds.</summary>
        public int StackCount { get; set; }

        /// <summary>Order: how many ports of its old stack the robot keeps beneath the new ones.</summary>
        public int Keep { get; set; }

        /// <summary>Order: how many ports of the new stack are already behind the robot.</summary>
        public int Depth { get; set; }

        /// <summary>Order: the port by which the robot came into this node, or <see cref="Ports.None"/> for no change.</summary>
        public int CameBy { get; set; }

        /// <summary>Go: the bytes that hold the <see cref="FinishedPorts"/> to carry to the root, or null with none.</summary>
        public byte[]? Finished { get; set; }

        public int FinishedOffset { get; set; }

        /// <summary>In bytes.</summary>
        public int FinishedLength { get; set; }

        /// <summary>The longest reply to a robot with these capacities.</summary>
        public static int MaxSize(int maxDegree, int maxDepth) =>
            GoSize + 1 + RouteSize + OrderSize + PackedPorts.Size(maxDepth + 1, Ports.Bits(maxDegree)) + FinishedPorts.Size(maxDegree);

        /// <summary>Writes the message for a robot whose ports take <paramref name="portBits"/>, and returns its length.</summary>
        public int Write(byte[] to, int portBits)
        {
            int at = Wire.WriteHeader(to, (int)Kind, BootId, Number);
            switch (Kind)
            {
                case ReplyKind.Challenge:
                    return Wire.Write8(to, Wire.Write32(to, at, Ticket), CarriedBack ? 1 : 0);
                case ReplyKind.Welcome:
                    return Fields.WriteFeatures(to, Wire.Write8(to, Wire.Write32(to, at, MissionId), (int)Rules), Features);
                case ReplyKind.Hold:
                    return Wire.Write8(to, at, (int)Reason);
                case ReplyKind.Command:
                    return Fields.WriteText(to, Wire.Write8(to, at, (int)Command), Fields.Argument, Argument, LongestArgument);
                case ReplyKind.Look:
                    return at;
                case ReplyKind.NotUnderstood:
                    return Wire.Write8(to, at, Wire.Version);
                default:
                    return WriteGo(to, at, portBits);
            }
        }

        /// <summary>Returns false for a malformed message. The byte fields then point into <paramref name="from"/>.</summary>
        public bool Read(byte[] from, int length, int portBits)
        {
            if (!Wire.HasHeader(from, length))
            {
                return false;
            }

            Kind = (ReplyKind)(from[0] & 15);
            BootId = Wire.Read32(from, 1);
            Number = Wire.Read16(from, 5);
            switch (Kind)
            {
                case ReplyKind.Go:
                    return length >= GoSize && ReadGo(from, length, portBits);
                case ReplyKind.Challenge when length == Wire.HeaderSize + 5:
                    Ticket = Wire.Read32(from, Wire.HeaderSize);
                    CarriedBack = from[Wire.HeaderSize + 4] == 1;
                    return from[Wire.HeaderSize + 4] <= 1;
                case ReplyKind.Welcome when length >= Wire.HeaderSize + 5:
                    // A robot must not join under a rule that it does not know.
                    MissionId = Wire.Read32(from, Wire.HeaderSize);
                    Rules = (MissionRules)from[Wire.HeaderSize + 4];
                    Features = Fields.ReadFeatures(from, Wire.HeaderSize + 5, length);
                    return from[Wire.HeaderSize + 4] <= 15;
                case ReplyKind.Hold when length == Wire.HeaderSize + 1:
                    Reason = (HoldReason)from[Wire.HeaderSize];
                    return Reason != HoldReason.None;
                case ReplyKind.Command when length > Wire.HeaderSize:
                    Command = (RobotCommand)from[Wire.HeaderSize];
                    Argument = Fields.ReadText(from, Wire.HeaderSize + 1, length, Fields.Argument, LongestArgument);
                    return true;
                case ReplyKind.Look:
                case ReplyKind.NotUnderstood:
                    return true;
                default:
                    return false;
            }
        }

        private int WriteGo(byte[] to, int at, int portBits)
        {
            int flags = (Stack != null ? OrderBit : 0) | (Finished != null ? FinishedBit : 0) | ((int)RunOn << RunOnShift)
                | (Gaps != KnownGaps.None ? GapsBit : 0) | (Granted > 0 ? RouteBit : 0);
            at = Wire.Write16(to, Wire.Write8(to, at, flags), Port);
            if (Gaps != KnownGaps.None)
            {
                at = Wire.Write8(to, at, (int)Gaps);
            }

            if (Granted > 0)
            {
                at = Wire.Write32(to, Wire.Write8(to, at, Granted), RouteGaps);
            }

            if (Stack != null)
            {
                at = Wire.Write32(to, Wire.Write32(to, at, Keep), Depth);
                at = Wire.Write32(to, Wire.Write16(to, at, CameBy), StackCount);
                Array.Copy(Stack, StackOffset, to, at, PackedPorts.Size(StackCount, portBits));
                at += PackedPorts.Size(StackCount, portBits);
            }

            if (Finished != null)
            {
                Array.Copy(Finished, FinishedOffset, to, at, FinishedLength);
                at += FinishedLength;
            }

            return at;
        }

        private bool ReadGo(byte[] from, int length, int portBits)
        {
            int flags = from[Wire.HeaderSize] & ~(GapsBit | RouteBit);
            int at = (from[Wire.HeaderSize] & GapsBit) == 0 ? GoSize : GoSize + 1;
            Gaps = at > GoSize && length >= at ? (KnownGaps)from[GoSize] : KnownGaps.None;
            Port = Wire.Read16(from, Wire.HeaderSize + 1);
            Stack = (flags & OrderBit) != 0 ? from : null;
            Granted = 0;
            if ((from[Wire.HeaderSize] & RouteBit) != 0)
            {
                if (length < at + RouteSize || Stack == null || from[at] == 0)
                {
                    return false;
                }

                Granted = from[at];
                RouteGaps = Wire.Read32(from, at + 1);
                at += RouteSize;
            }

            if (Stack != null)
            {
                if (length < at + OrderSize)
                {
                    return false;
                }

                Keep = Wire.Read32(from, at);
                Depth = Wire.Read32(from, at + 4);
                CameBy = Wire.Read16(from, at + 8);
                StackCount = Wire.Read32(from, at + 10);
                if (!IsDepth(Keep) || !IsDepth(StackCount) || !IsDepth(Depth) || Depth > Keep + StackCount
                    || (Granted > 0 && (Granted <= Keep || Granted > Keep + StackCount || Granted > Keep + LongestAuthority)))
                {
                    return false;
                }

                StackOffset = at + OrderSize;
                at = StackOffset + PackedPorts.Size(StackCount, portBits);
            }

            Finished = (flags & FinishedBit) != 0 ? from : null;
            FinishedOffset = at;
            FinishedLength = length - at;
            RunOn = (RunOn)(flags >> RunOnShift);
            return RunOn <= RunOn.Straight && (Finished != null ? length >= at : length == at);
        }

        private static bool IsDepth(int value) => value >= 0 && value <= Ports.MaxDepth;
    }
}
