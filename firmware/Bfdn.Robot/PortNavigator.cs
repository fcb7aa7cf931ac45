using Bfdn.Protocol;

namespace Bfdn.Robot
{
    /// <summary>Turns ports into moves of the body, and keeps the stack in step with them.</summary>
    internal sealed class PortNavigator
    {
        public PortNavigator(RobotMemory memory, Surroundings here, bool onGrid)
        {
            Memory = memory;
            Here = here;
            OnGrid = onGrid;
            Reset();
        }

        public RobotMemory Memory { get; }

        public Surroundings Here { get; }

        public bool OnGrid { get; }

        /// <summary>Cursor: the port of this node that the robot came in by. After a climb it is the popped port.</summary>
        public int CameBy { get; private set; }

        /// <summary>Cursor: the robot has just climbed out of a port that it claimed itself.</summary>
        public bool ReturnedByOwnPort { get; private set; }

        /// <summary>Cursor: the move in hand, in sides clockwise from the way in.</summary>
        public int Turn { get; private set; }

        /// <summary>Cursor: on a grid, the <see cref="Compass"/> side behind the robot.</summary>
        public int SideBehind { get; private set; }

        /// <summary>The node's own name for the way in, the same for every robot that comes by that edge.</summary>
        public int Entry => OnGrid ? SideBehind : Here.Entry;

        /// <summary>The walls with port 1 as bit 0, whichever way the robot faces.</summary>
        public int WallsByPort => OnGrid ? Ports.SwapWallOrder(Compass.Rotate(Here.Walls, 4 - Ports.Offset(CameBy, true))) : 0;

        /// <summary>At the root, facing north.</summary>
        public void Reset()
        {
            Memory.Clear();
            CameBy = 1;
            SideBehind = Compass.South;
            ReturnedByOwnPort = false;
        }

        /// <summary>BF: the next port on the way to the anchor, or <see cref="Ports.None"/> once it has been reached.</summary>
        public int BreadthFirst() => Memory.Depth < Memory.AnchorDepth ? Memory.PortAt(Memory.Depth) : Ports.None;

        /// <summary>The paper's SELECT.</summary>
        public void Select(int port)
        {
            Turn = Ports.Turn(Ports.Offset(CameBy, OnGrid), Ports.Offset(port, OnGrid), Here.Degree);
            SideBehind = Compass.Opposite((SideBehind + Turn) & 3);
            bool climbs = port == Ports.Parent && Memory.Depth > 0;
            ReturnedByOwnPort = climbs && Memory.Depth > Memory.AnchorDepth;
            if (climbs)
            {
                CameBy = Memory.Pop();
            }
            else
            {
                Memory.Push(port);
                CameBy = Ports.Parent;
            }
        }

        /// <summary>On a grid, takes back the last <see cref="Select"/>, for a move that met a wall.</summary>
        public void Undo()
        {
            int port = Ports.Parent;
            if (CameBy == Ports.Parent && Memory.Depth > 0)
            {
                port = Memory.Unpush();
            }
            else
            {
                Memory.Push(CameBy);
            }

            CameBy = Ports.AtOffset((Ports.Offset(port, true) - Turn) & 3, true);
            SideBehind = (Compass.Opposite(SideBehind) - Turn) & 3;
        }

        /// <summary>Carries out a Go reply. Returns false, with nothing changed, for one that cannot be carried out.</summary>
        public bool Obey(Reply go)
        {
            byte[]? stack = go.Stack;
            if (stack != null && (!Memory.Fits(go) || go.CameBy > Here.Degree))
            {
                return false;
            }

            int depth = stack == null ? Memory.Depth : go.Depth;
            int port = go.Port != Ports.None ? go.Port : stack == null ? BreadthFirst() : FirstPort(go, stack);
            bool climbs = port == Ports.Parent && depth > 0;
            if (port == Ports.None || port > Here.Degree || (!climbs && (depth > Memory.MaxDepth || port > Memory.MaxDegree)))
            {
                return false;
            }

            if (stack != null)
            {
                Memory.Load(go, stack);
                CameBy = go.CameBy == Ports.None ? CameBy : go.CameBy;
            }

            if (depth == 0)
            {
                Memory.DropReport();
            }

            if (go.Finished != null)
            {
                Memory.StoreReport(go.Finished, go.FinishedOffset, go.FinishedLength);
            }

            if (go.Port != Ports.None)
            {
                Memory.DropRoute();
            }

            Select(port);
            return true;
        }

        private int FirstPort(Reply order, byte[] stack)
        {
            if (order.Depth < order.Keep)
            {
                return Memory.PortAt(order.Depth);
            }

            return order.Depth < order.Keep + order.StackCount
                ? PackedPorts.Get(stack, order.StackOffset << 3, Memory.PortBits, order.Depth - order.Keep)
                : Ports.None;
        }
    }
}
