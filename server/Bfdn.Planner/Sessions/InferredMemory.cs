using Bfdn.Protocol;

namespace Bfdn.Planner.Sessions;

/// <summary>
/// What a robot's memory holds, worked out from the moves that it was granted by the rules of docs/protocol.md. It tells
/// the planner which side the robot takes for port 1. Among tags it is the memory with which the robot left the root.
/// </summary>
public sealed class InferredMemory
{
    private ushort[] _stack = [];

    /// <summary>The port by which the robot comes into its node, or <see cref="Ports.None"/> before it leaves the root.</summary>
    private int _cameBy;

    /// <summary>How many ports of the stack are behind the robot, once it has made its move.</summary>
    public int Depth { get; private set; }

    /// <summary>How far the robot follows its stack.</summary>
    public int AnchorDepth { get; private set; }

    /// <summary>The finished ports that it was given to carry to the root.</summary>
    public byte[]? Report { get; private set; }

    /// <summary>The port that leads from one depth to the next.</summary>
    public int PortAt(int depth) => _stack[depth];

    /// <summary>The robot is at the root with an empty stack.</summary>
    internal void Clear()
    {
        Depth = AnchorDepth = 0;
        _cameBy = Ports.None;
        Report = null;
    }

    /// <summary>On a grid, the compass side that the robot takes for port 1 in a cell that it enters by this side.</summary>
    internal int SideOfPortOne(int wayIn) => _cameBy == Ports.None ? Compass.South : (wayIn - Ports.Offset(_cameBy, onGrid: true)) & 3;

    /// <summary>Does to this memory what a Go does to the robot's.</summary>
    internal void Follow(Reply go, int portBits)
    {
        if (go.Stack is not null)
        {
            Depth = go.Depth;
            AnchorDepth = go.Keep + go.StackCount;
            ArrayGrowth.Ensure(ref _stack, AnchorDepth);
            for (int i = 0; i < go.StackCount; i++)
            {
                _stack[go.Keep + i] = (ushort)PackedPorts.Get(go.Stack, go.StackOffset * 8, portBits, i);
            }
        }

        if (go.Finished is not null || go.Stack is not null || Depth == 0)
        {
            Report = go.Finished?[go.FinishedOffset..(go.FinishedOffset + go.FinishedLength)];
        }

        AnchorDepth = go.Port == Ports.None ? AnchorDepth : Math.Min(AnchorDepth, Depth);
        Take(go.Port == Ports.None ? _stack[Depth] : go.Port);
    }

    private void Take(int port)
    {
        if (port == Ports.Parent && Depth > 0)
        {
            _cameBy = _stack[--Depth];
            AnchorDepth = Math.Min(AnchorDepth, Depth);
        }
        else
        {
            ArrayGrowth.Ensure(ref _stack, Depth + 1);
            _stack[Depth++] = (ushort)port;
            _cameBy = Ports.Parent;
        }
    }
}
