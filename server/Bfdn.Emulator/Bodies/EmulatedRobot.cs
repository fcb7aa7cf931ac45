using Bfdn.Emulator.Worlds;
using Bfdn.Protocol;
using Bfdn.Robot;

namespace Bfdn.Emulator.Bodies;

/// <summary>The firmware's own <see cref="Explorer"/> in an emulated body.</summary>
internal sealed class EmulatedRobot
{
    private readonly Surroundings _here = new();
    private readonly Capacity _capacity;
    private readonly RobotTraits _traits;

    public EmulatedRobot(string name, IBody body, Capacity capacity, RobotTraits traits, int bootId)
    {
        (Name, Body, _capacity, _traits) = (name, body, capacity, traits);
        Firmware = Boot(bootId, placed: true);
    }

    public string Name { get; }

    public IBody Body { get; }

    public Explorer Firmware { get; private set; }

    /// <summary>The body has made its move, and the firmware has yet to be told.</summary>
    public bool HasMoved { get; private set; }

    public bool WantsToMove => Firmware.HasMove && !HasMoved && !Firmware.Paused;

    /// <summary>Among tags the radio works only at the root.</summary>
    public bool InRadioRange => (Firmware.Rules & MissionRules.Tags) == 0 || Body.Node == World.Root;

    /// <summary>What an emulated robot in this world can do.</summary>
    public static RobotTraits TraitsIn(World world, bool tags) =>
        RobotTraits.KnowsDistance | (world.Grid is null ? 0 : RobotTraits.Grid) | (tags ? RobotTraits.TagReader : 0);

    /// <summary>Returns false if the body hit a wall.</summary>
    public bool Move()
    {
        HasMoved = true;
        return Body.Move(Firmware.Turn);
    }

    public void Arrive()
    {
        HasMoved = false;
        Body.Sense(_here);
        Firmware.Arrive();
    }

    /// <summary>The firmware starts again with nothing in memory. At the root, someone turns it north and says so.</summary>
    public void Reboot(int bootId) => Firmware = Boot(bootId, placed: Body.Node == World.Root);

    /// <summary>It is lifted and put at the root. It will not move until it is told where it is.</summary>
    public void CarryToRoot()
    {
        HasMoved = false;
        Firmware.Strand();
        Body.PlaceAtRoot();
        Body.Sense(_here);
    }

    private Explorer Boot(int bootId, bool placed)
    {
        if (placed)
        {
            Body.PlaceAtRoot();
        }

        HasMoved = false;
        Body.Sense(_here);
        return new Explorer(_capacity.MaxDegree, _capacity.MaxDepth, placed ? _traits | RobotTraits.Placed : _traits, bootId, _here);
    }
}
