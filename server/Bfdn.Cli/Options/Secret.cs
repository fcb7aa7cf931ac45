using Bfdn.Hosting;

namespace Bfdn.Cli.Options;

/// <summary>Passwords, tokens and keys. They come from a file or the environment, for other users can read a command line.</summary>
internal static class Secret
{
    /// <summary>The first line of the file if one is named, else the variable, else null.</summary>
    public static string? Read(string? path, string option, string variable)
    {
        if (path is null)
        {
            return Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value ? value : null;
        }

        string line = ReadFile(path, option).Split('\r', '\n')[0];
        return line.Length > 0 ? line : throw new InputException($"{option} {path}: its first line is empty.");
    }

    public static string ReadFile(string path, string option)
    {
        try
        {
            return TypedText.Read(path);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string reason = problem is FileNotFoundException or DirectoryNotFoundException ? "there is no such file." : problem.Message;
            throw new InputException($"cannot read {option} {path}: {reason}", problem);
        }
    }
}
