using System.CommandLine;
using Bfdn.Cli.Options;
using Bfdn.Hosting.Hil;
using Bfdn.Protocol;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn board: the firmware of a board on a desk, as a process.</summary>
internal sealed class BoardCommand : Command
{
    private readonly BrokerOptions _broker = new("The broker that 'bfdn run --boards' uses.", required: true);
    private readonly Option<string> _mission = BrokerOptions.Mission();
    private readonly Option<string> _name =
        new("--name") { Description = "Each board needs its own.", HelpName = "NAME", DefaultValueFactory = _ => "pc" };
    private readonly Option<int> _maxDepth =
        OptionFactory.Whole("--max-depth", "D, the depth that the board has memory for.", 1, ushort.MaxValue, 255);

    private readonly Option<int?> _stepMs = OptionFactory.OptionalWhole(
        "--step-ms", "For 'run --floor': the time that it reports for each control step. Default: what the step took here.", 1, 1000, "MS");

    public BoardCommand(Terminal terminal)
        : base("board",
            "Stand in for a board in 'bfdn run --boards', until stopped.\nExample: bfdn board --broker mqtt://127.0.0.1 --name desk-1")
    {
        _broker.AddTo(this);
        Options.Add(_mission);
        Options.Add(_name);
        Options.Add(_maxDepth);
        Options.Add(_stepMs);
        SetAction((parsed, cancel) => RunAsync(parsed, terminal.Error, cancel));
    }

    private async Task<int> RunAsync(ParseResult parsed, TextWriter log, CancellationToken cancel)
    {
        string name = parsed.GetRequiredValue(_name);
        if (!Topics.IsName(name))
        {
            throw new InputException($"--name takes 1 to {Topics.MaxNameLength} ASCII letters, digits, '-' or '_'.");
        }

        using var board = new SoftwareBoard(_broker.Read(parsed)!, parsed.GetRequiredValue(_mission), name, log, cancel);
        await Task.Factory.StartNew(
            () => board.Run(parsed.GetValue(_maxDepth), parsed.GetValue(_stepMs)), cancel, TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        return ExitCode.Complete;
    }
}
