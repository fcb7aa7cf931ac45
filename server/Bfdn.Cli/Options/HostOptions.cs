using System.CommandLine;
using Bfdn.Hosting.Service;
using Bfdn.Planner.Missions;

namespace Bfdn.Cli.Options;

/// <summary>How patient a planner in real time is.</summary>
internal sealed class HostOptions
{
    private const int Week = 7 * 24 * 3600;
    private static readonly HostRules Defaults = new();

    private readonly Option<bool> _untilComplete =
        OptionFactory.Flag("--until-complete", "Stop when the mission has ended. Without it, run until interrupted.");
    private readonly Option<int> _silence =
        Seconds("--silence", "After so long a silence, a robot's work goes to the others.", 2, Defaults.Silence);
    private readonly Option<int> _trip =
        Seconds("--trip", "The same for a robot that is away among tags, with its radio off.", 1, Defaults.Trip);
    private readonly Option<int> _grace =
        Seconds("--grace", "With --until-complete: how long to hope for a robot when none is left.", 0, Defaults.Grace);
    private readonly Option<int> _wait = Wait("With --until-complete: how long to wait for the broker or the first robot.");

    public static Option<int> Wait(string description) => Seconds("--wait", description + " 0 is for ever.", 0, TimeSpan.FromMinutes(10));

    public void AddTo(Command command) => Array.ForEach<Option>([_untilComplete, _silence, _trip, _grace, _wait], command.Options.Add);

    public HostSettings Apply(ParseResult parsed, HostSettings settings) => settings with
    {
        UntilComplete = parsed.GetValue(_untilComplete),
        Silence = TimeSpan.FromSeconds(parsed.GetValue(_silence)),
        Trip = TimeSpan.FromSeconds(parsed.GetValue(_trip)),
        Grace = TimeSpan.FromSeconds(parsed.GetValue(_grace)),
        Wait = TimeSpan.FromSeconds(parsed.GetValue(_wait)),
    };

    private static Option<int> Seconds(string name, string description, int least, TimeSpan byDefault) =>
        OptionFactory.Whole(name, description, least, Week, (int)byDefault.TotalSeconds, "SECONDS");
}
