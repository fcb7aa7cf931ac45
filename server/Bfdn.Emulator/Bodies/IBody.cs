using Bfdn.Robot;

namespace Bfdn.Emulator.Bodies;

/// <summary>What carries a robot through a world, and senses for it.</summary>
public interface IBody
{
    /// <summary>The node of the world where it stands.</summary>
    int Node { get; }

    /// <summary>What has gone wrong with it, as the rest of a sentence about its robot. That ends the mission.</summary>
    string? Trouble => null;

    /// <summary>Null unless the firmware's motion code drives it.</summary>
    DrivingSummary? Driving => null;

    void Sense(Surroundings here);

    /// <summary>Senses among other robots, and takes them for walls. The bits are those of <see cref="Surroundings.Walls"/>.</summary>
    void Sense(Surroundings here, int robotsAround)
    {
        Sense(here);
        here.Walls |= robotsAround;
    }

    /// <summary>Leaves by the side that is <paramref name="turn"/> steps clockwise from the way in. False if it hit a wall.</summary>
    bool Move(int turn);

    /// <summary>It is put at the root, facing north.</summary>
    void PlaceAtRoot();
}
