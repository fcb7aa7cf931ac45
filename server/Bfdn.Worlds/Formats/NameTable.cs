using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// Numbers the names of a graph in the order of their first use, without a string for each. Most large graphs name
/// their nodes with small numbers, and those take an array look-up and 8 bytes.
/// </summary>
internal sealed class NameTable : INodeNames
{
    public const int Unknown = -1;

    // By node: the number that is its name, or the complement of its index among the words.
    private readonly List<int> _names;
    private readonly Words _words = new();
    private readonly Dictionary<int, int>.AlternateLookup<ReadOnlySpan<byte>> _nodeOfWord;

    // By the number that is a name: its node plus 1, or 0 for none.
    private int[] _nodeOfNumber;
    private bool _allNumbers = true;

    public NameTable(int expected)
    {
        _names = new List<int>(expected);
        _nodeOfNumber = new int[expected];
        _nodeOfWord = new Dictionary<int, int>(_words).GetAlternateLookup<ReadOnlySpan<byte>>();
    }

    public int Count => _names.Count;

    /// <summary>The number that a name spells, or −1. With a leading zero it is another name: 07 is not 7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int NumberOf(ReadOnlySpan<byte> name)
    {
        if (name.Length is 0 or > 10 || (name[0] == '0' && name.Length > 1))
        {
            return -1;
        }

        long number = 0;
        foreach (byte digit in name)
        {
            if (digit is < (byte)'0' or > (byte)'9')
            {
                return -1;
            }

            number = (number * 10) + (digit - '0');
        }

        return number <= int.MaxValue ? (int)number : -1;
    }

    /// <summary>The text between two quotes, in which a doubled quote stands for one.</summary>
    public static ReadOnlySpan<byte> Unescape(ReadOnlySpan<byte> quoted, byte quote) => quoted.Contains(quote)
        ? Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(quoted).Replace(new string((char)quote, 2), new string((char)quote, 1)))
        : quoted;

    public string Name(int node) =>
        _names[node] >= 0 ? _names[node].ToString(CultureInfo.InvariantCulture) : Encoding.UTF8.GetString(_words[~_names[node]]);

    public int Id(int node)
    {
        if (!_allNumbers)
        {
            return node;
        }

        return _names[node] >= 0 ? _names[node] : NumberOf(_words[~_names[node]]);
    }

    public int Find(string name) => Find(Encoding.UTF8.GetBytes(name));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(ReadOnlySpan<byte> name)
    {
        if (NumberOf(name) is >= 0 and <= WorldLimits.Nodes and int number)
        {
            return number < _nodeOfNumber.Length ? _nodeOfNumber[number] - 1 : Unknown;
        }

        return _nodeOfWord.TryGetValue(name, out int node) ? node : Unknown;
    }

    /// <summary>Adds a name that is not there yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(ReadOnlySpan<byte> name)
    {
        int number = NumberOf(name);
        _allNumbers &= number >= 0;
        if (number is >= 0 and <= WorldLimits.Nodes)
        {
            if (number >= _nodeOfNumber.Length)
            {
                Array.Resize(ref _nodeOfNumber, Math.Min(2 * number, WorldLimits.Nodes) + 1);
            }

            _names.Add(number);
            _nodeOfNumber[number] = Count;
        }
        else
        {
            if (_words.Count == 0)
            {
                // Growing by steps would leave as much garbage as the table is large.
                _nodeOfWord.Dictionary.EnsureCapacity(_names.Capacity - Count);
            }

            _names.Add(~_words.Count);
            _nodeOfWord[name] = Count - 1;
        }

        return Count - 1;
    }

    /// <summary>Names packed end to end. A dictionary's key is an index into them.</summary>
    private sealed class Words : IEqualityComparer<int>, IAlternateEqualityComparer<ReadOnlySpan<byte>, int>
    {
        private readonly ArrayBufferWriter<byte> _bytes = new();
        private readonly List<int> _starts = [0];

        public int Count => _starts.Count - 1;

        public ReadOnlySpan<byte> this[int word] => _bytes.WrittenSpan[_starts[word].._starts[word + 1]];

        public int Create(ReadOnlySpan<byte> alternate)
        {
            _bytes.Write(alternate);
            _starts.Add(_bytes.WrittenCount);
            return Count - 1;
        }

        public bool Equals(int x, int y) => x == y;

        public bool Equals(ReadOnlySpan<byte> alternate, int other) => alternate.SequenceEqual(this[other]);

        public int GetHashCode(int obj) => GetHashCode(this[obj]);

        public int GetHashCode(ReadOnlySpan<byte> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(alternate);
            return hash.ToHashCode();
        }
    }
}
