using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Hosting.Service;

/// <summary>Why a served mission is not complete and what is left, in the operator's words.</summary>
internal static class MissionProblem
{
    /// <summary>Null if the mission is complete.</summary>
    public static string? Of(PlannerHost host, BlockageStatus? blockage) => host.Planner.Phase == MissionPhase.Complete
        ? null
        : $"{Missing(host) ?? Cause(host.Planner, blockage)}; {Remainder(host.Planner)}";

    private static string? Missing(PlannerHost host) => host.Loop.Missing switch
    {
        Awaited.Broker => $"the broker at {host.Settings.Broker} could not be reached in {host.Settings.Wait.TotalSeconds:0} s",
        Awaited.FirstRobot => $"no robot joined in {host.Settings.Wait.TotalSeconds:0} s",
        _ => null,
    };

    private static string Cause(MissionPlanner planner, BlockageStatus? blockage) => planner switch
    {
        { Sessions.Count: 0 } => "no robot has joined",
        { HasEnded: true } => "the robots are home",
        { Paused: true } => "it is paused",
        { Phase: MissionPhase.Running, AwaitsStrangers: true } =>
            "a robot has come from an earlier mission, so any others that are in the maze are given time to be heard",
        { Phase: MissionPhase.Running, Invited: { } invited } => $"the root is kept free until robot {invited.Name} is put down there",
        { Phase: MissionPhase.Running, Recalled: true } => "the robots are recalled",
        { Phase: MissionPhase.Running } => "the robots have not finished",
        _ when planner.Astray.Any() => $"{TextList.Some([.. planner.Astray.Select(session => session.Name)], ", ")} may be anywhere "
            + "in the maze, so no robot moves until 'bfdn carried-back' or 'bfdn remove' is used for each",
        _ when blockage is not null => $"until lifted out and reported with 'bfdn carried-back', {blockage}",
        _ when planner.Sessions.Any(session => session.Held == HoldReason.BeyondCapacity) =>
            "the world is deeper or wider than the robots' memory",
        _ when planner.Options.RootIsCell && planner.Sessions.FirstOrDefault(IsSentHome) is { } parked =>
            $"robot {parked.Name} was sent home, and the others wait until it is lifted out and reported with 'bfdn remove'",
        _ when planner.Sessions.Any(IsSentHome) => "the robots that are left were sent home until 'bfdn resume'",
        _ when planner.Options.RootIsCell && planner.Sessions.Any(session => session is { IsSpare: true, HasLowBattery: true }) =>
            "the robots in the queue have low batteries",
        _ => "every robot is silent or stranded",
    };

    private static bool IsSentHome(Session session) => session.Agent is { SentHome: true, State: AgentState.Active };

    private static string Remainder(MissionPlanner planner) => planner switch
    {
        { Map.Count: > 0 } when planner.GoalProgress() is { } goal => $"{goal}",
        { Explored: true } => "every node has been visited, but the robots are not home",
        { Map.Count: 0 } => "nothing has been explored",
        { Mode.LearnsMap: true, Map.UnexploredPorts: 0 } =>
            $"{planner.Map.Count:N0} nodes have been visited, and {planner.UnsettledSides.Count():N0} of their sides must be read again",
        { Mode.LearnsMap: true } =>
            $"{planner.Map.Count:N0} nodes have been visited, and {planner.Map.UnexploredPorts:N0} openings are unexplored",
        { Strategy.WorkingDepth: { } depth } => $"some branches at depth {depth} or below are not finished",
        _ => "some branches are not finished",
    };
}
