using System.Text;

namespace Bfdn.Cli;

/// <summary>Passes text on to standard output in large pieces, and the rest when it is disposed.</summary>
internal sealed class BatchWriter(TextWriter output) : TextWriter
{
    private const int BatchLength = 1 << 15;

    private readonly StringBuilder _held = new();

    public override Encoding Encoding => output.Encoding;

    public override void Write(char value) => FlushIfFull(_held.Append(value));

    public override void Write(string? value) => FlushIfFull(_held.Append(value));

    public override void Flush()
    {
        try
        {
            output.Write(_held);
        }
        catch (IOException problem)
        {
            throw new InputException($"cannot write to standard output: {problem.Message}", problem);
        }
        finally
        {
            _held.Clear();
        }
    }

    protected override void Dispose(bool disposing)
    {
        Flush();
        base.Dispose(disposing);
    }

    private void FlushIfFull(StringBuilder held)
    {
        if (held.Length >= BatchLength)
        {
            Flush();
        }
    }
}
