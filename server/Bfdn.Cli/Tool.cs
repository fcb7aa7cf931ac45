using System.CommandLine;
using System.CommandLine.Parsing;
using Bfdn.Cli.Commands;
using Bfdn.Planner;

namespace Bfdn.Cli;

/// <summary>Parses the command line, runs the command, and turns bad input into one message and exit status 2.</summary>
internal static class Tool
{
    public static RootCommand Commands(Terminal terminal) =>
        new("Explore an unknown maze with a swarm of small robots.")
        {
            new RunCommand(terminal),
            new InspectCommand(terminal),
            new ConvertCommand(terminal),
            new GenerateCommand(terminal),
        };

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancel = default)
    {
        // Without response files, a path or a node name may start with '@'.
        ParseResult parsed = Commands(terminal).Parse(
            args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            {
                CommandResult command = parsed.CommandResult;
                string name = command.Parent is null ? "bfdn" : $"bfdn {command.Command.Name}";
                throw new InputException($"{parsed.Errors[0].Message.ReplaceLineEndings(" ").Replace("\t", "")} See '{name} --help'.");
            }

            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(10),
            };
            return await parsed.InvokeAsync(configuration, cancel);
        }
        catch (InputException problem)
        {
            await terminal.Error.WriteLineAsync($"bfdn: {problem.Message}");
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            await terminal.Error.WriteLineAsync("bfdn: interrupted.");
            return ExitCode.Incomplete;
        }
    }
}
