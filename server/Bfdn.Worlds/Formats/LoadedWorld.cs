namespace Bfdn.Worlds.Formats;

/// <summary>A world, the name of the format it was read from, and where it came from.</summary>
public sealed record LoadedWorld(World World, string Format, string Source)
{
    /// <summary>What was assumed or left out in reading it. The user must see these, or a wrong guess would be silent.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Cells marked G. They are the goal of a goal mission, and survive a conversion.</summary>
    public IReadOnlyList<Cell> Goals { get; init; } = [];

    /// <summary>The blocked cells of a MovingAI map or a tile map.</summary>
    public int Obstacles { get; init; }

    /// <summary>Free cells or nodes that no path from the root reaches.</summary>
    public int Unreachable => World.UnreachableCount - Obstacles;
}
