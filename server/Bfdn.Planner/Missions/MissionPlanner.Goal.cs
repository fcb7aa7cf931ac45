using Bfdn.Planner.Agents;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Objectives;

namespace Bfdn.Planner.Missions;

// The mission's objective, and the timed run that may follow a goal mission.
public sealed partial class MissionPlanner
{
    /// <summary>Nothing is left to do, and the robots are home. The mission is complete, or its goal is proven out of reach.</summary>
    public bool HasEnded => _complete && !Mode.IsStuck && !IsHalted;

    /// <summary>The latest that was ordered. A restart of the planner forgets it.</summary>
    public TimedRun? TimedRun { get; private set; }

    private bool IsOnTimedRun => TimedRun is { IsOver: false };

    /// <summary>What is known of the way to the goal, or null when exploring.</summary>
    public GoalProgress? GoalProgress() => (_objective as GoalObjective)?.Progress();

    /// <summary>
    /// Has one robot drive the quickest known route to the goal. The mission is complete again when all are home. Returns why
    /// that cannot be done, or null.
    /// </summary>
    public string? StartTimedRun()
    {
        List<string> lost = [.. Sessions.Where(session => session.Agent.State == AgentState.Lost).Select(session => session.Name)];
        string? refusal = GoalProgress() switch
        {
            null => "this mission has no goal",
            _ when IsOnTimedRun => "one is under way",
            { State: not GoalState.Proven } progress => $"{progress}",
            { Path.Count: 1 } => "the root is a goal cell",
            _ when lost.Count > 0 => $"{TextList.Some(lost, ", ")} may be in the way, until carried back or removed",
            _ when Paused || Recalled => "the mission is paused or recalled",
            _ when !HasEnded || !AllAreHome(heard: true) => "the robots are not all home",
            _ when !_sessions.Agents.Exists(agent => agent is { State: AgentState.Active, IsAtRoot: true, IsAvailable: true }) =>
                "no robot that can be given work is in the root",
            _ => null,
        };
        if (refusal is not null)
        {
            return refusal;
        }

        if (Mode.PlanTimedRun() is not { } run)
        {
            return "the visited cells have no room beside the route for the other robots, so take some off the floor";
        }

        TimedRun = run;
        _complete = false;
        Note(EntryKind.TimedRun);
        return null;
    }

    private void Steer(IReadOnlyList<Agent> ready)
    {
        if (TimedRun is { IsOver: false } run)
        {
            Mode.Follow(run, ready);
        }
        else
        {
            Mode.Decide(ready);
        }
    }

    private Objective NewObjective() => Options.Objective switch
    {
        ObjectiveKind.Goal => new GoalObjective(Map, _evidence, Options.Goal!),
        ObjectiveKind.MmsScore => new MmsScoreObjective(Map, _evidence, Options.Goal!),
        _ => new ExploreObjective(Map, _evidence),
    };
}
