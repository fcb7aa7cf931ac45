using System.CommandLine;
using Bfdn.Emulator.Hil;
using Bfdn.Planner.Mqtt;
using Bfdn.Protocol;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn board: the firmware of a board on a desk, as a process.</summary>
internal sealed class BoardCommand : Command
{
    private readonly Option<string> _broker = new("--broker") { Description = "The rig's broker.", HelpName = "mqtt://HOST:PORT", Required = true };
    private readonly Option<string> _mission = Named("--mission", "The mission to join.", "default");
    private readonly Option<string> _name = Named("--name", "The board's name. Each board needs its own.", "pc");
    private readonly Option<int> _maxDepth = Choices.Whole("--max-depth", "D, the depth that the board has memory for.", 1, ushort.MaxValue, 255);

    public BoardCommand(Terminal terminal)
        : base("board", "Stand in for a board in 'bfdn run --boards', until stopped.\nExample: bfdn board --broker mqtt://localhost --name desk-1")
    {
        Options.Add(_broker);
        Options.Add(_mission);
        Options.Add(_name);
        Options.Add(_maxDepth);
        SetAction(async (parsed, cancel) =>
        {
            var board = new SoftBoard(
                BrokerAddress.Parse(parsed.GetRequiredValue(_broker)), parsed.GetRequiredValue(_mission), parsed.GetRequiredValue(_name), terminal.Error, cancel);
            await Task.Factory.StartNew(() => board.Run(parsed.GetValue(_maxDepth)), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return ExitCode.Complete;
        });
    }

    /// <summary>An option that becomes one level of a topic.</summary>
    public static Option<string> Named(string name, string description, string byDefault) => new(name)
    {
        Description = description,
        HelpName = "NAME",
        DefaultValueFactory = _ => byDefault,
        CustomParser = given =>
        {
            string text = given.Tokens[0].Value;
            if (!Topics.IsName(text))
            {
                given.AddError($"{name} takes 1 to {Topics.MaxNameLength} letters, digits, '-' or '_', not '{text}'.");
            }

            return text;
        },
    };
}
