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

    /// <summary>The sides of the moves that it has been granted beyond the one in hand.</summary>
    internal List<int> Onward { get; } = [];

    /// <summary>The moves that it has been granted, and is not known to have made.</summary>
    internal int Authority => IsMoving ? 1 + Onward.Count : 0;

    /// <summary>How many more moves its register has room for, after those that it has made since its last visit.</summary>
    internal int RouteRoom { get; set; } = 1;

    /// <summary>The sides of its <see cref="Authority"/>.</summary>
    internal IEnumerable<int> GrantedSides => IsMoving ? Onward.Prepend(Map.SideOf(Node, Exit)) : [];

    /// <summary>On a grid, the cell where its authority ends.</summary>
    internal (int X, int Y) EndCell => GrantedSides.Aggregate(Cell, (cell, side) => new CellSide(cell, side).Beyond);

    /// <summary>The node where its authority ends. It is negative if that is not on the map.</summary>
    internal int End => Onward.Count > 0 ? Map.NodeAt(EndCell) : IsMoving ? Map.Neighbour(Node, Exit) : Node;

    /// <summary>Every cell that it has been granted to pass is still in the tree, beyond a gap.</summary>
    internal bool PassesOnlyTree => Onward.Count == 0 || GrantedSides.SkipLast(1).Aggregate(
        Node, (node, side) => node >= 0 && Map.Across(node, side).Neighbour is >= 0 and var far && Map.InTree(far) ? far : Map.None) >= 0;

    /// <summary>On a grid, the cell of its <see cref="Agent.Node"/>.</summary>
    internal (int X, int Y) Cell => Map.Count == 0 ? default : Map.Cell(Node);

    /// <summary>It has neither a move nor a look in hand.</summary>
    internal bool IsStill => !IsMoving && Exchange != Exchange.Looking;

    internal void Apply(PresenceEvent what) => _presence = _presence.After(what);

    /// <summary>Its move has ended, and the next of its authority is now in hand.</summary>
    internal void TakeNext()
    {
        Take(Map.PortOf(Node, Onward[0]));
        Onward.RemoveAt(0);
    }

    internal override void PlaceAtRoot()
    {
        base.PlaceAtRoot();
        Overflow = Overflow.None;
        SentHome = false;
        Onward.Clear();
    }
}
