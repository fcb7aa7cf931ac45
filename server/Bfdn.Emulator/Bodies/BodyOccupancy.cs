using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Bodies;

/// <summary>Where the bodies of a fleet are, for their distance sensors, which cannot tell a robot from a wall.</summary>
public sealed class BodyOccupancy(World world)
{
    private readonly int[] _bodies = new int[world.NodeCount];

    /// <summary>Under free passing robots take up no room, and do not see each other.</summary>
    public bool IsSolid { get; set; }

    public void Enter(int node) => _bodies[node]++;

    public void Leave(int node) => _bodies[node]--;

    /// <summary>On a grid, one bit for each <see cref="Compass"/> side of a cell that opens on a body, dead or alive.</summary>
    public int Around(int node)
    {
        int sides = 0;
        for (int side = 0; IsSolid && world.Grid is not null && side < Ports.GridDegree; side++)
        {
            int beside = world.Neighbour(node, side);
            sides |= beside != World.Wall && _bodies[beside] > 0 ? 1 << side : 0;
        }

        return sides;
    }
}
