using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Objectives;
using Bfdn.Worlds;

namespace Bfdn.Emulator;

/// <summary>How a goal mission came out. Times are in the mission's own unit, and null for what never happened.</summary>
/// <param name="Progress">The planner's last word. It holds only if the referee found no fault in it.</param>
/// <param name="ReachedAt">When a robot first entered a goal cell.</param>
/// <param name="ProvenAt">When the last move that the proof needed was made.</param>
public sealed record GoalResult(GoalProgress Progress, long? ReachedAt, long? ProvenAt);

/// <summary>Follows an emulated goal mission: when the goal was reached, when the path was proven, and whether that is true.</summary>
public sealed class GoalWatch(World world, Goal goal, Referee referee)
{
    private readonly GoalReferee _judge = new(world, goal);
    private long? _reachedAt;
    private long? _provenAt;

    /// <summary>No fleet can get to the goal and back in fewer rounds.</summary>
    public static long LowerBound(World world, Goal goal) => 2L * (GoalReferee.ShortestIn(world, goal) ?? 0);

    /// <summary>Call it after the planner has decided, and before the robots move again.</summary>
    /// <param name="planner">The planner as it is now.</param>
    /// <param name="time">That of the robots' last move.</param>
    public void Note(MissionPlanner planner, long time)
    {
        if (_reachedAt is null && referee.Positions.Any(_judge.IsGoal))
        {
            _reachedAt = time;
        }

        _provenAt = planner.Explored ? _provenAt ?? time : null;
    }

    /// <summary>Why a mission that the planner has ended is not complete, or null.</summary>
    public string? Judge(MissionPlanner planner)
    {
        GoalProgress claim = planner.GoalProgress()!;
        string? error = _judge.FindError(claim, referee.WasVisited);
        return error ?? LearnedMap.Of(planner, world)!.FindError([.. planner.UnsettledSides])
            ?? (claim.State == GoalState.WalledOff ? $"{claim}" : null);
    }

    /// <summary>A proof counts only if the referee agrees, also in a mission that is cut short.</summary>
    public GoalResult Result(MissionPlanner planner)
    {
        GoalProgress claim = planner.GoalProgress()!;
        bool holds = _judge.FindError(claim, referee.WasVisited) is null;
        return new GoalResult(claim, _reachedAt, holds ? _provenAt : null);
    }
}
