using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;

namespace Bfdn.Hosting.Service;

/// <summary>Why a served mission is not complete and what is left, in the operator's words.</summary>
internal static class MissionProblem
{
    /// <summary>Null if the mission is complete.</summary>
    public static string? Of(PlannerHost host) => host.Planner.Phase == MissionPhase.Complete
        ? null
        : $"{Wait(host) ?? Cause(host.Planner)}; {Remainder(host.Planner)}";

    private static string? Wait(PlannerHost host) => host.Loop.Missing switch
    {
        Missing.Broker => $"the broker at {host.Settings.Broker} could not be reached in {host.Settings.Wait.TotalSeconds:0} s",
        Missing.FirstRobot => $"no robot joined in {host.Settings.Wait.TotalSeconds:0} s",
        _ => host.HasLostBroker && !host.Planner.HasEnded ? $"the broker at {host.Settings.Shown} cannot be reached" : null,
    };

    private static string Cause(MissionPlanner planner) => planner switch
    {
        { Sessions.Count: 0 } => "no robot has joined",
        { HasEnded: true } => "the robots are home",
        { Paused: true } => "it is paused",
        { Phase: MissionPhase.Running, ListensForStrangers: true } =>
            "a robot has come from an earlier mission, so any others that are in the maze are given time to be heard",
        { Phase: MissionPhase.Running, Invited: { } invited } => $"the root is kept free until robot {invited.Name} is put down there",
        { Phase: MissionPhase.Running, Recalled: true } => "the robots are recalled",
        _ => Holdup.Of(planner) is { } holdup ? Words(holdup, planner) : "the robots have not finished",
    };

    private static string Words(Holdup holdup, MissionPlanner planner)
    {
        string names = TextList.Some(holdup.Robots, ", ");
        return holdup.Cause switch
        {
            HoldupCause.Unlocated =>
                $"{names} may be anywhere in the maze, so no robot moves until 'bfdn carried-back' or 'bfdn remove' is used for each",
            HoldupCause.InTheWay => $"until lifted out and reported with 'bfdn carried-back', {BlockageStatus.Of(planner)}",
            HoldupCause.BeyondCapacity => "the world is deeper or wider than the robots' memory, so it needs a robot with more",
            HoldupCause.SentHome when planner.Options.RootIsCell =>
                $"robot {holdup.Robots[0]} was sent home, and the others wait until it is lifted out and reported with 'bfdn remove'",
            HoldupCause.SentHome => "the robots that are left were sent home until 'bfdn resume'",
            HoldupCause.WalledIn => $"{names} cannot get to the root, until lifted out and reported with 'bfdn carried-back'",
            HoldupCause.NoRoomToRead =>
                $"{names} cannot get to read a wall again, until lifted out and reported with 'bfdn carried-back'",
            HoldupCause.WrongDistances => "the distances that robots report do not fit the map, so start anew without --known-distance",
            HoldupCause.LowBatteries => $"the robots that are left have low batteries: give {names} fresh ones",
            _ => "every robot is silent or stranded, so put one at the root and use 'bfdn carried-back'",
        };
    }

    private static string Remainder(MissionPlanner planner) => planner switch
    {
        { DoubtfulCount: { } doubt } => doubt,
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
