using Bfdn.Protocol;

namespace Bfdn.Planner.Mapping;

/// <summary>What a robot says of the node it stands in, by the node's own sides and not by the robot's ports.</summary>
/// <param name="Entry">The side it came in by.</param>
/// <param name="Walls">On a grid, one bit for each <see cref="Compass"/> side.</param>
/// <param name="Distance">From the root, or −1 where robots cannot tell.</param>
public readonly record struct Observation(int Degree, int Entry, int Walls, int JunctionId, int Distance)
{
    public bool IsWall(int side) => side < Ports.GridDegree && (Walls & (1 << side)) != 0;
}
