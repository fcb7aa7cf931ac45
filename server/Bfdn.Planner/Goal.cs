namespace Bfdn.Planner;

/// <summary>What a mission is for.</summary>
public enum ObjectiveKind
{
    /// <summary>Visit every node.</summary>
    Explore,

    /// <summary>Find a shortest path to the <see cref="Goal"/>, and prove that none is shorter.</summary>
    Goal,

    /// <summary>Play for the score of the mms simulator, with one robot and the frontier strategy.</summary>
    MmsScore,
}

/// <summary>A cell of a maze, counted from its south-west corner.</summary>
public readonly record struct MazeCell(int X, int Y)
{
    /// <summary>The cell's name, "x,y".</summary>
    public override string ToString() => FormattableString.Invariant($"{X},{Y}");
}

/// <summary>The cells of a maze from west to east, and from south to north.</summary>
public readonly record struct MazeSize(int Width, int Height)
{
    /// <summary>Whether a cell lies inside the outer wall.</summary>
    public bool Contains(MazeCell cell) => (uint)cell.X < (uint)Width && (uint)cell.Y < (uint)Height;

    /// <summary>Such as "16x16".</summary>
    public override string ToString() => FormattableString.Invariant($"{Width}x{Height}");
}

/// <summary>All that a planner is told of the maze in a goal mission. It holds no wall.</summary>
/// <param name="Cells">A path may end in any of these.</param>
/// <param name="Start">Where the root is.</param>
/// <param name="Size">Null if it is not known. Then the proof must also rule out paths round the outside.</param>
public sealed record Goal(IReadOnlyList<MazeCell> Cells, MazeCell Start = default, MazeSize? Size = null)
{
    /// <summary>The maze's name for a cell that is counted from the root.</summary>
    public MazeCell InMaze((int X, int Y) fromRoot) => new(Start.X + fromRoot.X, Start.Y + fromRoot.Y);

    /// <summary>A cell of the maze, counted from the root as the map counts it.</summary>
    public (int X, int Y) FromRoot(MazeCell cell) => (cell.X - Start.X, cell.Y - Start.Y);

    /// <summary>Whether both name the same cells in the same maze.</summary>
    public bool Equals(Goal? other) => other is not null && Start == other.Start && Size == other.Size && Cells.SequenceEqual(other.Cells);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Start, Size, Cells.Count);
}
