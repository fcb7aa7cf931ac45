using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Bodies;

/// <summary>The firmware's own <see cref="Explorer"/> in an emulated body.</summary>
public sealed class EmulatedRobot
{
    private readonly Surroundings _here = new();
    private readonly Capacity _capacity;
    private readonly RobotTraits _traits;
    private readonly BodyOccupancy? _occupancy;
    private readonly Misreader? _misreader;
    private readonly RobotFeatures _features;
    private bool _blocked;

    /// <summary>In a crowd on a grid, the <see cref="Compass"/> side behind the body.</summary>
    private int _behind;

    /// <param name="occupancy">The bodies that its sensors take for walls; null where robots pass each other.</param>
    /// <param name="misreader">Null for a robot that never misreads.</param>
    /// <param name="features">What its firmware offers. By default, all that such a body can use.</param>
    /// <param name="onFloor">False for a robot that waits to be <see cref="PutDown"/>.</param>
    public EmulatedRobot(
        string name, IBody body, Capacity capacity, RobotTraits traits, int bootId, BodyOccupancy? occupancy = null,
        Misreader? misreader = null, RobotFeatures? features = null, bool onFloor = true)
    {
        _misreader = misreader;
        _features = features ?? FeaturesOf(misreader);
        Name = name;
        Body = body;
        _capacity = capacity;
        _traits = traits;
        _occupancy = occupancy;
        Firmware = Boot(bootId, placed: onFloor);
    }

    public string Name { get; }

    public IBody Body { get; }

    public Explorer Firmware { get; private set; }

    public bool IsDead { get; private set; }

    public bool IsOnFloor { get; private set; }

    /// <summary>The bytes of the firmware's memory.</summary>
    public ReadOnlySpan<byte> Register => RegisterOf(Firmware);

    /// <summary>The body has made its move, and the firmware has yet to be told.</summary>
    public bool HasMoved { get; private set; }

    public bool WantsToMove => Firmware.HasMove && !HasMoved && !Firmware.Paused;

    /// <summary>Among tags the radio works only at the root.</summary>
    public bool InRadioRange => (Firmware.Rules & MissionRules.Tags) == 0 || Body.Node == World.Root;

    /// <summary>The bytes of any firmware's memory, which its public interface does not show.</summary>
    public static ReadOnlySpan<byte> RegisterOf(Explorer firmware) => firmware.Memory.Register;

    /// <summary>What an emulated robot in this world can do.</summary>
    public static RobotTraits TraitsIn(World world, bool tags) =>
        RobotTraits.KnowsDistance | (world.Grid is null ? 0 : RobotTraits.Grid) | (tags ? RobotTraits.TagReader : 0);

    /// <summary>All that a body with or without wrong readings can use.</summary>
    public static RobotFeatures FeaturesOf(Misreader? misreader) =>
        RobotFeatures.Look | (misreader is null ? 0 : RobotFeatures.Fallible | RobotFeatures.ReportsBlocked);

    /// <summary>Returns false if the body met a wall, and so stands and faces as it did.</summary>
    public bool Move()
    {
        int from = Body.Node;
        HasMoved = true;
        _blocked = !Body.Move(Firmware.Turn);
        if (_occupancy is not null && !_blocked)
        {
            _behind = Compass.Opposite((_behind + Firmware.Turn) & 3);
            _occupancy.Enter(Body.Node);
            _occupancy.Leave(from);
        }

        return !_blocked;
    }

    /// <summary>Tells the firmware how its move ended or, if it <see cref="Explorer.HasLook"/>, what it sees now.</summary>
    public void Arrive()
    {
        bool blocked = HasMoved && _blocked;
        HasMoved = false;
        if (blocked)
        {
            Firmware.Block();
        }
        else
        {
            Sense();
            Firmware.Arrive();
        }
    }

    /// <summary>It stops for good, where it stands.</summary>
    public void Kill() => IsDead = true;

    /// <summary>The firmware starts again with nothing in memory. At the root, someone turns it north and says so.</summary>
    public void Reboot(int bootId) => Firmware = Boot(bootId, placed: IsOnFloor && Body.Node == World.Root);

    /// <summary>It is lifted and put at the root. It will not move until it is told where it is.</summary>
    public void CarryToRoot()
    {
        HasMoved = false;
        Firmware.Strand();
        PlaceAtRoot();
        Sense();
    }

    /// <summary>It is lifted out, and takes up no room until it is <see cref="PutDown"/>.</summary>
    public void Lift()
    {
        HasMoved = false;
        Firmware.Strand();
        LeaveFloor();
    }

    /// <summary>It is put at the root and started there.</summary>
    public void PutDown()
    {
        CarryToRoot();
        Firmware.Place();
    }

    private void Sense()
    {
        if (_occupancy is null)
        {
            Body.Sense(_here);
        }
        else
        {
            Body.Sense(_here, Compass.Rotate(_occupancy.Around(Body.Node), _behind));
        }

        if (_misreader is not null)
        {
            _here.Walls = _misreader.Read(_here.Walls);
        }
    }

    private void LeaveFloor()
    {
        if (IsOnFloor)
        {
            _occupancy?.Leave(Body.Node);
        }

        IsOnFloor = false;
        Body.PlaceAtRoot();
    }

    private void PlaceAtRoot()
    {
        LeaveFloor();
        IsOnFloor = true;
        _occupancy?.Enter(Body.Node);
        _behind = Compass.South;
    }

    private Explorer Boot(int bootId, bool placed)
    {
        if (placed)
        {
            PlaceAtRoot();
        }

        HasMoved = false;
        Sense();
        return new Explorer(_capacity.MaxDegree, _capacity.MaxDepth, placed ? _traits | RobotTraits.Placed : _traits, bootId, _here)
        {
            Features = _features,
            FirmwareVersion = _features == RobotFeatures.None ? null : "emulated",
        };
    }
}
