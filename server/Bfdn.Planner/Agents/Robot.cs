using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Agents;

/// <summary>The step that the exchange of messages with a robot has reached.</summary>
public enum Exchange
{
    /// <summary>It has no place in the mission, so whatever it asks is answered with a hold.</summary>
    None,

    /// <summary>It has yet to hear that the operator has put it at the root.</summary>
    CarriedBack,

    /// <summary>It has been welcomed, and has not yet described the root.</summary>
    Welcomed,

    /// <summary>It waits for an answer to its visit.</summary>
    Asking,

    /// <summary>It has been granted a move.</summary>
    Moving,

    /// <summary>It has been told to read its cell's walls again.</summary>
    Looking,
}

/// <summary>A robot on the planner's map.</summary>
public sealed class Robot(int index, Map map) : Agent(index, map)
{
    private Presence _presence;

    public override Presence Presence => _presence;

    public Exchange Exchange { get; internal set; }

    /// <summary>It has met a node beyond its memory, and gets no more work.</summary>
    public Overflow Overflow { get; internal set; }

    /// <summary>It has been sent to the root, and gets no more work.</summary>
    public bool SentHome { get; internal set; }

    public override bool IsAvailable => Overflow == Overflow.None && !SentHome;

    /// <summary>It has no further to go to be home.</summary>
    public bool IsAtDepot => IsAtRoot || (_presence == Presence.Parked && !IsMoving);

    /// <summary>On a grid, the cell of its <see cref="Agent.Node"/>.</summary>
    internal (int X, int Y) Cell => Map.Count == 0 ? default : Map.Cell(Node);

    /// <summary>It has neither a move nor a look in hand.</summary>
    internal bool IsStill => !IsMoving && Exchange != Exchange.Looking;

    internal void Apply(PresenceEvent what) => _presence = _presence.After(what);

    internal override void PlaceAtRoot()
    {
        base.PlaceAtRoot();
        Overflow = Overflow.None;
        SentHome = false;
    }
}
