using System.ComponentModel;
using System.Diagnostics;

namespace Bfdn.Hosting.Flashing;

/// <summary>Runs a program in a folder, and gives its exit status and all that it printed.</summary>
public delegate Task<(int Exit, string Output)> Launch(string folder, string[] command);

public static class Launcher
{
    /// <summary>What a shell gives for a program that it cannot find.</summary>
    internal const int NotFound = 127;

    public static Launch Until(CancellationToken cancel) => async (folder, command) =>
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // nanoff is built for .NET 8, and would not start on a later one. A build's worker that stayed on would hold the pipes open.
        start.Environment["DOTNET_ROLL_FORWARD"] = "Major";
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        try
        {
            using var process = Process.Start(start)!;
            await using var killer = cancel.Register(() => process.Kill(entireProcessTree: true));
            string[] printed = await Task.WhenAll(
                process.StandardOutput.ReadToEndAsync(cancel), process.StandardError.ReadToEndAsync(cancel));
            await process.WaitForExitAsync(cancel);
            return (process.ExitCode, string.Concat(printed));
        }
        catch (Win32Exception problem)
        {
            return (NotFound, problem.Message);
        }
    };
}
