namespace Bfdn.Tests.Paper;

/// <summary>What a marker does about ports of its anchor that a worker took before the marker came.</summary>
internal enum EarlierPorts
{
    /// <summary>It knows them, as if from a whiteboard. Robots that talk only when they meet cannot know that.</summary>
    Known,

    /// <summary>It hands out nothing until that worker comes back up to the anchor and tells it.</summary>
    Awaited,

    /// <summary>It hands them out again, starting from the other end. Robots that meet tell each other all they know.</summary>
    HandedOutAgain,
}

/// <summary>
/// The remark of §4.1, in rounds. Of k robots one stays at the root as the planner, half of the rest are workers, and the others
/// are markers that stand at anchors. The model is kinder than the remark in two ways: markers never run out, so none has to leave
/// its anchor, and the planner is told which children of its anchors have a worker below them.
/// </summary>
/// <param name="parents">Of nodes 1, 2, 3 and so on. An edge is named by its lower node.</param>
internal sealed class MarkerModel(int[] parents, int robots, EarlierPorts rule)
{
    private const int Root = 0;

    private readonly ILookup<int, int> _children = Enumerable.Range(1, parents.Length).ToLookup(node => parents[node - 1]);
    private readonly List<Worker> _workers = [];

    /// <summary>By node, the edges that the marker there knows to be taken.</summary>
    private readonly Dictionary<int, HashSet<int>> _markers = new() { [Root] = [] };

    /// <summary>A \ R of Algorithm 2, in the order of their turns.</summary>
    private List<int> _eligible = [Root];
    private int _workingDepth;

    public HashSet<int> Visited { get; } = [Root];

    /// <summary>4n/(k − 1) + D²(min(ln k, ln Δ) + c). The remark has c = 2.</summary>
    public double Bound(int constant)
    {
        var nodes = Enumerable.Range(0, parents.Length + 1).ToList();
        var depth = nodes.Max(node => PathTo(node).Count);
        var degree = nodes.Max(node => _children[node].Count() + (node == Root ? 0 : 1));
        return (4.0 * nodes.Count / (robots - 1)) + (depth * depth * (Math.Log(Math.Min(robots, degree)) + constant));
    }

    /// <summary>Returns the rounds until every worker is home for good.</summary>
    public int Run()
    {
        _workers.AddRange(Enumerable.Range(0, robots / 2).Select(_ => new Worker(NewMemory())));
        for (var round = 0; ; round++)
        {
            Meet();

            // Workers that set out an odd number of rounds apart would pass each other on edges, and never meet.
            if (round % 2 == 1 && _workers.Exists(worker => worker.Node != Root))
            {
                Move(_workers.FindAll(worker => worker.Node != Root));
                continue;
            }

            Plan();
            if (_eligible.Count == 0 && _workers.TrueForAll(worker => worker.Node == Root))
            {
                return round;
            }

            Move(_workers);
        }
    }

    private void Move(List<Worker> workers)
    {
        var next = workers.ConvertAll(Choose);
        workers.Zip(next).ToList().ForEach(move => move.First.Node = move.Second);
        Visited.UnionWith(next);
    }

    /// <summary>Under the two rules that never take an edge twice, all share one memory.</summary>
    private HashSet<int> NewMemory() => rule == EarlierPorts.HandedOutAgain ? [] : _markers[Root];

    private List<int> PathTo(int node) => node == Root ? [] : [.. PathTo(parents[node - 1]), node];

    private void Meet()
    {
        foreach (var worker in _workers)
        {
            // A marker travels with the first worker that is sent to its anchor.
            if (worker.Node == worker.Anchor && _markers.TryAdd(worker.Node, NewMemory()))
            {
                foreach (var earlier in _workers.Where(other => PathTo(other.Node).Contains(worker.Node)))
                {
                    earlier.HasToTell.Add(worker.Node);
                }
            }
        }

        foreach (var worker in _workers)
        {
            worker.HasToTell.Remove(worker.Node);
            Tell(worker);
            worker.Taken.UnionWith(_markers.GetValueOrDefault(worker.Node, []));
        }
    }

    private void Tell(Worker worker)
    {
        _markers.GetValueOrDefault(worker.Node)?.UnionWith(worker.Taken);
        _workers.FindAll(other => other.Node == worker.Node).ForEach(other => other.Taken.UnionWith(worker.Taken));
    }

    /// <summary>Algorithm 2: an anchor is eligible until a worker returns from it, and then the next depth takes over.</summary>
    private void Plan()
    {
        var home = _workers.FindAll(worker => worker.Node == Root);
        _eligible.RemoveAll(anchor =>
            anchor == Root ? Untaken(Root, _markers[Root]).Count == 0 : home.Exists(worker => worker.Anchor == anchor));
        foreach (var worker in home)
        {
            if (_eligible.Count == 0)
            {
                _workingDepth++;
                _eligible = [.. _workers.SelectMany(other => PathTo(other.Node).Skip(_workingDepth - 1).Take(1)).Distinct()];
            }

            worker.Anchor = _eligible.FirstOrDefault(Root);
            worker.Route = new Queue<int>(PathTo(worker.Anchor));
            _eligible = [.. _eligible.Skip(1), .. _eligible.Take(1)];
        }
    }

    private List<int> Untaken(int node, HashSet<int> taken) => [.. _children[node].Where(child => !taken.Contains(child))];

    private int Choose(Worker worker)
    {
        if (worker.Route.TryDequeue(out var step))
        {
            return step;
        }

        if (rule == EarlierPorts.Awaited && _workers.Exists(other => other.HasToTell.Contains(worker.Node)))
        {
            return worker.Node;
        }

        var untaken = Untaken(worker.Node, worker.Taken);
        if (untaken.Count == 0)
        {
            return worker.Node == Root ? Root : parents[worker.Node - 1];
        }

        // A worker alone takes the highest port first, so the lowest is the least likely to have been taken.
        var child = _markers.ContainsKey(worker.Node) ? untaken[0] : untaken[^1];
        worker.Taken.Add(child);
        Tell(worker);
        return child;
    }

    private sealed class Worker(HashSet<int> taken)
    {
        /// <summary>The edges that it knows to be taken.</summary>
        public HashSet<int> Taken => taken;

        /// <summary>The nodes above it whose markers came after it had passed.</summary>
        public HashSet<int> HasToTell { get; } = [];

        public int Node { get; set; }

        public int Anchor { get; set; }

        public Queue<int> Route { get; set; } = [];
    }
}
