using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Objectives;
using Bfdn.Worlds;

namespace Bfdn.Emulator;

/// <summary>A time in a mission.</summary>
/// <param name="Round">On the floor, the most cells that one robot has driven.</param>
/// <param name="Seconds">Null in a mission of rounds.</param>
public readonly record struct MissionTime(long Round, double? Seconds = null);

/// <summary>How a goal mission came out. A time is null for what never happened.</summary>
/// <param name="Progress">The planner's last word. It holds only if the referee found no fault in it.</param>
/// <param name="ReachedAt">When a robot first entered a goal cell.</param>
/// <param name="ProvenAt">When the last move that the proof needed was made.</param>
public sealed record GoalResult(GoalProgress Progress, MissionTime? ReachedAt, MissionTime? ProvenAt);

/// <summary>Follows an emulated goal mission: when the goal was reached, when the path was proven, and whether that is true.</summary>
public sealed class GoalWatch(World world, Goal goal, Referee referee)
{
    private readonly GoalReferee _judge = new(world, goal);
    private MissionTime? _reachedAt;
    private MissionTime? _provenAt;

    /// <summary>No fleet can get to the goal and back in fewer rounds.</summary>
    public static long LowerBound(World world, Goal goal) => 2L * (GoalReferee.ShortestIn(world, goal) ?? 0);

    public bool IsGoal(int node) => _judge.IsGoal(node);

    /// <summary>Call it after the planner has decided, and before the robots move again.</summary>
    public void Note(MissionPlanner planner, MissionTime time)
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
        return error ?? LearnedMap.Of(planner, world)!.FindError() ?? (claim.State == GoalState.WalledOff ? $"{claim}" : null);
    }

    /// <summary>A proof counts only if the referee agrees, also in a mission that is cut short.</summary>
    public GoalResult Result(MissionPlanner planner)
    {
        GoalProgress claim = planner.GoalProgress()!;
        bool holds = _judge.FindError(claim, referee.WasVisited) is null;
        return new GoalResult(claim, _reachedAt, holds ? _provenAt : null);
    }
}
