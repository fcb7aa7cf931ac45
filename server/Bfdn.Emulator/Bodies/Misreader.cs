using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Bodies;

/// <summary>Makes each reading of a wall or a gap wrong with some chance, and counts how many were.</summary>
public sealed class Misreader(double chance, long seed)
{
    private readonly SeededRandom _random = new(seed);

    public long Count { get; private set; }

    /// <summary>The four sides of a cell as they are read.</summary>
    public int Read(int walls)
    {
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            if (_random.NextDouble() < chance)
            {
                walls ^= 1 << side;
                Count++;
            }
        }

        return walls;
    }
}
