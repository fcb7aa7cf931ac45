using System.CommandLine;
using Bfdn.Emulator.Mms;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn mouse: a mouse for the mms simulator. Standard output is for mms alone, and standard error is its log.</summary>
internal sealed class MouseCommand : Command
{
    private readonly Terminal _terminal;

    public MouseCommand(Terminal terminal)
        : base("mouse", "Be a mouse in the mms simulator, and play for its score. This is the run command to give in mms.")
    {
        _terminal = terminal;
        SetAction(_ => Run());
    }

    private int Run()
    {
        if (_terminal.OutIsScreen)
        {
            _terminal.Error.WriteLine("bfdn: this command talks to the mms simulator. In mms, give 'bfdn mouse' as the run command.");
        }

        var score = new MmsScore();
        using var replies = new StreamReader(_terminal.OpenInput());
        string? problem;
        try
        {
            problem = MouseMission.Play(replies, _terminal.Out, score);
        }
        catch (IOException)
        {
            _terminal.Error.WriteLine("bfdn: mms has closed the connection.");
            return ExitCode.Complete;
        }

        if (score.Value is { } value)
        {
            _terminal.Error.WriteLine($"Score {value:0.0}: the best run cost {score.BestRun}, and everything {score.Total}.");
        }

        if (problem is not null)
        {
            _terminal.Error.WriteLine($"bfdn: {problem}.");
        }

        return problem is null ? ExitCode.Complete : ExitCode.Incomplete;
    }
}
