using Bfdn.Emulator.LockStep;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;

namespace Bfdn.Emulator.OnFloor;

/// <summary>Decides whether a floor mission is over, and holds the planner's claims against the true Poses.</summary>
internal sealed class FloorTermination(FloorMission mission, FloorFleet fleet)
{
    /// <summary>Time for robots to roll to a stop.</summary>
    private const int RestMs = 200;

    private static readonly long GraceMs = (long)new HostRules().Grace.TotalMilliseconds;

    private long _lastExcusedMs;
    private long _lastHopeMs;

    /// <summary>Time in which no robot enters a cell, after which none will. Faults make a long wait more likely.</summary>
    public double PatienceMs => 300_000 / ((1 - mission.Setup.Stall) * Math.Pow(1 - mission.Setup.Link.Drop, 2));

    private Referee Referee => mission.Referee;

    private PoseReferee Poses => fleet.Poses;

    private MissionPlanner Planner => mission.Planner;

    /// <summary>The result, or null while the mission goes on.</summary>
    public MissionResult? Judge()
    {
        long nowMs = mission.NowMs;
        if (Referee.Violation is { } violation)
        {
            return Result(violation);
        }

        if (nowMs - Poses.LastMotionMs >= RestMs && Verdicts.AllAgreeItIsOver(mission))
        {
            return Result(Verdicts.FindFalseClaim(mission));
        }

        bool helpIsComing = fleet.Schedule.HelpIsComing;
        _lastExcusedMs = Planner.Paused || Planner.Recalled || helpIsComing ? nowMs : Math.Max(_lastExcusedMs, Poses.LastProgressMs);
        _lastHopeMs = Planner.Phase != MissionPhase.Incomplete || AnyLiveIsGivenUp() ? nowMs : Math.Max(_lastHopeMs, _lastExcusedMs);
        return nowMs - _lastHopeMs > GraceMs || nowMs - _lastExcusedMs > PatienceMs ? Incomplete() : null;
    }

    private bool AnyLiveIsGivenUp() =>
        mission.Robots.Any(robot => !robot.IsDead && Planner.Find(robot.Name) is { Presence.IsSilent: true });

    private MissionResult Incomplete()
    {
        string stopped = string.Concat(Planner.Sessions
            .Where(session => session.WhyStopped is not null)
            .Select(session => $"robot {session.Name} stopped, for {session.WhyStopped}; "));
        if (Referee.LiveRobots == 0)
        {
            return Result(stopped + "no robot is left alive");
        }

        if (Planner.Invited is { } invited)
        {
            return Result(stopped + $"robot {invited.Name} was invited and never joined, so the root is still reserved for it");
        }

        if (Planner.Mode.IsStuck && Planner.Mode.FindBlockage() is { } blockage && BlockageResult.Of(blockage, mission) is var blocked
            && blocked.CutOff.Count + blocked.Trapped.Count > 0)
        {
            return Result(stopped + blocked) with { Blockage = blocked };
        }

        string standstill = $"no robot has left its cell after {Poses.LastProgressMs / 1000.0:0.0} s";
        return Result(stopped + (Verdicts.FindUnreadSide(mission) ?? standstill));
    }

    private MissionResult Result(string? problem)
    {
        BoardResult[] boards = [.. fleet.Robots.OfType<DeskFloorRobot>().Select(board => board.Judge())];
        problem ??= boards.Where(board => board.CanDrive == false)
            .Select(board => $"robot {board.Robot} (board {board.Name}) cannot drive: {board.WhyUnsafe}").FirstOrDefault();
        return Verdicts.Result(mission, problem, Poses.MostCells) with
        {
            Seconds = fleet.Seconds,
            Driving = fleet.Driving,
            Misreads = fleet.Misreads,
            Boards = boards,
        };
    }
}
