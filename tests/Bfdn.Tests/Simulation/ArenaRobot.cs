using Bfdn.Emulator.Bodies;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Worlds;

namespace Bfdn.Tests.Simulation;

/// <summary>The firmware's <see cref="Explorer"/> in an <see cref="Arena"/>. While it moves it is in both nodes.</summary>
internal sealed class ArenaRobot
{
    private readonly Arena _arena;
    private readonly RobotTraits _traits;
    private readonly RobotFeatures _features;
    private readonly Surroundings _here = new();
    private int _wayIn;
    private int _ticksLeft;
    private int _boots;
    private int _reportInMs;

    public ArenaRobot(Arena arena, RobotFeatures features, bool physical, bool placed = true)
    {
        _arena = arena;
        _features = features;
        _traits = EmulatedRobot.TraitsIn(arena.World, tags: false) | (physical ? RobotTraits.Physical : 0);
        Misreads = physical;
        arena.Robots.Add(this);
        Name = $"r{arena.Robots.Count}";
        Reboot();
        if (placed)
        {
            PutAtRoot();
            Firmware = NewFirmware(RobotTraits.Placed);
        }
    }

    public string Name { get; }

    public Explorer Firmware { get; private set; } = null!;

    public bool Misreads { get; }

    public bool OnFloor { get; set; }

    public bool IsDead { get; set; }

    public long OffAirUntil { get; set; }

    public int Node { get; private set; }

    /// <summary>Where its move ends, or <see cref="World.Wall"/> if it has none or will be blocked.</summary>
    public int Target { get; private set; } = World.Wall;

    /// <summary>The cell beyond its own or its target that it uses to keep its speed, or <see cref="World.Wall"/>.</summary>
    public int Reach { get; private set; } = World.Wall;

    public bool IsFlat { get; set; }

    public int Moves { get; private set; }

    public bool NeedsHelp => IsDead || Firmware.State == ExplorerState.Stranded || Firmware.Hold == HoldReason.Stranded;

    public void Reboot()
    {
        Firmware = NewFirmware(RobotTraits.None);
        _here.IsRunningOn = false;
        _ticksLeft = 0;
    }

    public void Lift()
    {
        Firmware.Strand();
        (Node, Target, OnFloor, _ticksLeft) = (World.Root, World.Wall, false, 0);
        BackUp();
    }

    /// <summary>It is lifted to the root, and stands there stranded until it is told so.</summary>
    public void PutAtRoot(int turnedBy = 0)
    {
        Lift();
        Assert.IsFalse(_arena.WouldCollide(World.Root, this), $"{Name} is put down on another robot");
        OnFloor = true;
        _wayIn = _arena.World.Grid is null ? 0 : (Compass.South + turnedBy) & 3;
        Sense();
    }

    /// <summary>The operator's word is also what makes a board look round again.</summary>
    public void Hear(byte[] payload)
    {
        var reply = new Reply();
        var before = Firmware.State;
        Firmware.Receive(payload, payload.Length);
        _reportInMs = (ReplyKind)(payload[0] & 15) == ReplyKind.Challenge ? 500 : _reportInMs;
        if (before != ExplorerState.Joining && Firmware.State == ExplorerState.Joining && reply.Read(payload, payload.Length, 0)
            && reply is { Kind: ReplyKind.Challenge, CarriedBack: true })
        {
            Assert.AreEqual((World.Root, World.Wall), (Node, Target), $"{Name} takes its cell for the root");
            _wayIn = before == ExplorerState.Stranded || _arena.World.Grid is null ? _wayIn : Compass.South;
            _wayIn = _arena.World.Grid is null ? 0 : _wayIn;
            Sense();
        }
    }

    public void Step(int ms, int ticksAMove)
    {
        Firmware.Tick(ms);
        if (_here.IsRunningOn && !Firmware.HasMove && (Firmware.HasLook || Firmware.Hold != HoldReason.None || _arena.Toss()))
        {
            BackUp();
        }

        if (Firmware.HasLook)
        {
            Sense();
            Firmware.Arrive();
        }
        else if (Firmware.HasMove && _ticksLeft == 0)
        {
            BeginMove(ticksAMove);
        }
        else if (Firmware.HasMove && --_ticksLeft == 0)
        {
            EndMove();
        }
    }

    /// <summary>The health report that is due, as a board sends them; or null.</summary>
    public byte[]? Report(int ms)
    {
        _reportInMs -= ms;
        if (_reportInMs > 0 || (_features & RobotFeatures.Maintenance) == 0)
        {
            return null;
        }

        _reportInMs = 5000;
        var bytes = new byte[HealthReport.MaxSize];
        return bytes[..new HealthReport { BootId = BootId, LowBattery = IsFlat }.Write(bytes)];
    }

    private int BootId => (_arena.Robots.IndexOf(this) * 1000) + _boots;

    private int Exit => (_wayIn + Firmware.Turn) % _arena.World.Sides(Node);

    private Explorer NewFirmware(RobotTraits placed)
    {
        _boots++;
        return new(_arena.World.MaxSides, 4 * _arena.World.NodeCount, _traits | placed, BootId, _here) { Features = _features };
    }

    private void BeginMove(int ticks)
    {
        Target = _arena.Neighbour(Node, Exit);
        _ticksLeft = ticks;
        Assert.IsTrue(!_here.IsRunningOn || Target == Reach, $"{Name} is sent another way while it runs on");
        _arena.MovesAtSpeed += _here.IsRunningOn ? 1 : 0;
        _here.IsRunningOn = false;
        Reach = Firmware.RunOn == RunOn.None || Target == World.Wall ? World.Wall : _arena.Neighbour(Target, Exit);
        Assert.IsFalse(_arena.WouldCollide(Target, this) || _arena.WouldCollide(Reach, this), $"{Name} collides");
    }

    private void BackUp() => (Reach, _here.IsRunningOn) = (World.Wall, false);

    private void EndMove()
    {
        if (Target == World.Wall)
        {
            Firmware.Block();
            return;
        }

        (_wayIn, Node, Target) = (_arena.World.BackSide(Node, Exit), Target, World.Wall);
        _arena.Visited.Add(Node);
        Moves++;

        // A body may always end its route early, as it does when an extension comes too late.
        if (Firmware.HasNextMove && !(_arena.Toss() && _arena.Toss() && _arena.Toss()))
        {
            Firmware.Pass();
            Reach = World.Wall;
            _arena.MovesAtSpeed++;
            BeginMove(ticks: _arena.Toss() ? 2 : 1);
            return;
        }

        Sense();
        if (Firmware.DrivesOn && _here.Walls is var first)
        {
            Sense();
            _here.WasReadTwice = _here.Walls == first;
        }

        // It keeps its speed only if it reads the way ahead as open.
        _here.IsRunningOn = Reach != World.Wall && (_here.Walls & 4) == 0;
        Reach = _here.IsRunningOn ? Reach : World.Wall;
        Firmware.Arrive();
    }

    private void Sense()
    {
        var world = _arena.World;
        _here.WasReadTwice = false;
        (_here.Degree, _here.Distance) = (world.Sides(Node), world.Distance(Node));
        if (world.Grid is null)
        {
            (_here.Entry, _here.JunctionId) = (_wayIn, world.JunctionId(Node));
        }
        else
        {
            _here.Walls = Compass.Rotate(_arena.Read(this), _wayIn);
        }
    }
}
