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
        public static int Choose(PortNavigator navigator, int missionId, MissionRules rules)
        {
            RobotMemory memory = navigator.Memory;
            Surroundings here = navigator.Here;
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
            if (navigator.CameBy != Ports.Parent)
            {
                bool expected = claimed && !TagRecord.IsRoot(tag, copy) && PortOfWayIn(navigator, tag, copy) == navigator.CameBy;
                return expected ? DepthNext(navigator, tag, copy, false, rules) : Contradiction;
            }

            // A node belongs to the edge by which it was first entered, whichever robot comes by that edge.
            bool loop = claimed && (TagRecord.IsRoot(tag, copy) || PortOfWayIn(navigator, tag, copy) != Ports.Parent);
            if (loop || ((rules & MissionRules.KnownDistance) != 0 && here.Distance != memory.Depth))
            {
                return BackOut(navigator, tag, copy);
            }

            if (memory.Depth > memory.MaxDepth)
            {
                return TooDeep;
            }

            if (memory.Depth < memory.AnchorDepth)
            {
                int next = navigator.BreadthFirst();
                bool open = next > Ports.Parent && next <= here.Degree
                    && (!navigator.OnGrid || ((navigator.WallsByPort >> (next - 1)) & 1) == 0);
                return claimed && open ? next : Contradiction;
            }

            if (!claimed)
            {
                copy = TagRecord.Claim(tag, here.Degree, missionId, false, navigator.Entry, navigator.WallsByPort | 1);
            }

            return DepthNext(navigator, tag, copy, !claimed, rules);
        }

        private static int DepthNext(PortNavigator navigator, byte[] tag, int copy, bool unsealed, MissionRules rules)
        {
            RobotMemory memory = navigator.Memory;
            int degree = navigator.Here.Degree;
            bool spread = (rules & MissionRules.Spread) != 0;
            int marks = copy + TagRecord.MarksOffset;
            int port = spread ? JunctionMarks.LeastUsed(tag, marks, degree) : JunctionMarks.NextDangling(tag, marks);

            // A robot that only passes through leaves the tag unwritten.
            if (unsealed || navigator.ReturnedByOwnPort || port != Ports.None)
            {
                copy = unsealed ? copy : TagRecord.Revise(tag, degree, copy);
                marks = copy + TagRecord.MarksOffset;
                if (navigator.ReturnedByOwnPort)
                {
                    JunctionMarks.Finish(tag, marks, navigator.CameBy);
                }

                port = spread ? JunctionMarks.Spread(tag, marks, degree) : JunctionMarks.Partition(tag, marks);
                Seal(navigator.Here, tag, copy);
            }

            if (port == Ports.None && memory.Depth == memory.AnchorDepth && !memory.HasReport)
            {
                memory.StoreReport(tag, marks + JunctionMarks.FinishedOffset, FinishedPorts.Size(degree));
            }

            return port == Ports.None ? Ports.Parent : port;
        }

        /// <summary>The edge is not in the tree. Closing this end too spares another robot the trip.</summary>
        private static int BackOut(PortNavigator navigator, byte[] tag, int copy)
        {
            RobotMemory memory = navigator.Memory;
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
                int port = PortOfWayIn(navigator, tag, copy);
                int next = TagRecord.Revise(tag, navigator.Here.Degree, copy);
                JunctionMarks.Finish(tag, next + TagRecord.MarksOffset, port);
                Seal(navigator.Here, tag, next);
            }

            return Ports.Parent;
        }

        private static int PortOfWayIn(PortNavigator navigator, byte[] tag, int copy) =>
            Ports.AtOffset(
                Ports.Turn(TagRecord.Entry(tag, copy) % navigator.Here.Degree, navigator.Entry, navigator.Here.Degree), navigator.OnGrid);

        private static void Seal(Surroundings here, byte[] tag, int copy)
        {
            TagRecord.Seal(tag, here.Degree, copy);
            here.ChangedCopy = copy;
        }
    }
}
