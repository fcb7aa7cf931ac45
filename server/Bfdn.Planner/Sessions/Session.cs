using Bfdn.Planner.Agents;
using Bfdn.Protocol;

namespace Bfdn.Planner.Sessions;

public enum SessionState
{
    /// <summary>It has been welcomed, and has not yet described the root.</summary>
    Welcomed,

    /// <summary>It waits for an answer to its visit.</summary>
    Asking,

    /// <summary>It has been granted a move.</summary>
    Moving,

    /// <summary>It does not know where it is.</summary>
    Stranded,

    /// <summary>The operator has put it at the root, and it has yet to join again.</summary>
    CarriedBack,
}

/// <summary>The planner's side of the exchange with one robot.</summary>
public sealed class Session(string name, Agent agent)
{
    [NotState]
    private byte[] _answer = new byte[32];

    [NotState]
    private int _answerLength;

    public string Name => name;

    public Agent Agent => agent;

    [field: NotState]
    public InferredMemory Memory { get; } = new();

    public SessionState State { get; internal set; }

    /// <summary>How many tickets this name has used up.</summary>
    public int Joins { get; internal set; }

    public int BootId { get; private set; }

    /// <summary>The number of the last request accepted.</summary>
    [field: NotState]
    public int Number { get; private set; }

    public RobotTraits Traits { get; private set; }

    public int MaxDegree { get; private set; }

    public int MaxDepth { get; private set; }

    public int PortBits { get; private set; }

    public bool Stalled { get; internal set; }

    /// <summary>It has been given up for silence. Any sound message takes that back.</summary>
    public bool Silent { get; internal set; }

    /// <summary>It is in, or backing out of, a node beyond its memory. For its agent the move into that node is still in hand.</summary>
    public bool BackingOut { get; internal set; }

    /// <summary>What it was last told while its request waits.</summary>
    public HoldReason Held { get; private set; }

    internal void Join(Request join)
    {
        BootId = join.BootId;
        Traits = join.Traits;
        MaxDegree = join.MaxDegree;
        MaxDepth = join.MaxDepth;
        PortBits = Ports.Bits(join.MaxDegree);
        BackingOut = false;
        Memory.Clear();
        Joins++;
        Accept(join);
    }

    internal void Accept(Request request)
    {
        Number = request.Number;
        Stalled = request.Kind == RequestKind.Visit && request.Stalled;
        Held = HoldReason.None;
        _answerLength = 0;
    }

    /// <summary>Answers the last request, and keeps the answer for its repeats.</summary>
    internal void Answer(Reply reply, IDownlink downlink)
    {
        reply.BootId = BootId;
        reply.Number = Number;
        if (reply.Kind == ReplyKind.Go && (reply.Stack is not null || reply.Finished is not null))
        {
            ArrayGrowth.Ensure(ref _answer, Reply.MaxSize(MaxDegree, reply.Stack is null ? 0 : reply.StackCount));
        }

        if (reply.Kind == ReplyKind.Go)
        {
            Memory.Follow(reply, PortBits);
        }

        Held = reply.Kind == ReplyKind.Hold ? reply.Reason : HoldReason.None;
        _answerLength = reply.Write(_answer, PortBits);
        Repeat(downlink);
    }

    public ReadOnlySpan<byte> LastAnswer => _answer.AsSpan(0, _answerLength);

    internal void Repeat(IDownlink downlink)
    {
        if (_answerLength > 0)
        {
            downlink.Send(name, _answer, _answerLength);
        }
    }
}
