namespace Bfdn.Emulator.Urns;

/// <summary>
/// The game of §3 with the balancing player: k balls in k urns, which are numbered from 0. The adversary takes a ball from
/// an urn, and the player puts it into the emptiest urn that the adversary has never chosen.
/// </summary>
public sealed class UrnGame
{
    private readonly int _delta;
    private readonly int[] _balls;

    /// <summary>U, emptiest first. Their loads differ by at most one, so an urn that gains a ball goes last.</summary>
    private readonly LinkedList<int> _neverChosen = [];
    private readonly LinkedListNode<int>[] _places;

    /// <summary>The urns outside U that still hold a ball.</summary>
    private readonly SortedSet<int> _chosen = [];

    /// <param name="delta">Δ: the game ends when every urn never chosen holds so many balls.</param>
    public UrnGame(int urns, int delta)
    {
        _delta = delta;
        _balls = [.. Enumerable.Repeat(1, urns)];
        _places = [.. Enumerable.Range(0, urns).Select(urn => _neverChosen.AddLast(urn))];
    }

    public IReadOnlyList<int> Balls => _balls;

    public int Steps { get; private set; }

    public bool IsOver => _neverChosen.First is not { } emptiest || _balls[emptiest.Value] >= _delta;

    /// <summary>The adversary's best response: an urn it has chosen before while one holds a ball, and else the fullest.</summary>
    public int BestChoice => _chosen.Count > 0 ? _chosen.Min : _neverChosen.Last!.Value;

    /// <summary>The most steps that the theorem of §3 allows.</summary>
    public static double Bound(int urns, int delta) => (urns * Math.Log(Math.Min(urns, delta))) + urns;

    /// <summary>Plays the adversary's choice and returns the player's. With no urn left in U, the ball stays where it is.</summary>
    public int Step(int from)
    {
        if (IsOver || _balls[from] == 0)
        {
            throw new InvalidOperationException($"Urn {from} cannot be chosen.");
        }

        if (_places[from].List is not null)
        {
            _neverChosen.Remove(_places[from]);
            _chosen.Add(from);
        }

        int to = _neverChosen.First?.Value ?? from;
        _balls[from]--;
        _balls[to]++;
        if (_balls[from] == 0)
        {
            _chosen.Remove(from);
        }

        if (to != from)
        {
            _neverChosen.RemoveFirst();
            _neverChosen.AddLast(_places[to]);
        }

        Steps++;
        return to;
    }
}
