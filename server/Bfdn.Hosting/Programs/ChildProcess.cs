using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Bfdn.Worlds.Formats;

namespace Bfdn.Hosting.Programs;

/// <summary>A program with pipes for its input and output. It shares our standard error. What it starts ends with it.</summary>
internal sealed class ChildProcess : IDisposable
{
    /// <summary>Gives the program a process group. Once it has crashed, nothing else tells which processes it started.</summary>
    private const string Setsid = "/usr/bin/setsid";

    private const int SigKill = 9;

    private readonly Process _process = new() { EnableRaisingEvents = true };
    private readonly Lock _groupLock = new();

    /// <summary>These end us with no clean-up, and a terminal does not send them to another group.</summary>
    private readonly PosixSignalRegistration[] _fatalSignals;
    private bool _hasGroup = OperatingSystem.IsLinux() && File.Exists(Setsid);

    /// <exception cref="InputException">The program cannot be started.</exception>
    public ChildProcess(string program, IEnumerable<string> arguments)
    {
        _process.StartInfo = _hasGroup ? new ProcessStartInfo(Setsid, [program, .. arguments]) : new ProcessStartInfo(program, arguments);
        _process.StartInfo.RedirectStandardInput = true;
        _process.StartInfo.RedirectStandardOutput = true;
        _process.Exited += (_, _) => KillGroup();
        try
        {
            _process.Start();
        }
        catch (Win32Exception problem)
        {
            _process.Dispose();
            string reason = Marshal.GetPInvokeErrorMessage(problem.NativeErrorCode).TrimEnd('.');
            throw new InputException($"cannot run {InputErrors.Quote(program)}: {reason}.", problem);
        }

        _fatalSignals = [KillGroupOn(PosixSignal.SIGHUP), KillGroupOn(PosixSignal.SIGQUIT)];
        Input = _process.StandardInput.BaseStream;
        Output = _process.StandardOutput;
    }

    public Stream Input { get; }

    public TextReader Output { get; }

    /// <summary>The exit status, or null if it still runs after this time.</summary>
    public int? WaitForExit(TimeSpan time) => _process.WaitForExit(time) ? _process.ExitCode : null;

    public void Dispose()
    {
        if (!_process.HasExited)
        {
            _process.Kill(entireProcessTree: true);
        }

        KillGroup();
        Array.ForEach(_fatalSignals, registration => registration.Dispose());
        _process.WaitForExit();
        _process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int process, int signal);

    private PosixSignalRegistration KillGroupOn(PosixSignal signal) => PosixSignalRegistration.Create(signal, _ => KillGroup());

    /// <summary>Only once, for the id of an empty group can be given to another.</summary>
    private void KillGroup()
    {
        lock (_groupLock)
        {
            if (_hasGroup)
            {
                _hasGroup = false;
                _ = SendSignal(-_process.Id, SigKill);
            }
        }
    }
}
