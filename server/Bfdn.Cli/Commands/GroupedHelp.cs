using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Bfdn.Cli.Commands;

/// <summary>Help under headings, with what most people need first. A command with few options keeps the plain list.</summary>
internal sealed class GroupedHelp(Terminal terminal) : SynchronousCommandLineAction
{
    /// <summary>The heading of whatever the tables below leave out.</summary>
    public const string Rest = "Other";

    private const int LongestPlainList = 15;
    private const int WidestName = 30;

    private static readonly (string Heading, string Names)[] CommandGroups =
    [
        ("Try it on a laptop", "run compare replay"),
        ("Mazes and graphs", "inspect generate convert"),
        ("Real robots", "flash serve status"),
        ("Steer a served mission", "pause resume recall new-mission look-again timed-run"),
        ("Look after one robot", "carried-back remove send-home blink self-test calibrate configure black-box"),
        ("Rehearse without robots", "fleet board"),
        ("Games", "game mouse"),
    ];

    private static readonly (string Heading, string Names)[] OptionGroups =
    [
        ("Most used", "--robots --strategy --floor --state --until-complete --watch --map --json --seed"),
        ("The world", "--start --cell-size --size --generate --nodes --seeds --depth --loops --obstacles"),
        ("The mission's rules", "--objective --goal --timed-run --traffic --depot --junctions --known-distance --levels "
            + "--confirm-walls --robots-can-pass --no-loops --max-robots"),
        ("Your own strategy", "--strategy-command --strategy-label --strategy-timeout"),
        ("The robots", "--body --settings --noise --control-ms --stop-in-cells --step-ms --max-degree --max-depth"),
        ("Faults", "--stall --drop --duplicate --delay --misread --kill --reboot --jam"),
        ("Results", "--record --positions --poses --black-box --each --axis --csv --chart"),
        ("Time limits", "--silence --trip --grace --wait --stay --wait-at-invitation"),
        ("Watching", "--speed --paused --http --token-file"),
        ("Boards on a desk", "--boards --board-timeout"),
        ("MQTT", "--transport --broker --mission --password-file --ca --listen --accounts --certificate --key"),
    ];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        Command command = parseResult.CommandResult.Command;
        if (command is not RootCommand && command.Options.Count <= LongestPlainList)
        {
            return new HelpAction().Invoke(parseResult);
        }

        string arguments = string.Concat(command.Arguments.Select(argument => $" [<{argument.Name}>]"));
        terminal.Out.WriteLine($"{command.Description}\n");
        if (command is RootCommand)
        {
            terminal.Out.WriteLine("Usage: bfdn <command> [options], bfdn <command> --help, or bfdn --version");
            Show(Grouped(CommandGroups, command.Subcommands), each => (each.Name, each.Description!.Split('\n')[0]));
        }
        else
        {
            terminal.Out.WriteLine($"Usage: bfdn {command.Name}{arguments} [options]");
            Show([("Arguments", command.Arguments.ToList())], argument => ($"<{argument.Name}>", argument.Description!));
            Show(Grouped(OptionGroups, command.Options), Describe);
        }

        return ExitCode.Complete;
    }

    private static IEnumerable<(string Heading, List<T> Items)> Grouped<T>((string Heading, string Names)[] groups, IEnumerable<T> all)
        where T : Symbol
    {
        List<T> left = [.. all.Where(symbol => !symbol.Hidden)];
        foreach ((string heading, string names) in groups)
        {
            List<T> items = [.. names.Split(' ').SelectMany(name => left.Where(symbol => symbol.Name == name))];
            left.RemoveAll(items.Contains);
            yield return (heading, items);
        }

        yield return (Rest, left);
    }

    private static (string, string) Describe(Option option)
    {
        string names = string.Join(", ", option.Aliases.Prepend(option.Name));
        bool isFlag = option.ValueType == typeof(bool);
        string byDefault =
            option.HasDefaultValue && !isFlag ? string.Create(CultureInfo.InvariantCulture, $" Default: {option.GetDefaultValue()}.") : "";
        return (isFlag ? names : $"{names} <{option.HelpName}>", option.Description + byDefault);
    }

    private void Show<T>(IEnumerable<(string Heading, List<T> Items)> groups, Func<T, (string Name, string Text)> describe)
    {
        foreach ((string heading, List<T> items) in groups.Where(group => group.Items.Count > 0))
        {
            terminal.Out.WriteLine($"\n{heading}:");
            int width = Math.Min(items.Max(item => describe(item).Name.Length), WidestName);
            foreach ((string name, string text) in items.Select(describe))
            {
                // A long name has a line to itself.
                string indent = new(' ', width + 4);
                terminal.Out.Write(name.Length > width ? $"  {name}\n{indent}" : $"  {name.PadRight(width)}  ");
                terminal.Out.WriteLine(string.Join($"\n{indent}", Wrap(text, indent.Length)));
            }
        }
    }

    private IEnumerable<string> Wrap(string text, int indent) =>
        Regex.Matches(text, $@"\S.{{0,{Math.Max(WidestName, terminal.RichOut().Profile.Width - indent - 2)}}}(?!\S)|\S+")
            .Select(line => line.Value);
}
