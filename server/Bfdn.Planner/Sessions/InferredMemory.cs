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

    /// <summary>What <see cref="_cameBy"/> was before the last move, in case that move meets a wall.</summary>
    private int _cameByBefore;

    /// <summary>How many ports of the stack are behind the robot, once it has made its move.</summary>
    public int Depth { get; private set; }

    /// <summary>How far the robot follows its stack.</summary>
    public int AnchorDepth { get; private set; }

    /// <summary>The finished ports that it was given to carry to the root.</summary>
    public byte[]? Report { get; private set; }

    /// <summary>How many moves of the route in its stack it has been granted; 0 with no route.</summary>
    public int Granted { get; private set; }

    /// <summary>It has left the root since it was put there, so its way in tells how it faces.</summary>
    internal bool HasMoved => _cameBy != Ports.None;

    /// <summary>The last move was a push, which port 1 undoes.</summary>
    internal bool HasPushed => _cameBy == Ports.Parent && Depth > 0;

    /// <summary>All that matters of a single-lane robot's memory between two moves.</summary>
    internal (int Depth, int CameBy) Cursors
    {
        get => (Depth, _cameBy);
        set
        {
            Depth = value.Depth;
            _cameBy = value.CameBy;
            ArrayGrowth.Ensure(ref _stack, Depth);
        }
    }

    /// <summary>The port that leads from one depth to the next.</summary>
    public int PortAt(int depth) => _stack[depth];

    /// <summary>The robot is at the root with an empty stack.</summary>
    internal void Clear()
    {
        Depth = AnchorDepth = Granted = 0;
        _cameBy = Ports.None;
        Report = null;
    }

    /// <summary>The side that the robot takes for port 1, in a node that it has entered by this side.</summary>
    internal int SideOfPortOne(int wayIn, int degree, bool onGrid) => PortOne(_cameBy, wayIn, degree, onGrid);

    /// <summary>The side by which the last Go made the robot leave a node that it has entered by this side.</summary>
    internal int SideTaken(int wayIn, int degree, bool onGrid)
    {
        int port = HasPushed ? _stack[Depth - 1] : Ports.Parent;
        return (PortOne(_cameByBefore, wayIn, degree, onGrid) + Ports.Offset(port, onGrid)) % degree;
    }

    /// <summary>Takes back the last move, which met a wall.</summary>
    internal void Undo()
    {
        Depth += HasPushed ? -1 : 1;
        _cameBy = _cameByBefore;
    }

    /// <summary>Whether a Go names only ports that the stack has.</summary>
    internal bool CanFollow(Reply go) => go.Stack is null
        ? go.Port != Ports.None || Depth < AnchorDepth
        : go.Keep <= Depth && (go.Port != Ports.None || go.Depth < go.Keep + go.StackCount);

    /// <summary>Does to this memory what a Go does to the robot's.</summary>
    /// <param name="extends">The robot is on the route already, and only gets more of it.</param>
    internal void Follow(Reply go, int portBits, bool extends = false)
    {
        Granted = go.Granted;
        if (extends)
        {
            Load(go, portBits);
            return;
        }

        _cameByBefore = go.Stack is null || go.CameBy == Ports.None ? _cameBy : go.CameBy;
        if (go.Stack is not null)
        {
            Depth = go.Depth;
            Load(go, portBits);
        }

        if (go.Finished is not null || go.Stack is not null || Depth == 0)
        {
            Report = go.Finished?[go.FinishedOffset..(go.FinishedOffset + go.FinishedLength)];
        }

        AnchorDepth = go.Port == Ports.None ? AnchorDepth : Math.Min(AnchorDepth, Depth);
        Take(go.Port == Ports.None ? _stack[Depth] : go.Port);
    }

    /// <summary>The robot goes on with the next move of its route.</summary>
    internal void Pass()
    {
        _cameByBefore = _cameBy;
        Take(_stack[Depth]);
    }

    private static int PortOne(int cameBy, int wayIn, int degree, bool onGrid) => cameBy switch
    {
        Ports.None => onGrid ? Compass.South : 0,
        _ => Ports.Turn(Ports.Offset(cameBy, onGrid), wayIn, degree),
    };

    private void Load(Reply go, int portBits)
    {
        AnchorDepth = go.Keep + go.StackCount;
        ArrayGrowth.Ensure(ref _stack, AnchorDepth);
        for (int i = 0; i < go.StackCount; i++)
        {
            _stack[go.Keep + i] = (ushort)PackedPorts.Get(go.Stack!, go.StackOffset * 8, portBits, i);
        }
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
