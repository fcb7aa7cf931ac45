using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Bfdn.Planner;

namespace Bfdn.Cli.Commands;

/// <summary>Parses the command line, runs the command, and turns bad input into one message and exit status 2.</summary>
internal static class Tool
{
    public static RootCommand Commands(Terminal terminal)
    {
        Command[] commands =
        [
            new RunCommand(terminal), new ServeCommand(terminal), new FleetCommand(terminal), .. OperatorCommand.All(terminal),
            new ReplayCommand(terminal), new InspectCommand(terminal), new ConvertCommand(terminal), new GenerateCommand(terminal),
            new FlashCommand(terminal), new BoardCommand(terminal), new CompareCommand(terminal), new GameCommand(terminal),
            new MouseCommand(terminal),
        ];
        var root = new RootCommand("Explore an unknown maze with a swarm of small robots.");
        Array.ForEach(commands, root.Subcommands.Add);
        root.Options.OfType<HelpOption>().Single().Action = new GroupedHelp(terminal);
        return root;
    }

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancel = default)
    {
        // Without response files, a path or a node name may start with '@'.
        ParseResult parsed = Commands(terminal).Parse(
            args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            RefuseMistakes(parsed, args);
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
        catch (Exception problem) when (MemoryShortage.Caused(problem))
        {
            await terminal.Error.WriteLineAsync(MemoryShortage.Message);
            return ExitCode.OutOfMemory;
        }
        catch (StrategyException failure)
        {
            await terminal.Error.WriteLineAsync($"bfdn: {failure.Message}.");
            return ExitCode.Incomplete;
        }
        catch (OperationCanceledException)
        {
            await terminal.Error.WriteLineAsync("bfdn: interrupted.");
            return ExitCode.Incomplete;
        }
    }

    private static void RefuseMistakes(ParseResult parsed, string[] args)
    {
        // The parser takes a misspelt option for a file name, and would then complain of its value.
        CommandResult command = parsed.CommandResult;
        string? misspelt = args.Contains("--") ? null : command.Children.OfType<ArgumentResult>().SelectMany(given => given.Tokens)
            .Select(token => token.Value).Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal));
        if (misspelt is not null || parsed.Action is ParseErrorAction)
        {
            string name = command.Parent is null ? "bfdn" : $"bfdn {command.Command.Name}";
            string mistake = parsed.UnmatchedTokens switch
            {
                _ when misspelt is not null => $"there is no option {misspelt}.",
                [var word, ..] when command.Parent is null => $"there is no command '{word}'.",
                _ => parsed.Errors[0].Message,
            };
            throw new InputException($"{mistake.ReplaceLineEndings(" ").Replace("\t", "")} See '{name} --help'.");
        }
    }
}
