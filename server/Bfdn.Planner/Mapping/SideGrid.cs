using System.Runtime.InteropServices;
using Bfdn.Protocol;

namespace Bfdn.Planner.Mapping;

/// <summary>
/// A value for each side between two cells of an unbounded grid, the same from both cells. They are kept in square tiles, so the
/// sides of one cell mostly take one look-up between them.
/// </summary>
internal sealed class SideGrid<T>
    where T : struct
{
    private const int TileBits = 4;
    private const int Mask = (1 << TileBits) - 1;

    /// <summary>Puts the root in the middle of a tile, so that a small maze needs only one.</summary>
    private const int Offset = 1 << (TileBits - 1);

    private readonly Dictionary<long, Tile> _tiles = [];

    [NotState]
    private Tile? _last;

    /// <summary>The north or east side of each cell of every tile that has been used.</summary>
    public IEnumerable<CellSide> Sides =>
        from tile in _tiles.Values
        from index in Enumerable.Range(0, tile.Values.Length)
        select new CellSide(
            (tile.X << TileBits) + ((index >> 1) & Mask) - Offset, (tile.Y << TileBits) + (index >> (TileBits + 1)) - Offset, index & 1);

    public ref T this[CellSide side]
    {
        get
        {
            int x = side.X + Offset - (side.Side == Compass.West ? 1 : 0);
            int y = side.Y + Offset - (side.Side == Compass.South ? 1 : 0);
            Tile tile = _last is { } last && last.X == x >> TileBits && last.Y == y >> TileBits ? last : Find(x >> TileBits, y >> TileBits);
            return ref tile.Values[((((y & Mask) << TileBits) + (x & Mask)) << 1) + (side.Side & 1)];
        }
    }

    private Tile Find(int x, int y) =>
        _last = CollectionsMarshal.GetValueRefOrAddDefault(_tiles, Map.CellKey(x, y), out _) ??= new Tile(x, y, new T[2 << (2 * TileBits)]);

    private sealed record Tile(int X, int Y, T[] Values);
}
