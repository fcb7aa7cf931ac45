using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using Bfdn.Cli.Commands;

namespace Bfdn.Tests.Service;

/// <summary>A process of the test's own. Disposing it is kill -9.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _log = [];
    private readonly Task<string> _output;

    public Child(string program, string[] args, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
        _output = _process.StandardOutput.ReadToEndAsync();
    }

    public string Log => string.Join('\n', _log);

    public static Child Bfdn(string[] args, params (string Name, string Value)[] environment) =>
        new("dotnet", [typeof(Tool).Assembly.Location, .. args], environment);

    /// <summary>Waits for the log to match, and returns the first group.</summary>
    public async Task<string> SaysAsync(string pattern)
    {
        await Eventually.True(() => _process.HasExited || Regex.IsMatch(Log, pattern), $"the log says {pattern}");
        Assert.MatchesRegex(pattern, Log);
        return Regex.Match(Log, pattern).Groups[1].Value;
    }

    /// <summary>Waits for the end, checks the exit status, and returns the standard output.</summary>
    public async Task<string> ExitsAsync(int status)
    {
        await Eventually.True(() => _process.HasExited, "the process ends");
        await _process.WaitForExitAsync();
        Assert.AreEqual(status, _process.ExitCode, Log);
        return await _output;
    }

    public async Task SignalAsync(string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {_process.Id}"]);
        await kill.WaitForExitAsync();
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
