using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>What a new mission is told of one robot of the mission before it: the payload of <see cref="EntryKind.HandedOver"/>.</summary>
/// <param name="AnnouncedId">The mission's id as the robot knows it.</param>
/// <param name="Join">A join with its boot id, its last request number and all that it has said of itself.</param>
/// <param name="Parent">The number of the parked robot whose node leads to this one's, counted from the root's 0; or a constant.</param>
internal sealed record HandOverRecord(int AnnouncedId, Request Join, int Parent)
{
    public const int AtRoot = -1;
    public const int Queued = -2;
    public const int Removed = -3;

    private const int Numbers = 11;

    /// <summary>The side of the parent's node that leads here.</summary>
    public int ParentSide { get; init; }

    /// <summary>Its node, as a robot would describe it that came from the parent's.</summary>
    public Observation Node { get; init; }

    /// <summary>The side by which the robot really came in.</summary>
    public int WayIn { get; init; }

    /// <summary>The cursors of its memory, which say which side it takes for port 1.</summary>
    public (int Depth, int CameBy) Memory { get; init; }

    /// <summary>Null for bytes that are no such record.</summary>
    public static HandOverRecord? Read(byte[] payload)
    {
        var join = new Request();
        byte[] joinBytes = [.. payload.Skip(Numbers * sizeof(int))];
        if (!join.Read(joinBytes, joinBytes.Length) || join.Kind != RequestKind.Join)
        {
            return null;
        }

        int[] numbers = JournalEntry.Unpack(payload);
        return new HandOverRecord(numbers[0], join, numbers[1])
        {
            ParentSide = numbers[2],
            Node = new Observation(numbers[3], numbers[4], numbers[5], numbers[6], numbers[7]),
            WayIn = numbers[8],
            Memory = (numbers[9], numbers[10]),
        };
    }

    public byte[] Write()
    {
        byte[] bytes = JournalEntry.Pack(
            AnnouncedId, Parent, ParentSide, Node.Degree, Node.Entry, Node.Walls, Node.JunctionId, Node.Distance, WayIn, Memory.Depth,
            Memory.CameBy);
        byte[] join = new byte[Request.MaxSize(Join.MaxDegree)];
        return [.. bytes, .. join.AsSpan(0, Join.Write(join))];
    }
}
