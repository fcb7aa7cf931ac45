using System.Globalization;
using Bfdn.Worlds.Formats;

namespace Bfdn.Emulator.Mms;

/// <summary>The mouse API of the mms simulator: one command a line, and for some a reply.</summary>
/// <remarks>Once mms has closed either pipe, a call throws <see cref="IOException"/>.</remarks>
internal sealed class MmsLink(TextReader replies, TextWriter commands)
{
    /// <summary>Sends a command that has no reply.</summary>
    public void Tell(string command) => commands.Write(command + "\n");

    public void Flush() => commands.Flush();

    public int AskSize(string command) =>
        Ask(command) is var reply && int.TryParse(reply, NumberStyles.None, CultureInfo.InvariantCulture, out int cells) && cells > 0
            ? cells
            : throw Unexpected(command, reply, "a number of cells");

    public bool AskWhether(string command) => Ask(command) switch
    {
        "true" => true,
        "false" => false,
        var reply => throw Unexpected(command, reply, "true or false"),
    };

    /// <summary>Returns false if the mouse crashed.</summary>
    public bool Do(string command) => Ask(command) switch
    {
        "ack" => true,
        "crash" => false,
        var reply => throw Unexpected(command, reply, "ack"),
    };

    private static InputException Unexpected(string command, string reply, string expected) =>
        new($"the reply to '{command}' is {InputErrors.Quote(reply)}, where mms gives {expected}. This command is for mms to run.");

    private string Ask(string command)
    {
        Tell(command);
        Flush();
        return replies.ReadLine()?.Trim() ?? throw new EndOfStreamException();
    }
}
