namespace Bfdn.Viewer.Summaries;

/// <summary>Each robot counts once.</summary>
/// <param name="Lost">In the maze, and dead, silent or stranded.</param>
public sealed record RobotCounts(int Away, int AtRoot, int Parked, int OffFloor, int Lost)
{
    public static RobotCounts None { get; } = new(0, 0, 0, 0, 0);

    public int Total => Away + AtRoot + Parked + OffFloor + Lost;

    public static RobotCounts Of(IEnumerable<RobotPlace> robots)
    {
        Span<int> counts = stackalloc int[(int)RobotPlace.Lost + 1];
        foreach (RobotPlace place in robots)
        {
            counts[(int)place]++;
        }

        return new RobotCounts(counts[0], counts[1], counts[2], counts[3], counts[4]);
    }

    public override string ToString()
    {
        (int Count, string Words)[] parts =
            [(Away, "away"), (AtRoot, "at the root"), (Parked, "parked"), (OffFloor, "off the floor"), (Lost, "lost")];
        return Total == 0 ? "none" : string.Join(", ", parts.Where(part => part.Count > 0).Select(part => $"{part.Count:N0} {part.Words}"));
    }
}

/// <summary>In the order of <see cref="RobotCounts"/>.</summary>
public enum RobotPlace
{
    Away,
    AtRoot,
    Parked,
    OffFloor,
    Lost,
}
