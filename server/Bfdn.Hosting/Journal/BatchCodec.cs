using System.Numerics;
using Bfdn.Planner.Missions;

namespace Bfdn.Hosting.Journal;

/// <summary>
/// The entries of one transaction as bytes: for each its kind, then its robot's name and its payload, both with their lengths.
/// </summary>
internal static class BatchCodec
{
    /// <summary>The first entry of a batch is its time, in milliseconds since 1970. No planner sees it.</summary>
    public const EntryKind Clock = (EntryKind)30;

    public static void Write(BinaryWriter to, JournalEntry entry)
    {
        to.Write((byte)entry.Kind);
        to.Write(entry.Robot);
        to.Write7BitEncodedInt(entry.Payload.Length);
        to.Write(entry.Payload);
    }

    public static IEnumerable<JournalEntry> Read(byte[] batch)
    {
        using var from = new BinaryReader(new MemoryStream(batch));
        while (from.BaseStream.Position < batch.Length)
        {
            yield return new JournalEntry((EntryKind)from.ReadByte(), from.ReadString(), from.ReadBytes(from.Read7BitEncodedInt()));
        }
    }

    /// <summary>A running CRC-32C. SQLite checks its own structure, but not what the rows hold or that none is missing.</summary>
    public static uint Chain(uint checksum, ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
        {
            checksum = BitOperations.Crc32C(checksum, next);
        }

        return checksum;
    }
}
