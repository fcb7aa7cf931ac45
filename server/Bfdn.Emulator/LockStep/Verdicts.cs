using Bfdn.Protocol;

namespace Bfdn.Emulator.LockStep;

/// <summary>What the referee says of a mission's end, alike in rounds and on a floor.</summary>
internal static class Verdicts
{
    /// <summary>The planner does not wait for a robot that it has given up, but the referee does if that one is alive.</summary>
    public static bool AllAgreeItIsOver(IEmulatedMission mission) =>
        mission.Planner.HasEnded && mission.Referee is { LiveRobots: > 0, AllLiveHome: true };

    /// <summary>Why a mission that the planner has ended is not complete, or null.</summary>
    public static string? FindFalseClaim(IEmulatedMission mission)
    {
        if (mission.Planner.DoubtfulCount is { } doubt)
        {
            return doubt;
        }

        if (mission.Goal is { } goal)
        {
            return goal.Judge(mission.Planner);
        }

        string? unvisited = mission.Referee.AllVisited ? null : "the planner called the mission complete with nodes unvisited";
        return LearnedMap.Of(mission.Planner, mission.Setup.World)?.FindError() ?? unvisited;
    }

    /// <summary>For a mission that has come to a standstill: the side that no robot could settle, if that is why.</summary>
    public static string? FindUnreadSide(IEmulatedMission mission) =>
        mission.Planner.Phase == MissionPhase.Incomplete && mission.Planner.UnsettledSides.Any()
            ? $"no robot can read {mission.Planner.UnsettledSides.First()} again, counting cells from the root"
            : null;

    /// <summary>The parts of a result that do not depend on how time is counted.</summary>
    public static MissionResult Result(IEmulatedMission mission, string? problem, long rounds)
    {
        Referee referee = mission.Referee;
        IEnumerable<int> numbers = Enumerable.Range(1, mission.Setup.Robots);
        int[] lost = [.. numbers.Where(robot => !referee.IsLive(robot - 1))];

        // A mission that stops for another cause can have a doubtful or a wrong map too, and every report of it must say so.
        if (problem is not null)
        {
            string?[] causes = [problem, mission.Planner.DoubtfulCount, LearnedMap.Of(mission.Planner, mission.Setup.World)?.FindError()];
            problem = string.Join("; ", causes.OfType<string>().Distinct());
        }

        return new MissionResult(mission.Setup, problem, referee.Visited, rounds, referee.Moves, lost)
        {
            RobotsOffFloor = [.. numbers.Where(robot => !referee.IsOnFloor(robot - 1))],
            Detour = mission.Planner.Mode.PlannerSteers,
            Goal = mission.Goal?.Result(mission.Planner),
            Looks = mission.Planner.LooksOrdered,
            PeakMemoryBits = referee.PeakMemoryBits,
        };
    }
}
