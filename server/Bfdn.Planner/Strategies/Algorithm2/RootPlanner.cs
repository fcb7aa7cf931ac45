using Bfdn.Planner.Agents;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Algorithm2;

/// <summary>Algorithm 2 of the paper. It knows nothing but what robots report at the root.</summary>
internal sealed class RootPlanner
{
    /// <summary>A, with the anchors of R taken out as their turn comes.</summary>
    private readonly Queue<Anchor> _turns = new();

    /// <summary>R in the order of return, each with its finished ports. Their clear bits are A′ \ R′.</summary>
    private readonly OrderedDictionary<Anchor, byte[]> _returned = [];

    /// <summary>|A \ R|.</summary>
    private int _eligible = 1;

    public RootPlanner() => _turns.Enqueue(Root);

    public Anchor Root { get; } = new(null, Ports.None);

    /// <summary>The working depth d.</summary>
    public int Depth { get; private set; }

    /// <summary>No one needs sending.</summary>
    public bool IsFinished => _eligible == 0 && _returned.Count == 0;

    /// <summary>A \ R.</summary>
    public IEnumerable<Anchor> Eligible => _turns.Where(anchor => !_returned.ContainsKey(anchor));

    /// <summary>R.</summary>
    public IEnumerable<Anchor> Returned => _returned.Keys;

    /// <summary>Line 6: reads the memory of a returning robot.</summary>
    public void Read(Anchor anchor, byte[] finished)
    {
        // A report from above the working depth proves nothing: others may since have claimed ports below it, and died.
        if (anchor.Depth != Depth)
        {
            return;
        }

        if (_returned.TryGetValue(anchor, out byte[]? earlier))
        {
            _returned[anchor] = [.. earlier.Zip(finished, (a, b) => (byte)(a | b))];
        }
        else
        {
            _returned.Add(anchor, finished);
            _eligible--;
        }
    }

    /// <summary>Lines 7 to 11: once a robot has returned from every anchor, their unfinished children take over.</summary>
    public void Deepen()
    {
        if (_eligible > 0 || IsFinished)
        {
            return;
        }

        _turns.Clear();
        foreach ((Anchor anchor, byte[] finished) in _returned)
        {
            for (int port = finished.Length * 8; port > 0; port--)
            {
                if (!FinishedPorts.Contains(finished, 0, finished.Length, port))
                {
                    _turns.Enqueue(new Anchor(anchor, port));
                }
            }
        }

        _eligible = _turns.Count;
        _returned.Clear();
        Depth++;
    }

    /// <summary>
    /// Line 12: the anchor for a robot at the root, or null when none is needed. An anchor loses robots only by leaving
    /// A \ R, so taking them in turn keeps their loads within one of each other.
    /// </summary>
    public Anchor? Reanchor()
    {
        while (_turns.TryDequeue(out Anchor? anchor))
        {
            if (!_returned.ContainsKey(anchor))
            {
                _turns.Enqueue(anchor);
                return anchor;
            }
        }

        return null;
    }
}
