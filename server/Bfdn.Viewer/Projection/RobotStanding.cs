using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Projection;

/// <summary>A robot's name, state and link: what a summary counts, and what a snapshot builds on.</summary>
internal static class RobotStanding
{
    /// <summary>As its planner has it.</summary>
    public static RobotView Of(MissionPlanner planner, Session session)
    {
        bool away = planner.Mode.IsOutOfRange(session);
        return new RobotView
        {
            Name = session.Name,
            Link = session switch
            {
                { Presence.IsSilent: true } => Links.Silent,
                _ => away ? Links.OutOfRange : Links.Heard,
            },
            State = session switch
            {
                { Exchange: Exchange.Welcomed or Exchange.CarriedBack } => RobotStates.Joining,
                { Presence: Presence.Invited } => RobotStates.Invited,
                { Presence: Presence.Removed } => RobotStates.Removed,
                { Presence.IsSpare: true } when planner.Options.RootIsCell => RobotStates.Queued,
                { Presence: Presence.SwitchedOff } => RobotStates.Off,
                { Presence.IsSpare: true } => RobotStates.Spare,
                { Exchange: Exchange.None } => RobotStates.Stranded,
                { Exchange: Exchange.Looking } => RobotStates.Looking,
                { Robot.Overflow: not Overflow.None } => RobotStates.Overflow,
                { Exchange: Exchange.Moving } => away ? RobotStates.Away : RobotStates.Moving,
                { Presence: Presence.Parked } => RobotStates.Parked,
                _ => session.Stalled ? RobotStates.Stalled : RobotStates.Waiting,
            },
        };
    }

    /// <summary>As it really is.</summary>
    public static RobotView Of(IEmulatedMission mission, int index)
    {
        string name = MissionSetup.RobotName(index);
        RobotView known = mission.Planner.Find(name) is { } session
            ? Of(mission.Planner, session)
            : new RobotView { Name = name, State = RobotStates.Joining, Link = Links.Heard };
        (bool isDead, bool isStalled) = mission is FloorMission floor
            ? (floor.Robots[index].IsDead, floor.Robots[index].Firmware is { Stalled: true })
            : (((LockStepMission)mission).Robots[index].IsDead, ((LockStepMission)mission).Robots[index].Firmware.Stalled);
        return known with
        {
            State = known.State switch
            {
                _ when isDead => RobotStates.Dead,
                _ when !mission.Referee.IsLive(index) => RobotStates.Stranded,
                _ when isStalled && !mission.Setup.Planner.UsesTags => RobotStates.Stalled,
                RobotStates.Invited or RobotStates.Queued when mission.Referee.IsOnFloor(index) => RobotStates.Joining,
                not RobotStates.Invited when !mission.Referee.IsOnFloor(index) => RobotStates.Queued,
                _ => known.State,
            },
        };
    }
}
