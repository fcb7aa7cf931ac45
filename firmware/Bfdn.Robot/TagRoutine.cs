using Bfdn.Protocol;

namespace Bfdn.Robot
{
    /// <summary>BF and DN with no radio: the robot runs PARTITION itself, on the marks of the tag beneath it.</summary>
    internal static class TagRoutine
    {
        /// <summary>The tag contradicts the robot's memory.</summary>
        public const int Contradiction = -1;

        /// <summary>A new node lies beyond the robot's D.</summary>
        public const int TooDeep = -2;

        /// <summary>A new node has more ports than the robot's Δ.</summary>
        public const int TooWide = -3;

        /// <summary>Marks the root's tag, so that a robot that reaches the root round a loop backs out.</summary>
        public static void ClaimRoot(Surroundings here, int missionId)
        {
            byte[]? tag = here.Tag;
            if (tag != null && tag.Length >= TagRecord.Size(here.Degree)
                && TagRecord.Find(tag, here.Degree, missionId) == TagRecord.Unclaimed)
            {
                Seal(here, tag, TagRecord.Claim(tag, here.Degree, missionId, true, 0, 0));
            }
        }

        /// <summary>The port to take from a node other than the root, or one of this class's constants.</summary>
        public static int Choose(Walker walker, int missionId, MissionRules rules)
        {
            RobotMemory memory = walker.Memory;
            Surroundings here = walker.Here;
            byte[]? tag = here.Tag;
            if (here.Degree > memory.MaxDegree)
            {
                return TooWide;
            }

            if (tag == null || tag.Length < TagRecord.Size(here.Degree))
            {
                return Contradiction;
            }

            int copy = TagRecord.Find(tag, here.Degree, missionId);
            bool claimed = copy != TagRecord.Unclaimed;
            if (walker.CameBy != Ports.Parent)
            {
                bool expected = claimed && !TagRecord.IsRoot(tag, copy) && PortOfWayIn(walker, tag, copy) == walker.CameBy;
                return expected ? DepthNext(walker, tag, copy, false, rules) : Contradiction;
            }

            // A node belongs to the edge by which it was first entered, whichever robot comes by that edge.
            bool loop = claimed && (TagRecord.IsRoot(tag, copy) || PortOfWayIn(walker, tag, copy) != Ports.Parent);
            if (loop || ((rules & MissionRules.KnownDistance) != 0 && here.Distance != memory.Depth))
            {
                return BackOut(walker, tag, copy);
            }

            if (memory.Depth > memory.MaxDepth)
            {
                return TooDeep;
            }

            if (memory.Depth < memory.AnchorDepth)
            {
                int next = walker.BreadthFirst();
                bool open = next > Ports.Parent && next <= here.Degree && (!walker.OnGrid || ((walker.WallsByPort >> (next - 1)) & 1) == 0);
                return claimed && open ? next : Contradiction;
            }

            if (!claimed)
            {
                copy = TagRecord.Claim(tag, here.Degree, missionId, false, walker.Entry, walker.WallsByPort | 1);
            }

            return DepthNext(walker, tag, copy, !claimed, rules);
        }

        private static int DepthNext(Walker walker, byte[] tag, int copy, bool unsealed, MissionRules rules)
        {
            RobotMemory memory = walker.Memory;
            int degree = walker.Here.Degree;
            bool spread = (rules & MissionRules.Spread) != 0;
            int marks = copy + TagRecord.MarksOffset;
            int port = spread ? JunctionMarks.LeastUsed(tag, marks, degree) : JunctionMarks.NextDangling(tag, marks);

            // A robot that only passes through leaves the tag unwritten.
            if (unsealed || walker.ReturnedByOwnPort || port != Ports.None)
            {
                copy = unsealed ? copy : TagRecord.Revise(tag, degree, copy);
                marks = copy + TagRecord.MarksOffset;
                if (walker.ReturnedByOwnPort)
                {
                    JunctionMarks.Finish(tag, marks, walker.CameBy);
                }

                port = spread ? JunctionMarks.Spread(tag, marks, degree) : JunctionMarks.Partition(tag, marks);
                Seal(walker.Here, tag, copy);
            }

            if (port == Ports.None && memory.Depth == memory.AnchorDepth && !memory.HasReport)
            {
                memory.StoreReport(tag, marks + JunctionMarks.FinishedOffset, FinishedPorts.Size(degree));
            }

            return port == Ports.None ? Ports.Parent : port;
        }

        /// <summary>The edge is not in the tree. Closing this end too spares another robot the trip.</summary>
        private static int BackOut(Walker walker, byte[] tag, int copy)
        {
            RobotMemory memory = walker.Memory;
            if (memory.Depth < memory.AnchorDepth)
            {
                return Contradiction;
            }

            if (memory.Depth == memory.AnchorDepth)
            {
                // The anchor was a false child, so it has no children.
                memory.StoreReport(tag, 0, 0);
            }

            if (copy != TagRecord.Unclaimed && !TagRecord.IsRoot(tag, copy))
            {
                int port = PortOfWayIn(walker, tag, copy);
                int next = TagRecord.Revise(tag, walker.Here.Degree, copy);
                JunctionMarks.Finish(tag, next + TagRecord.MarksOffset, port);
                Seal(walker.Here, tag, next);
            }

            return Ports.Parent;
        }

        private static int PortOfWayIn(Walker walker, byte[] tag, int copy) =>
            Ports.AtOffset(Ports.Turn(TagRecord.Entry(tag, copy) % walker.Here.Degree, walker.Entry, walker.Here.Degree), walker.OnGrid);

        private static void Seal(Surroundings here, byte[] tag, int copy)
        {
            TagRecord.Seal(tag, here.Degree, copy);
            here.ChangedCopy = copy;
        }
    }
}
