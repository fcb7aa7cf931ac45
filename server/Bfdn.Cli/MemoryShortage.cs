using System.Globalization;

namespace Bfdn.Cli;

/// <summary>Turns running out of memory into one message and an exit status.</summary>
internal static class MemoryShortage
{
    /// <summary>Made at the start, while there is memory for it.</summary>
    public static string Message { get; } = string.Create(
        CultureInfo.InvariantCulture,
        $"bfdn: out of memory: it may use {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20:N0} MB here. "
        + $"Try a smaller world or fewer robots, or a computer with more memory.");

    public static bool Caused(Exception? problem) =>
        problem is OutOfMemoryException || (problem is not null && Caused(problem.InnerException));

    /// <summary>Memory can also run out on a thread that no command waits for, where it would abort the process.</summary>
    public static void ExitWhenUnhandled(TextWriter error)
    {
        string message = Message;
        AppDomain.CurrentDomain.UnhandledException += (_, unhandled) =>
        {
            if (Caused(unhandled.ExceptionObject as Exception))
            {
                error.WriteLine(message);
                Environment.Exit(ExitCode.OutOfMemory);
            }
        };
    }
}
