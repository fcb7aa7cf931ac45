using System.CommandLine;
using Bfdn.Hosting.Journal;
using Bfdn.Planner;

namespace Bfdn.Cli.Options;

/// <summary>Which mission a planner runs: a new one as the flags describe it, or the one in its journal.</summary>
internal sealed class StateOptions
{
    private readonly PlannerOptions _planner = new();
    private readonly GoalOptions _goal = new();
    private readonly Option<string> _mission = BrokerOptions.Mission();
    private readonly Option<string?> _state =
        OptionFactory.File("--state", "Keep the mission in this SQLite journal, and resume the one that is there.");

    private readonly Option<bool> _noLoops = OptionFactory.Flag(
        "--no-loops", "Promise that a world that is not a grid is a tree, so that single-lane robots need not go out one at a time.");

    public StrategyCommandOptions Program => _planner.Program;

    public void AddTo(Command command)
    {
        command.Options.Add(_state);
        command.Options.Add(_mission);
        _planner.AddTo(command);
        _goal.AddWithFrameTo(command);
        command.Options.Add(_noLoops);
    }

    public string? Path(ParseResult parsed) => parsed.GetValue(_state);

    /// <summary>The mission that the flags describe, with an id that no earlier one had.</summary>
    public StoredMission NewMission(ParseResult parsed)
    {
        MissionOptions options = Read(parsed);
        new Conflicts(parsed).Refuse(options);
        _goal.CheckFlags(parsed, options);
        return new StoredMission(parsed.GetRequiredValue(_mission), options).WithNewId();
    }

    /// <summary>A flag that is left out takes its stored value, but one that is given must agree with it.</summary>
    public void RefuseContradictions(ParseResult parsed, StoredMission stored)
    {
        RefuseOtherKindOfStrategy(parsed, stored.Options);
        Dictionary<string, string> kept = Flags(stored.Name, stored.Options);
        Dictionary<string, string> asked = Flags(parsed.GetRequiredValue(_mission), Read(parsed));
        IEnumerable<string> given = parsed.CommandResult.Command.Options
            .Where(option => parsed.GetResult(option) is { Implicit: false })
            .Select(option => option.Name);
        if (given.FirstOrDefault(name => asked.TryGetValue(name, out string? value) && value != kept[name]) is { } flag)
        {
            throw new InputException(
                $"the mission in {Path(parsed)} has {flag} {kept[flag]}, not {asked[flag]}. "
                + $"Leave {flag} out to resume it, or name another --state to start anew.");
        }
    }

    private void RefuseOtherKindOfStrategy(ParseResult parsed, MissionOptions stored)
    {
        bool needsProgram = stored.Strategy == MissionOptions.CustomStrategyName;
        if (needsProgram && !Program.IsGiven(parsed))
        {
            throw new InputException(
                $"the mission in {Path(parsed)} is steered by a program, and a journal never starts one. "
                + "Give --strategy-command to resume it, or name another --state to start anew.");
        }

        if (!needsProgram && Program.IsGiven(parsed))
        {
            throw new InputException(
                $"the mission in {Path(parsed)} has --strategy {stored.Strategy}. "
                + "Leave --strategy-command out to resume it, or name another --state to start anew.");
        }
    }

    private MissionOptions Read(ParseResult parsed) =>
        _goal.ReadUnchecked(parsed, _planner.Read(parsed)) with { NoLoops = parsed.GetValue(_noLoops) };

    private Dictionary<string, string> Flags(string name, MissionOptions options) =>
        new(GoalOptions.Flags(options.Goal).UnionBy(StoredOptions.ByFlag(options), flag => flag.Key)) { [_mission.Name] = name };
}
