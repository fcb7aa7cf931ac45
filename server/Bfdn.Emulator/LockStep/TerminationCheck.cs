using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;

namespace Bfdn.Emulator.LockStep;

/// <summary>Decides after each round whether a mission is over, and holds the planner's claims against the referee.</summary>
internal sealed class TerminationCheck(LockStepMission mission, SimulatedNetwork network, FaultInjector faults)
{
    private long _lastProgress;

    private Referee Referee => mission.Referee;

    /// <summary>The result, or null while the mission goes on.</summary>
    public MissionResult? Judge()
    {
        // Where robots misread, the planner may yet take that back on the way home.
        if (mission.Planner.Explored && !Referee.AllVisited && mission is { Misreader: null, Goal: null })
        {
            Referee.RecordViolation($"the planner called the world explored in round {mission.Round}, with nodes unvisited");
        }

        if ((Referee.Violation ?? network.RejectedReport ?? network.StrategyFailure) is { } violation)
        {
            return Result(violation);
        }

        MissionPhase phase = mission.Planner.Phase;
        if (Verdicts.AllAgreeItIsOver(mission))
        {
            return Result(Verdicts.FindFalseClaim(mission));
        }

        if (Referee.Rounds == mission.Round || mission.Planner.Paused || mission.Planner.Recalled || faults.HelpIsComing)
        {
            _lastProgress = mission.Round;
            return null;
        }

        if (phase == MissionPhase.Incomplete
            && mission.Planner.Sessions.FirstOrDefault(robot => robot.Presence.IsUnlocated) is { } stopped)
        {
            return Result($"the planner stopped robot {stopped.Name}, for {stopped.WhyStopped}");
        }

        if (Referee.LiveRobots == 0 || (Referee.RootIsCell && mission.Planner.Sessions.Count == 0 && !Referee.IsLive(0)))
        {
            return Result("no robot is left alive");
        }

        if (phase == MissionPhase.Incomplete && Blocked() is { } result)
        {
            return result;
        }

        if (phase == MissionPhase.Incomplete && LiveRobots().Any(robot => robot.IsOnFloor)
            && LiveRobots().All(robot => !robot.IsOnFloor || robot.Firmware.Hold == HoldReason.BeyondCapacity))
        {
            return Result(CapacityProblem());
        }

        return mission.Round - _lastProgress > Patience()
            ? Result(Verdicts.FindUnreadSide(mission) ?? $"no robot has moved since round {Referee.Rounds}")
            : null;
    }

    private IEnumerable<EmulatedRobot> LiveRobots() => mission.Robots.Where((_, index) => Referee.IsLive(index));

    /// <summary>The result of a single-lane mission that lost robots block, once the planner and the referee agree who is lost.</summary>
    private MissionResult? Blocked()
    {
        MissionPlanner planner = mission.Planner;
        if (!planner.Mode.IsStuck || planner.NeedsDecision || planner.Mode.FindBlockage() is not { } blockage
            || !mission.Robots.Select((robot, index) => Referee.IsLive(index) == IsHeard(robot)).All(agreed => agreed))
        {
            return null;
        }

        // A robot may have died in the last node, before it could say what it saw there.
        var blocked = BlockageResult.Of(blockage, mission);
        return Referee.IsComplete && mission is { Misreader: null, Goal: null }
            ? Result(null)
            : Result(blocked.ToString()) with { Blockage = blocked };

        bool IsHeard(EmulatedRobot robot) => planner.Find(robot.Name)?.Presence is { IsActive: true } or { IsSpare: true };
    }

    /// <summary>Rounds without a move after which none will come. Faults make a long wait more likely.</summary>
    private double Patience()
    {
        MissionSetup setup = mission.Setup;
        double chanceOfMove = (1 - setup.Stall) * Math.Pow(1 - setup.Link.Drop, 2);
        return setup switch
        {
            { StallPattern: not null } => 100_000,
            { HasFaults: true } => 1000 / chanceOfMove,
            _ => 10,
        };
    }

    private string CapacityProblem()
    {
        Capacity has = mission.Setup.Capacity;
        Capacity needs = Capacity.For(mission.Setup.World);
        if (has.MaxDegree < needs.MaxDegree)
        {
            return $"the robots' memory holds {has.MaxDegree} ports a node, and this world needs --max-degree {needs.MaxDegree}"
                + (has.MaxDepth < needs.MaxDepth ? $" and --max-depth {needs.MaxDepth}" : "");
        }

        return $"the robots' memory holds a depth of {has.MaxDepth}, and this world needs --max-depth {needs.MaxDepth}"
            + (mission.Setup.World.Loops > 0 ? " to be safe, since loops can make the way explored longer than the shortest" : "");
    }

    private MissionResult Result(string? problem) => Verdicts.Result(mission, problem, Referee.Rounds) with
    {
        Driving = DrivingSummary.Of(mission.Robots),
        Misreads = mission.Misreader?.Count ?? 0,
    };
}
