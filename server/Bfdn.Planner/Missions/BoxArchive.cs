using System.Buffers.Binary;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>A whole black box. The planner stores its rows, and does not read them.</summary>
/// <param name="AtMs">The time of its last step, on the host's <see cref="HostLoop.EpochMs">calendar</see>.</param>
public sealed record StoredBox(string Robot, int BootId, int Number, long AtMs, byte[] Rows);

/// <summary>
/// Puts robots' black boxes together, and keeps them with the mission. Only a whole box goes into the journal, so a piece costs
/// no commit. Beyond the limits a box is acknowledged and dropped.
/// </summary>
public sealed class BoxArchive
{
    public const int MostOfOneRobot = 50;
    public const int Most = 250;

    private const int HeadingBytes = 16;

    private readonly FactLog _facts;
    private readonly List<StoredBox> _boxes = [];

    /// <summary>A robot sends one box at a time.</summary>
    private readonly Dictionary<string, Partial> _partial = [];
    private readonly HashSet<string> _overLimit = [];

    internal BoxArchive(FactLog facts) => _facts = facts;

    public event Action<StoredBox>? Arrived;

    /// <summary>Raised once for each robot whose boxes are dropped from now on.</summary>
    public event Action<string>? Full;

    public IReadOnlyList<StoredBox> Stored => _boxes;

    /// <summary>Returns which pieces of that box are held.</summary>
    internal long Take(string robot, BoxPiece piece, ReadOnlySpan<byte> rows, long nowMs)
    {
        long all = BoxReceipt.All(piece.Count);
        if (_boxes.Exists(box => (box.Robot, box.BootId, box.Number) == (robot, piece.BootId, piece.Number)) || IsOverLimit(robot))
        {
            return all;
        }

        if (!_partial.TryGetValue(robot, out Partial? box) || box.Identity != (piece.BootId, piece.Number, piece.Count))
        {
            _partial[robot] = box = new Partial((piece.BootId, piece.Number, piece.Count));
        }

        // The piece that travelled fastest dates the box best.
        box.AtMs = Math.Min(box.AtMs, nowMs - piece.AgeMs);
        box.Pieces[piece.Index] = rows.ToArray();
        box.Held |= 1L << piece.Index;
        if (box.Held == all)
        {
            _partial.Remove(robot);
            byte[] payload = [.. new byte[HeadingBytes], .. box.Pieces.SelectMany(part => part)];
            BinaryPrimitives.WriteInt32LittleEndian(payload, piece.BootId);
            BinaryPrimitives.WriteInt32LittleEndian(payload.AsSpan(4), piece.Number);
            BinaryPrimitives.WriteInt64LittleEndian(payload.AsSpan(8), box.AtMs);
            Restore(robot, payload);
            _facts.Note(EntryKind.BlackBox, robot, payload);
            Arrived?.Invoke(_boxes[^1]);
        }

        return box.Held;
    }

    /// <summary>Takes the payload of a journal's entry. Returns false if it is too short to be one.</summary>
    internal bool Restore(string robot, ReadOnlySpan<byte> payload)
    {
        if (payload.Length <= HeadingBytes)
        {
            return false;
        }

        _boxes.Add(new StoredBox(
            robot, BinaryPrimitives.ReadInt32LittleEndian(payload), BinaryPrimitives.ReadInt32LittleEndian(payload[4..]),
            BinaryPrimitives.ReadInt64LittleEndian(payload[8..]), payload[HeadingBytes..].ToArray()));
        return true;
    }

    private bool IsOverLimit(string robot)
    {
        bool isOver = _boxes.Count >= Most || _boxes.Count(box => box.Robot == robot) >= MostOfOneRobot;
        if (isOver && _overLimit.Add(robot))
        {
            _partial.Remove(robot);
            Full?.Invoke(robot);
        }

        return isOver;
    }

    private sealed class Partial((int BootId, int Number, int Count) identity)
    {
        public (int BootId, int Number, int Count) Identity => identity;

        public byte[][] Pieces { get; } = new byte[identity.Count][];

        public long Held { get; set; }

        public long AtMs { get; set; } = long.MaxValue;
    }
}
