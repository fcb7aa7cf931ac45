using Bfdn.Emulator.Bodies;
using Bfdn.Robot;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Api;

/// <summary>
/// What carries a robot through a world, and senses for it. As it stands it never slips and never misreads. Override its
/// methods to put your own sensor or drive code in the loop, and call the base to read or to move in the true world.
/// </summary>
/// <param name="world">The world of the mission.</param>
public class RobotBody(World world)
{
    private readonly IdealBody _ideal = new(world, tags: null);

    /// <summary>The node of the world where it stands.</summary>
    public int Node => _ideal.Node;

    /// <summary>Set it to end the mission. It is the rest of a sentence about the robot, such as "ran out of charge".</summary>
    public string? Trouble { get; protected set; }

    /// <summary>Fills in what the firmware is told of the node where the body stands.</summary>
    public virtual void Sense(Surroundings here) => _ideal.Sense(here);

    /// <summary>Leaves by the side that is <paramref name="turn"/> steps clockwise from the way in.</summary>
    /// <returns>False if it met a wall and stands as it did. Unless the mission has misreads, that ends the mission.</returns>
    public virtual bool Move(int turn) => _ideal.Move(turn);

    /// <summary>It is put at the root, facing north.</summary>
    public virtual void PlaceAtRoot() => _ideal.PlaceAtRoot();
}
