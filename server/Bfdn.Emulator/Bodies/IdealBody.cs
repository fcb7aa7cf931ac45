using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Bodies;

/// <summary>A body that never slips and never misreads.</summary>
public sealed class IdealBody(World world, TagField? tags) : IBody
{
    private int _wayIn = FirstWayIn(world);

    public int Node { get; private set; }

    /// <summary>The side of its node by which it came in.</summary>
    public int WayIn => _wayIn;

    public void Sense(Surroundings here)
    {
        here.Degree = world.Sides(Node);
        here.Distance = world.Distance(Node);
        here.Tag = tags?.At(Node);
        if (world.Grid is null)
        {
            here.Entry = _wayIn;
            here.JunctionId = world.JunctionId(Node);
            return;
        }

        int walls = 0;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            walls |= world.Neighbour(Node, side) == World.Wall ? 1 << side : 0;
        }

        here.Walls = Compass.Rotate(walls, _wayIn);
    }

    public bool Move(int turn)
    {
        int side = _wayIn + turn;
        side -= side < world.Sides(Node) ? 0 : world.Sides(Node);
        int next = world.Neighbour(Node, side);
        if (next != World.Wall)
        {
            _wayIn = world.BackSide(Node, side);
            Node = next;
        }

        return next != World.Wall;
    }

    public void PlaceAtRoot()
    {
        Node = World.Root;
        _wayIn = FirstWayIn(world);
    }

    private static int FirstWayIn(World world) => world.Grid is null ? 0 : Compass.South;
}
