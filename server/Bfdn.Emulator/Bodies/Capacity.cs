using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Bodies;

/// <summary>The Δ and D that a robot's memory is built for.</summary>
public readonly record struct Capacity(int MaxDegree, int MaxDepth)
{
    public long Bits => MaxDegree + ((long)MaxDepth * Ports.Bits(MaxDegree));

    /// <summary>Enough for any fleet in this world.</summary>
    public static Capacity For(World world) => new(world.MaxSides, world.SafeDepth);
}
