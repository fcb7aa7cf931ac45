using System.Collections.Concurrent;
using System.Text;
using Bfdn.Emulator.Comparing;
using Bfdn.Planner;
using Bfdn.Planner.Api;

namespace Bfdn.Hosting.Programs;

/// <summary>
/// A user's program that decides moves. One process serves all the strategies that the planner makes, each of which begins
/// with a start message. A thread of its own uses the pipes, so that a program which neither reads nor writes can be timed out.
/// </summary>
public sealed class StrategyProgram : IStrategyProgram
{
    /// <summary>In characters. A move for each robot of the largest fleet takes a tenth of it.</summary>
    private const int LongestAnswer = 4 << 20;

    /// <summary>How long a program has to end by itself once a pipe is closed.</summary>
    private static readonly TimeSpan ExitTime = TimeSpan.FromSeconds(2);

    private readonly ChildProcess _child;
    private readonly TimeSpan _timeout;
    private readonly MissionOptions _options;
    private readonly CancellationToken _cancel;
    private readonly BlockingCollection<byte[]> _requests = [];

    /// <summary>Null stands for the end of the program's output.</summary>
    private readonly BlockingCollection<string?> _answers = [];
    private long _lastId;
    private bool _owesAnswer;

    /// <exception cref="InputException">The program cannot be started.</exception>
    public StrategyProgram(StrategyCommand command, MissionOptions options, CancellationToken cancel)
    {
        _child = new ChildProcess(command.Program, command.Words.Skip(1));
        _timeout = command.Timeout;
        _options = options;
        _cancel = cancel;
        new Thread(UsePipes) { IsBackground = true, Name = "strategy pipes" }.Start();
    }

    public IExplorationStrategy NewStrategy() => new RemoteStrategy(this);

    /// <summary>Closes the program's input, and kills it if it does not end.</summary>
    public void Dispose()
    {
        _requests.CompleteAdding();
        _child.WaitForExit(_owesAnswer ? TimeSpan.Zero : ExitTime);
        _child.Dispose();
    }

    private string Ask(byte[] request, long id)
    {
        _owesAnswer = true;
        _requests.Add(request, _cancel);
        if (!_answers.TryTake(out string? answer, (int)_timeout.TotalMilliseconds, _cancel))
        {
            throw new StrategyException(
                $"the strategy program did not answer request {id} within {_timeout.TotalSeconds:0.###} s. "
                + "It must end each answer with a line break and flush its output; --strategy-timeout allows more time");
        }

        if (answer is null)
        {
            string ending = _child.WaitForExit(ExitTime) is { } status ? $"exited with status {status}" : "closed its output";
            _cancel.ThrowIfCancellationRequested();
            throw new StrategyException($"the strategy program {ending} before it answered request {id}");
        }

        _owesAnswer = false;
        return answer;
    }

    private void UsePipes()
    {
        using TextReader output = _child.Output;
        foreach (byte[] request in _requests.GetConsumingEnumerable())
        {
            IgnoreBrokenPipe(() =>
            {
                _child.Input.Write(request);
                _child.Input.Flush();
            });
            _answers.Add(ReadLine(output));
        }

        IgnoreBrokenPipe(_child.Input.Dispose);

        // What it prints as it ends is dropped, but it must not find its output closed.
        while (ReadLine(output) is not null)
        {
        }
    }

    /// <summary>A program that has stopped reading is judged by what it prints and by its exit status.</summary>
    private static void IgnoreBrokenPipe(Action write)
    {
        try
        {
            write();
        }
        catch (IOException)
        {
        }
    }

    private static string? ReadLine(TextReader output)
    {
        var line = new StringBuilder();
        int letter = 0;
        IgnoreBrokenPipe(() =>
        {
            while (line.Length < LongestAnswer && (letter = output.Read()) is not (-1 or '\n'))
            {
                line.Append((char)letter);
            }
        });
        return line.Length > 0 || letter == '\n' ? line.ToString().TrimEnd('\r') : null;
    }

    private sealed class RemoteStrategy(StrategyProgram program) : IExplorationStrategy
    {
        private readonly StrategyRequestWriter _writer = new(program._options);

        public IEnumerable<Move> Decide(IKnownMap map, IReadOnlyList<RobotState> robots)
        {
            long id = ++program._lastId;
            return StrategyAnswerReader.Read(program.Ask(_writer.Write(id, map, robots), id), id);
        }
    }
}
