using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>Moves that are made one robot at a time, as in a sliding puzzle, by robots that cannot pass each other.</summary>
internal sealed class MovePlan(Map map)
{
    private readonly Queue<(int From, int To)> _moves = [];

    public int Count => _moves.Count;

    public (int From, int To)? Next => _moves.Count > 0 ? _moves.Peek() : null;

    /// <summary>The nodes from a start to the nearest goal of a field; empty if there is no way.</summary>
    public List<int> Way(DistanceField field, int start)
    {
        List<int> way = field.From(start) is null ? [] : [start];
        while (way.Count > 0 && field.Downhill(way[^1]) is not Ports.None and var port)
        {
            way.Add(map.Neighbour(way[^1], port));
        }

        return way;
    }

    /// <summary>Adds the moves of one robot along a way.</summary>
    public void Add(IEnumerable<int> way) => way.Zip(way.Skip(1)).ToList().ForEach(_moves.Enqueue);

    /// <summary>Empties the first node of a way and fills its last. Each robot on it moves up to the place of the one ahead.</summary>
    public void Shift(List<int> way, HashSet<int> occupied)
    {
        int target = way.Count - 1;
        for (int start = target - 1; start >= 0; start--)
        {
            if (occupied.Remove(way[start]))
            {
                Add(way[start..(target + 1)]);
                occupied.Add(way[target]);
                target = start;
            }
        }
    }

    /// <summary>Drops the moves that have been made by the robot whose turn it was, which is now in this node.</summary>
    public void CatchUp(int node)
    {
        while (_moves.TryPeek(out (int From, int To) move) && move.From != node && _moves.Dequeue().To != node)
        {
            // It has passed several cells since the last look.
        }
    }

    /// <summary>The sides of the moves that the robot whose turn it is makes after so many.</summary>
    public IEnumerable<int> SidesAfter(int granted) => _moves.Zip(_moves.Select(move => move.To).Prepend(Next?.From ?? Map.None))
        .TakeWhile(pair => pair.First.From == pair.Second).Skip(granted)
        .Select(pair => Enumerable.Range(0, map.Degree(pair.First.From))
            .First(side => map.Across(pair.First.From, side).Neighbour == pair.First.To));

    public void Clear() => _moves.Clear();
}
