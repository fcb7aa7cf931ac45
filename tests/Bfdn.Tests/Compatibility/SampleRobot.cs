using Bfdn.Protocol;
using Bfdn.Robot;

namespace Bfdn.Tests.Compatibility;

/// <summary>Today's firmware in a faultless body, which stays the same however the emulator's bodies change.</summary>
internal sealed class SampleRobot
{
    private readonly SampleFleet _fleet;
    private readonly WorldAdapter _world;
    private readonly Surroundings _here = new();

    /// <summary>The side of its node by which it came in.</summary>
    private int _entry;

    public SampleRobot(SampleFleet fleet, string name, int bootId, int maxDegree, int maxDepth, RobotTraits traits)
    {
        _fleet = fleet;
        _world = fleet.World;
        Name = name;
        PutAtRoot();
        Firmware = new Explorer(maxDegree, maxDepth, traits, bootId, _here);
    }

    public string Name { get; }

    public Explorer Firmware { get; }

    public int Node { get; private set; }

    public bool IsDead { get; set; }

    /// <summary>The body has made its move, and the firmware has yet to be told.</summary>
    public bool HasMoved { get; private set; }

    public bool WantsToMove => !IsDead && Firmware.HasMove && !HasMoved && !Firmware.Paused;

    /// <summary>Among tags the radio works only at the root.</summary>
    public bool HasRadio => !IsDead && (!Follows(MissionRules.Tags) || Node == WorldAdapter.Root);

    public bool Follows(MissionRules rule) => Firmware.Rules.HasFlag(rule);

    /// <summary>The request that is due, or no bytes.</summary>
    public byte[] Transmit()
    {
        var buffer = new byte[Request.MaxSize(Firmware.Memory.MaxDegree)];
        return HasRadio ? buffer[..Firmware.Transmit(buffer)] : [];
    }

    public void Receive(byte[] payload)
    {
        if (HasRadio)
        {
            Firmware.Receive(payload, payload.Length);
        }
    }

    /// <summary>Makes the firmware's move. Returns the turn and, if it was changed, the tag that the robot leaves behind.</summary>
    public string Move()
    {
        var tag = _here.ChangedCopy < 0 ? "" : $" tag {Convert.ToHexString(_here.Tag!)}";
        var side = (_entry + Firmware.Turn) % _world.Sides(Node);
        var next = _world.Neighbour(Node, side);
        Assert.AreNotEqual(WorldAdapter.Wall, next, $"{Name} drives into a wall of {_world.Name(Node)}");
        Assert.IsFalse(next != WorldAdapter.Root && IsBlocked(next), $"{Name} drives into the robot at {_world.Name(next)}");
        _entry = _world.BackSide(Node, side);
        Node = next;
        HasMoved = true;
        _fleet.Visited.Add(next);
        return $"{Firmware.Turn}{tag}";
    }

    /// <summary>Tells the firmware that the move is made. Returns the node and what the body senses there.</summary>
    public string Arrive()
    {
        HasMoved = false;
        Sense();
        Firmware.Arrive();
        var sensed = _world.IsGrid ? $"walls {_here.Walls:B4}" : $"junction {_here.JunctionId} degree {_here.Degree} entry {_here.Entry}";
        return $"{_world.Name(Node)} {sensed} distance {_here.Distance}";
    }

    public void CarryToRoot()
    {
        Firmware.Strand();
        PutAtRoot();
    }

    private void PutAtRoot()
    {
        Node = WorldAdapter.Root;
        HasMoved = false;
        _entry = _world.IsGrid ? Compass.South : 0;
        Sense();
    }

    private bool IsBlocked(int node) => _fleet.IsSingleLane && _fleet.Robots.Exists(other => other != this && other.Node == node);

    private void Sense()
    {
        _here.Degree = _world.Sides(Node);
        _here.Distance = _world.Distance(Node);
        _here.Tag = _fleet.Tags[Node];
        if (!_world.IsGrid)
        {
            _here.Entry = _entry;
            _here.JunctionId = _world.JunctionId(Node);
            return;
        }

        // A distance sensor cannot tell a robot from a wall.
        var walls = 0;
        for (var side = 0; side < Ports.GridDegree; side++)
        {
            var beyond = _world.Neighbour(Node, side);
            walls |= beyond == WorldAdapter.Wall || IsBlocked(beyond) ? 1 << side : 0;
        }

        _here.Walls = Compass.Rotate(walls, _entry);
    }
}
