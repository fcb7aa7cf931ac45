namespace Bfdn.Planner.Mapping;

/// <summary>
/// Finds a node by its junction id. Nearly every question is about a new junction, and a bit that stays in the cache can
/// answer it. The dictionary catches up only when a loop leads to a known one, so a tree never pays for it.
/// </summary>
internal sealed class JunctionIndex(Map map)
{
    /// <summary>Ids share bits beyond this many, which costs time and never a wrong answer.</summary>
    private const int MostBits = 1 << 23;

    private readonly Dictionary<int, int> _nodes = [];
    private ulong[] _seen = [];

    public int Find(int id)
    {
        int word = WordOf(id);
        if (word >= _seen.Length || (_seen[word] & (1UL << id)) == 0)
        {
            return Map.None;
        }

        for (int node = _nodes.Count; node < map.Count; node++)
        {
            _nodes.Add(map.JunctionId(node), node);
        }

        return _nodes.GetValueOrDefault(id, Map.None);
    }

    public void Add(int id)
    {
        ArrayGrowth.Ensure(ref _seen, WordOf(id) + 1);
        _seen[WordOf(id)] |= 1UL << id;
    }

    private static int WordOf(int id) => id % MostBits / 64;
}
