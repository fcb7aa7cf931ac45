using System.Buffers.Binary;
using Bfdn.Planner.Sessions;

namespace Bfdn.Planner.Missions;

/// <summary>The numbers are stored in journals. In a payload, a number is 32 bits, little-endian, unless noted.</summary>
public enum EntryKind
{
    /// <summary>An accepted request, with its bytes.</summary>
    Request = 1,

    /// <summary>Only in journals of schema 1: the planner decided, and may have found the mission complete.</summary>
    Decide = 2,

    /// <summary>A move that was granted, with the reply's bytes.</summary>
    Grant = 3,
    Silent = 4,
    CarriedBack = 5,
    Pause = 6,

    /// <summary>With one byte, 1, it ends a pause and nothing else.</summary>
    Resume = 7,
    Recall = 8,

    /// <summary>The mission was found complete.</summary>
    Complete = 9,

    /// <summary>
    /// A robot was told to look again. With no payload that is about its visit in the entry before; with one byte, 1, it had
    /// been waiting.
    /// </summary>
    Look = 10,

    /// <summary>The planner stopped a robot. The payload is one byte, the <see cref="StopReason"/>.</summary>
    Stopped = 11,

    /// <summary>The operator took a robot off the floor.</summary>
    Removed = 12,

    /// <summary>The operator sent a robot home.</summary>
    SentHome = 13,

    /// <summary>The operator asked for a cell to be read again. The payload is its x and y, 32 bits each, little-endian.</summary>
    LookAgain = 14,

    /// <summary>A robot gave up in a move, perhaps at a wall. The payload is the cell as above, and a byte for the compass side.</summary>
    SuspectedWall = 15,

    /// <summary>A health report with news in it, as its bytes.</summary>
    Health = 16,

    /// <summary>A reading contradicted the map of a resumed journal, so every side must be read again.</summary>
    MazeChanged = 17,

    /// <summary>The root was reserved for a robot to be put down.</summary>
    Invited = 20,

    /// <summary>A robot was taken over from the mission before, as a <see cref="HandOverRecord"/> says.</summary>
    HandedOver = 21,

    /// <summary>A robot's invitation ran out.</summary>
    InvitationRanOut = 22,

    /// <summary>After that, the root was seen empty. With a robot's name it was not, and that robot is taken to be in it.</summary>
    RootChecked = 23,

    /// <summary>The mission before this one left no robot in the maze.</summary>
    MazeWasEmpty = 24,

    /// <summary>A timed run was ordered, and is not resumed. From schema 3, the payload is the x and y of each cell of its route.</summary>
    TimedRun = 25,

    /// <summary>A robot reached the goal in a timed run. The payload is its time in milliseconds.</summary>
    TimedRunArrived = 26,

    /// <summary>For how long the mission has been running. The payload is the whole seconds and the milliseconds beyond them.</summary>
    Elapsed = 29,

    /// <summary>
    /// A robot's black box: its boot id, its number, its time and its rows. A time is milliseconds since 1970, in 64 bits.
    /// Kind 30 is taken by the file, for the time of the batch that it starts.
    /// </summary>
    BlackBox = 31,
}

/// <summary>One fact of a mission. The options and the entries, in order, rebuild the map and every robot's place.</summary>
/// <param name="Robot">Empty for an entry about the whole mission.</param>
public sealed record JournalEntry(EntryKind Kind, string Robot, byte[] Payload)
{
    /// <summary>A payload of numbers: 32 bits each, little-endian.</summary>
    public static byte[] Pack(params ReadOnlySpan<int> numbers)
    {
        byte[] bytes = new byte[numbers.Length * sizeof(int)];
        for (int index = 0; index < numbers.Length; index++)
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(index * sizeof(int)), numbers[index]);
        }

        return bytes;
    }

    /// <summary>The whole numbers that a payload starts with.</summary>
    public static int[] Unpack(byte[] payload) =>
        [.. payload.Chunk(sizeof(int)).Take(payload.Length / sizeof(int)).Select(bytes => BinaryPrimitives.ReadInt32LittleEndian(bytes))];
}
