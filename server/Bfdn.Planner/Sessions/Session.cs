using Bfdn.Planner.Agents;
using Bfdn.Protocol;

namespace Bfdn.Planner.Sessions;

/// <summary>The planner's side of the exchange with one robot.</summary>
public sealed class Session(string name, Robot robot)
{
    [NotState]
    private byte[] _answer = new byte[32];

    [NotState]
    private int _answerLength;

    /// <summary>The boot ids that it had before, whose late messages mean nothing.</summary>
    [NotState]
    private readonly HashSet<int> _earlierBoots = [];

    public string Name => name;

    public Robot Robot => robot;

    public InferredMemory Memory { get; } = new();

    public Presence Presence => robot.Presence;

    public Exchange Exchange
    {
        get => robot.Exchange;
        internal set => robot.Exchange = value;
    }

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

    /// <summary>Null until this boot has reported.</summary>
    public RobotHealth? Health { get; internal set; }

    public bool HasLowBattery => Health is { LowBattery: true };

    /// <summary>Why it is stranded or unlocated, in words; null if it is neither, or has not said.</summary>
    public string? WhyStopped => Presence switch
    {
        { IsUnlocated: true } => StopReason.Describe(),
        not Presence.Removed when Exchange == Exchange.None => ReportedReason,
        _ => null,
    };

    /// <summary>Why the planner last stopped it.</summary>
    public StopReason StopReason { get; internal set; }

    public bool Stalled { get; internal set; }

    /// <summary>It is in, or backing out of, a node beyond its memory. On the map the move into that node is still in hand.</summary>
    public bool BackingOut { get; internal set; }

    /// <summary>What it was last told while its request waits.</summary>
    public HoldReason Held { get; private set; }

    /// <summary>The planner knows its present boot. Otherwise its messages are challenged.</summary>
    internal bool HasJoined { get; set; }

    /// <summary>It has described the root since it joined.</summary>
    internal bool HasStarted { get; set; }

    /// <summary>With known distances, what it last reported of its own node. A corrected map has depths in their place.</summary>
    internal int Distance { get; set; }

    /// <summary>Rises when it contradicts the map, and falls when it agrees.</summary>
    internal int Suspicion { get; set; }

    /// <summary>How often it has sent its next visit in a form that cannot be true.</summary>
    internal int ImpossibleVisits { get; set; }

    internal CellReading Reading { get; } = new();

    private string? ReportedReason { get; set; }

    public bool Has(RobotFeatures feature) => (Features & feature) != 0;

    /// <summary>The most moves that one route of this robot can have.</summary>
    internal int LongestRoute => FollowsRoutes ? Math.Clamp(MaxDepth, 1, Reply.LongestRoute) : 1;

    /// <summary>For a robot on a route, the sides of the moves that it is granted from its node.</summary>
    public IEnumerable<int> GrantedRoute => FollowsRoutes ? Robot.GrantedSides : [];

    internal bool FollowsRoutes => Has(RobotFeatures.Routes) && Has(RobotFeatures.DriveOn) && (Traits & RobotTraits.Grid) != 0;

    internal bool IsEarlierBoot(int bootId) => _earlierBoots.Contains(bootId);

    internal void Join(Request join, RobotFeatures features)
    {
        if (HasJoined && BootId != join.BootId)
        {
            _earlierBoots.Add(BootId);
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
        robot.RouteRoom = LongestRoute;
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
