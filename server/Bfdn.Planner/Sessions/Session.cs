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

    /// <summary>It has been told to read its cell's walls again.</summary>
    Looking,

    /// <summary>It does not know where it is, or the planner no longer believes that it does.</summary>
    Stranded,

    /// <summary>The operator has put it at the root, and it has yet to join again.</summary>
    CarriedBack,

    /// <summary>The operator has taken it off the floor.</summary>
    Removed,
}

/// <summary>The planner's side of the exchange with one robot.</summary>
public sealed class Session(string name, Agent agent)
{
    [NotState]
    private byte[] _answer = new byte[32];

    [NotState]
    private int _answerLength;

    /// <summary>The boot ids that it had before, whose late messages mean nothing.</summary>
    [NotState]
    private readonly HashSet<int> _earlierBoots = [];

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

    public bool IsPhysical => (Traits & RobotTraits.Physical) != 0;

    public int MaxDegree { get; private set; }

    public int MaxDepth { get; private set; }

    public int PortBits { get; private set; }

    /// <summary>Those that both the robot and the planner know.</summary>
    public RobotFeatures Features { get; private set; }

    /// <summary>The version of its firmware, if it has said.</summary>
    public string? Firmware { get; private set; }

    /// <summary>Null until this boot has reported. It is not journalled, since the robot soon reports again.</summary>
    public RobotHealth? Health { get; internal set; }

    public bool HasLowBattery => Health is { LowBattery: true };

    /// <summary>Set from when the planner stops it until it is put at the root or taken off the floor.</summary>
    public StopReason Stopped { get; internal set; }

    /// <summary>Why it is stranded, in the planner's words or else its own; null if it is not, or has not said.</summary>
    public string? WhyStopped => State == SessionState.Stranded ? Stopped.Describe() ?? ReportedReason : null;

    /// <summary>It is switched on and off the floor, so it can be invited.</summary>
    public bool IsSpare =>
        State == SessionState.Stranded && agent.State == AgentState.Absent && HasJoined && !Silent && Stopped == StopReason.None;

    public bool Stalled { get; internal set; }

    /// <summary>It has been given up for silence. Any sound message takes that back.</summary>
    public bool Silent { get; internal set; }

    /// <summary>It is in, or backing out of, a node beyond its memory. For its agent the move into that node is still in hand.</summary>
    public bool BackingOut { get; internal set; }

    /// <summary>What it was last told while its request waits.</summary>
    public HoldReason Held { get; private set; }

    /// <summary>The planner knows its present boot. Otherwise its messages are challenged.</summary>
    internal bool HasJoined { get; set; }

    /// <summary>The journal was resumed, and the robot has yet to show that it is where the journal left it.</summary>
    internal bool Unconfirmed { get; set; }

    /// <summary>It is <see cref="Unconfirmed"/>, and has not had its time to speak.</summary>
    internal bool Awaited { get; set; }

    /// <summary>It has described the root since it joined.</summary>
    internal bool HasStarted { get; set; }

    /// <summary>With known distances, what it last reported of its own node. A corrected map has depths in their place.</summary>
    [field: NotState]
    internal int Distance { get; set; }

    /// <summary>Rises when it contradicts the map, and falls when it agrees.</summary>
    internal int Suspicion { get; set; }

    /// <summary>How often it has sent its next visit in a form that cannot be true.</summary>
    internal int ImpossibleVisits { get; set; }

    [field: NotState]
    internal CellReading Reading { get; } = new();

    private string? ReportedReason { get; set; }

    public bool Has(RobotFeatures feature) => (Features & feature) != 0;

    internal bool IsEarlierBoot(int bootId) => _earlierBoots.Contains(bootId);

    internal void Join(Request join, RobotFeatures features)
    {
        if (HasJoined && BootId != join.BootId)
        {
            _earlierBoots.Add(BootId);
            Health = null;
        }

        HasJoined = true;
        HasStarted = false;
        Suspicion = 0;
        Features = features;
        Firmware = join.Firmware;
        ReportedReason = join.StopReason;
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

    /// <summary>A request that gives another session this one's robot and its last request number, through <see cref="Join"/>.</summary>
    internal Request AsJoin() => new()
    {
        Kind = RequestKind.Join,
        BootId = BootId,
        Number = Number,
        Traits = Traits,
        MaxDegree = MaxDegree,
        MaxDepth = MaxDepth,
        Features = Features,
        Firmware = Firmware,
    };

    internal void Accept(Request request)
    {
        Number = request.Number;
        Stalled = request.Kind == RequestKind.Visit && request.Stalled;
        Distance = request.Distance;
        Held = HoldReason.None;
        _answerLength = ImpossibleVisits = 0;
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
