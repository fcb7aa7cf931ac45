using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;
using Bfdn.Worlds;

namespace Bfdn.Tests.Board;

internal sealed class FakePanel : IPanel
{
    public bool Down { get; set; }

    public bool Lit { get; private set; }

    public List<string> Lines { get; } = [];

    public bool ReadButton() => Down;

    public void SetLight(bool lit) => Lit = lit;

    public void Log(string line) => Lines.Add(line);
}

internal sealed class FakeLink : ILink
{
    private ReceiveQueue? _received;

    public Action<byte[]> Delivered { get; set; } = _ => { };

    public Action Dialled { get; set; } = () => { };

    public bool BrokerUp { get; set; } = true;

    /// <summary>A client is left from the last try, whether or not it connected.</summary>
    public bool HoldsClient { get; private set; }

    public bool IsOpen => BrokerUp && _received is not null;

    public void Open(ReceiveQueue received)
    {
        Dialled();
        HoldsClient = true;
        _received = BrokerUp ? received : throw new IOException("refused");
    }

    public void Close()
    {
        _received = null;
        HoldsClient = false;
    }

    public void Publish(byte[] buffer, int length) => Delivered(buffer[..length]);

    public void Post(byte[] payload) => (IsOpen ? _received : null)?.Post(payload);
}

/// <summary>A blank tag in every cell.</summary>
internal sealed class FakeTags(Func<Cell> under) : ITagReader
{
    private readonly Dictionary<Cell, byte[]> _tags = [];

    public Func<Cell, bool> IsMissing { get; set; } = _ => false;

    /// <summary>Asked for each page: whether the tag acknowledges the write and keeps its old bytes.</summary>
    public Func<int, bool> LosesPage { get; set; } = _ => false;

    public byte[] At(Cell cell) => _tags.TryGetValue(cell, out var tag) ? tag : _tags[cell] = new byte[32];

    public bool Wake() => !IsMissing(under());

    public bool ReadBlock(byte[] into, int offset)
    {
        Array.Copy(At(under()), offset, into, offset, 16);
        return true;
    }

    public bool WritePage(byte[] from, int offset)
    {
        Array.Copy(from, offset, At(under()), offset, LosesPage(offset) ? 0 : 4);
        return true;
    }
}

internal sealed class FakePlatform : IPlatform
{
    public Dictionary<string, string> Files { get; } = [];

    /// <summary>What a write leaves of its text.</summary>
    public Func<string, string> Tear { get; set; } = text => text;

    public int CollectGarbage() => 100_000;

    public int ReadBatteryPinMillivolts() => 1000;

    public string? ReadFile(string name) => Files.GetValueOrDefault(name);

    public void WriteFile(string name, string text) => Files[name] = Tear(text);
}
