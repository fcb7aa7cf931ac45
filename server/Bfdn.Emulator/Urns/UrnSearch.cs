namespace Bfdn.Emulator.Urns;

/// <summary>
/// The longest game of §3, by trying every choice of the adversary. It shares no code with <see cref="UrnGame"/>, which it
/// checks. A board is the sorted loads of the urns never chosen; the other balls are all alike.
/// </summary>
/// <param name="anyPlayer">Also try every urn of U for the player, who otherwise balances.</param>
public sealed class UrnSearch(int urns, int delta, bool anyPlayer = false)
{
    private readonly Dictionary<string, int> _longest = [];

    public int Longest() => Longest([.. Enumerable.Repeat(1, urns)]);

    private int Longest(int[] board)
    {
        if (board.All(balls => balls >= delta))
        {
            return 0;
        }

        string key = string.Join(' ', board);
        if (!_longest.TryGetValue(key, out int steps))
        {
            IEnumerable<int[]> choices =
                Enumerable.Range(0, board.Length).Select<int, int[]>(urn => [.. board[..urn], .. board[(urn + 1)..]]);
            _longest[key] = steps = 1 + (board.Sum() < urns ? choices.Append(board) : choices).Max(AfterReply);
        }

        return steps;
    }

    private int AfterReply(int[] board) => board.Length == 0 ? 0 : Enumerable.Range(0, anyPlayer ? board.Length : 1)
        .Min(to => Longest([.. board.Select((balls, urn) => urn == to ? balls + 1 : balls).Order()]));
}
