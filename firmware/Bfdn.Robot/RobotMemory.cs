using System;
using Bfdn.Protocol;

namespace Bfdn.Robot
{
    /// <summary>
    /// The paper's Δ + D·⌈log₂ Δ⌉ bits. The first Δ are the finished ports of the anchor. The rest is one stack of
    /// ports: first the way to the anchor and then, as DN pushes and pops, the way from the root.
    /// </summary>
    public sealed class RobotMemory
    {
        private readonly byte[] _register;

        /// <summary>Cursor: the port beyond a full stack, so that a robot can look into a node and back out again.</summary>
        private int _probe;

        internal RobotMemory(int maxDegree, int maxDepth)
        {
            if (maxDegree < 0 || maxDegree > Ports.MaxDegree)
            {
                throw new ArgumentOutOfRangeException(nameof(maxDegree));
            }

            if (maxDepth < 0 || maxDepth > Ports.MaxDepth)
            {
                throw new ArgumentOutOfRangeException(nameof(maxDepth));
            }

            MaxDegree = maxDegree;
            MaxDepth = maxDepth;
            PortBits = Ports.Bits(maxDegree);
            _register = new byte[(BitCount + 7) >> 3];
        }

        /// <summary>Capacity: Δ.</summary>
        public int MaxDegree { get; }

        /// <summary>Capacity: D.</summary>
        public int MaxDepth { get; }

        /// <summary>Capacity: ⌈log₂ Δ⌉.</summary>
        public int PortBits { get; }

        public int BitCount => MaxDegree + (MaxDepth * PortBits);

        /// <summary>Cursor: how many ports of the stack are behind the robot.</summary>
        public int Depth { get; private set; }

        /// <summary>
        /// Cursor: the anchor's depth, and on the way home the least depth since. Above it the robot follows its stack
        /// (BF). The ports below it are the ones that this robot claimed.
        /// </summary>
        public int AnchorDepth { get; private set; }

        /// <summary>Cursor: the finished ports have been stored since the last order.</summary>
        public bool HasReport { get; private set; }

        internal byte[] Register => _register;

        public bool Bit(int index) => (_register[index >> 3] & (1 << (index & 7))) != 0;

        /// <summary>The port that leads from one depth to the next.</summary>
        public int PortAt(int depth) => depth == MaxDepth ? _probe : PackedPorts.Get(_register, MaxDegree, PortBits, depth);

        internal void Clear()
        {
            Depth = 0;
            AnchorDepth = 0;
            HasReport = false;
        }

        /// <summary>Whether an order leaves a stack that fits and has no gap.</summary>
        internal bool Fits(Reply order) => order.Keep <= Depth && order.Keep + order.StackCount <= MaxDepth + 1;

        internal void Load(Reply order, byte[] stack)
        {
            LoadAhead(order, stack);
            Depth = order.Depth;
            HasReport = false;
        }

        /// <summary>Takes an order's ports, and stays where it is.</summary>
        internal void LoadAhead(Reply order, byte[] stack)
        {
            for (int i = 0; i < order.StackCount; i++)
            {
                SetPort(order.Keep + i, PackedPorts.Get(stack, order.StackOffset << 3, PortBits, i));
            }

            AnchorDepth = order.Keep + order.StackCount;
        }

        /// <summary>Forgets the rest of the way to the anchor.</summary>
        internal void DropRoute()
        {
            if (AnchorDepth > Depth)
            {
                AnchorDepth = Depth;
            }
        }

        internal void Push(int port)
        {
            SetPort(Depth, port);
            Depth++;
        }

        internal int Pop()
        {
            Depth--;
            DropRoute();
            return PortAt(Depth);
        }

        /// <summary>Takes back a push, and keeps the way to the anchor.</summary>
        internal int Unpush() => PortAt(--Depth);

        /// <summary>Stores <see cref="FinishedPorts"/> of the given length in bytes.</summary>
        internal void StoreReport(byte[] finished, int at, int length)
        {
            for (int i = 0; i < FinishedPorts.Size(MaxDegree); i++)
            {
                // The last byte is shared with the bottom of the stack.
                int ports = MaxDegree - (i << 3);
                int mask = ports < 8 ? (1 << ports) - 1 : 0xFF;
                int bits = i < length ? finished[at + i] : 0xFF;
                _register[i] = (byte)((_register[i] & ~mask) | (bits & mask));
            }

            HasReport = true;
        }

        internal void DropReport() => HasReport = false;

        private void SetPort(int depth, int port)
        {
            if (depth == MaxDepth)
            {
                _probe = port;
            }
            else
            {
                PackedPorts.Set(_register, MaxDegree, PortBits, depth, port);
            }
        }
    }
}
