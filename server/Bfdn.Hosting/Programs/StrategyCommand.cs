using System.Text;
using Bfdn.Worlds.Formats;

namespace Bfdn.Hosting.Programs;

/// <summary>The command line of a user's strategy, split into words, with its program found.</summary>
public sealed class StrategyCommand
{
    private const UnixFileMode AnyExecute = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <param name="timeout">The longest wait for one answer.</param>
    /// <exception cref="InputException">The text is no command, or names no program that can be run.</exception>
    public StrategyCommand(string text, TimeSpan timeout)
    {
        Words = Split(text);
        Program = Words is [{ Length: > 0 } first, ..] ? Find(first) : throw new InputException("--strategy-command names no program.");
        Timeout = timeout;
    }

    public IReadOnlyList<string> Words { get; }

    public string Program { get; }

    public TimeSpan Timeout { get; }

    /// <summary>Quotes group words as in a shell, and nothing is expanded. On Windows a backslash is an ordinary character.</summary>
    internal static List<string> Split(string text)
    {
        List<string> words = [];
        StringBuilder? word = null;
        char? quote = null;
        for (int at = 0; at < text.Length; at++)
        {
            char letter = text[at];
            if (quote is null && char.IsWhiteSpace(letter))
            {
                EndWord();
                continue;
            }

            word ??= new StringBuilder();
            if (letter == quote)
            {
                quote = null;
            }
            else if (quote is null && letter is '"' or '\'')
            {
                quote = letter;
            }
            else if (letter == '\\' && at + 1 < text.Length && CanEscape(text[at + 1]))
            {
                word.Append(text[++at]);
            }
            else
            {
                word.Append(letter);
            }
        }

        EndWord();
        return quote is null ? words : throw new InputException($"--strategy-command has a {quote} that is never closed.");

        bool CanEscape(char next) => !OperatingSystem.IsWindows() && (quote is null || (quote == '"' && next is '"' or '\\'));

        void EndWord()
        {
            if (word is not null)
            {
                words.Add(word.ToString());
                word = null;
            }
        }
    }

    private static string Find(string program)
    {
        if (OperatingSystem.IsWindows())
        {
            // Windows has its own rules for folders and extensions, and applies them when the program is started.
            return program;
        }

        bool isPath = program.Contains('/', StringComparison.Ordinal);
        string[] folders = isPath ? ["."] : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        foreach (string path in folders.Select(folder => Path.Combine(folder, program)).Where(File.Exists))
        {
            if ((File.GetUnixFileMode(path) & AnyExecute) != 0)
            {
                return Path.GetFullPath(path);
            }
        }

        string reason = (File.Exists(program), isPath) switch
        {
            (true, true) => "it is not executable. Put its interpreter before it, such as python3",
            (true, false) => "it is not on the PATH. Put ./ or its interpreter before it, such as python3",
            (false, true) => "there is no such file",
            (false, false) => "it is not on the PATH",
        };
        throw new InputException($"--strategy-command cannot run {InputErrors.Quote(program)}: {reason}.");
    }
}
