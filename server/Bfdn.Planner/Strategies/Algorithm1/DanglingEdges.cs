using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Algorithm1;

/// <summary>Hands each dangling edge to one robot, and takes it back if that robot does not cross it.</summary>
internal sealed class DanglingEdges(Map map, JunctionService junctions)
{
    /// <summary>PARTITION hands a port out only once, so those that came back wait here, by node.</summary>
    private readonly Dictionary<int, Stack<int>> _givenBack = [];
    private int[] _selectedIn = new int[64];
    private int _round = 1;

    public void BeginRound() => _round++;

    /// <summary>
    /// As in the paper, an edge selected in this round still dangles. One selected earlier is taken as crossed, so that
    /// without a common clock no robot is sent after an edge that another is already on.
    /// </summary>
    public bool IsOpen(int node) =>
        (node < _selectedIn.Length && _selectedIn[node] == _round) || junctions.HasDangling(node) || GivenBack(node) is not null;

    /// <summary>The port of a dangling and unselected edge, or <see cref="Ports.None"/>.</summary>
    public int Select(int node)
    {
        int port = GivenBack(node)?.Pop() ?? junctions.Partition(node);
        if (port != Ports.None)
        {
            ArrayGrowth.Ensure(ref _selectedIn, node + 1);
            _selectedIn[node] = _round;
        }

        return port;
    }

    /// <summary>Ends a selection. Returns whether the edge still dangles, which opens its node again.</summary>
    public bool GiveBack(int node, int port)
    {
        if (!Dangles(node, port))
        {
            return false;
        }

        _givenBack.TryAdd(node, []);
        _givenBack[node].Push(port);
        return true;
    }

    private bool Dangles(int node, int port) =>
        map.Neighbour(node, port) is var far && (far < 0 || !map.InTree(far)) && !junctions.IsClosed(node, port);

    private Stack<int>? GivenBack(int node)
    {
        if (_givenBack.Count == 0 || !_givenBack.TryGetValue(node, out Stack<int>? ports))
        {
            return null;
        }

        // A robot that was given up may have crossed the edge after all.
        while (ports.TryPeek(out int port))
        {
            if (Dangles(node, port))
            {
                return ports;
            }

            ports.Pop();
        }

        _givenBack.Remove(node);
        return null;
    }
}
