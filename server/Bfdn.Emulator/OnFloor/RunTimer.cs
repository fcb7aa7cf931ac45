using Bfdn.Emulator.LockStep;
using Bfdn.Planner.Modes;

namespace Bfdn.Emulator.OnFloor;

/// <summary>Stands for the operator who orders a timed run once the mission is complete, and times it by the true poses.</summary>
internal sealed class RunTimer(FloorMission mission)
{
    private TimedRun? _run;
    private long? _startedAtMs;
    private TimedRunResult? _result;

    /// <summary>Call it after each step. Returns the result of mission and run together, or null while either goes on.</summary>
    /// <param name="result">The mission's result, if it is at an end.</param>
    public MissionResult? Judge(MissionResult? result)
    {
        if (_run is null && result is { Complete: true })
        {
            string? refusal = mission.Planner.StartTimedRun();
            _run = mission.Planner.TimedRun;
            return refusal is null ? null : result with { TimedRunProblem = $"there can be no timed run: {refusal}" };
        }

        if (_run?.Runner is { } runner && _result is null)
        {
            _startedAtMs ??= mission.NowMs;
            int robot = mission.Robots.Index().First(each => each.Item.Name == mission.Planner.Sessions[runner.Index].Name).Index;
            if (mission.Goal!.IsGoal(mission.Referee.Positions[robot]) && _run.State != TimedRunState.Abandoned)
            {
                _result = new TimedRunResult(robot + 1, _run.Route, (mission.NowMs - _startedAtMs.Value) / 1000.0);
            }
        }

        return result is null
            ? null
            : result with { TimedRun = _result, TimedRunProblem = _result is null ? "the timed run was abandoned" : null };
    }
}
