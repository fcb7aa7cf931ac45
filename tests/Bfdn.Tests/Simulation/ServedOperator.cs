using Bfdn.Hosting.Service;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Tests.Simulation;

/// <summary>
/// The person at a <see cref="ServedMission"/>. Half of them help every robot that they see is in trouble. The others do only what
/// the status tells them, so a mission hangs if the cause or the remedy that it names is wrong.
/// </summary>
internal sealed class ServedOperator(ServedMission mission, SeededRandom random)
{
    /// <summary>When `serve --until-complete` would give up.</summary>
    private const int GraceMs = 15_000;

    private readonly Arena _arena = mission.Arena;
    private readonly bool _watchesRobots = random.Next(2) == 0;

    /// <summary>Some never come for one of the robots, unless nothing else is on the floor or the status names it.</summary>
    private ArenaRobot? _ignored = mission.Arena.Robots.ElementAtOrDefault(random.Next(16));
    private long _runningAt;

    public long BusyUntil { get; set; }

    public HashSet<HoldupCause> Holdups { get; } = [];

    private MissionPlanner Planner => mission.Planner;

    public void Act(bool mayResume)
    {
        _runningAt = Planner is { Phase: MissionPhase.Incomplete, HasEnded: false } ? _runningAt : mission.NowMs;
        if (mission.NowMs < BusyUntil)
        {
            return;
        }

        PutDownInvited();
        if (mission.NowMs % 5000 != 0)
        {
            return;
        }

        if (mayResume && (Planner.Paused || Planner.Recalled))
        {
            mission.Order(new(Control.Resume));
        }
        else if (mission.NowMs - _runningAt > GraceMs)
        {
            _runningAt = mission.NowMs;
            Remedy(Holdup.Of(Planner) ?? throw new AssertFailedException("the mission is incomplete, and no cause is named"));
        }
        else if (_watchesRobots || Planner.Sessions.Count == 0)
        {
            _arena.Robots.FindAll(NeedsHelp).ForEach(CarryBack);
        }
    }

    public bool WaitsToBeLifted(ArenaRobot robot) =>
        _arena.RootIsCell && Planner.Find(robot.Name) is { Robot: { SentHome: true, IsAtDepot: true } };

    public void TakeOff(ArenaRobot robot)
    {
        Lift(robot);
        mission.Order(new(Control.Remove, robot.Name, Force: true));
    }

    private void Remedy(Holdup holdup)
    {
        Holdups.Add(holdup.Cause);
        if (holdup.Cause == HoldupCause.SentHome && !_arena.RootIsCell)
        {
            mission.Order(new(Control.Resume));
        }
        else
        {
            _arena.Robots.FindAll(robot => holdup.Robots.Contains(robot.Name)).ForEach(CarryBack);
        }
    }

    private void CarryBack(ArenaRobot robot)
    {
        _ignored = robot == _ignored ? null : _ignored;
        if (robot.IsDead || robot.IsFlat)
        {
            robot.IsDead = robot.IsFlat = false;
            robot.Reboot();
        }

        Lift(robot);
        if (Planner.Invited?.Name == robot.Name)
        {
            mission.Order(new(Control.Remove, robot.Name));
        }

        mission.Order(new(Control.CarriedBack, robot.Name, Force: true));
    }

    private void Lift(ArenaRobot robot)
    {
        if (_arena.RootIsCell)
        {
            robot.Lift();
        }
        else
        {
            robot.PutAtRoot();
        }
    }

    /// <summary>
    /// The robot that is invited is put down a moment later, and started by its button or by the operator's word. A robot that is
    /// unlocated may be in the root, so the operator sees to that first.
    /// </summary>
    private void PutDownInvited()
    {
        if (_arena.Robots.Find(robot => robot.Name == Planner.Invited?.Name) is not { } invited || Planner.Unlocated.Any()
            || (invited == _ignored && Planner.Sessions.Any(session => session.Presence.IsActive)) || random.Next(4) != 0)
        {
            return;
        }

        // One that was put down and never got through is still there. Any other robot in the root is the planner's fault.
        if (_arena.Robots.Find(robot => robot is { OnFloor: true, Node: World.Root }
            && Planner.Find(robot.Name) is not { Presence.IsOffFloor: false }) is { } unheard)
        {
            if (unheard != invited || unheard.Firmware.Hold == HoldReason.Invited)
            {
                TakeOff(unheard);
                CarryBack(unheard);
            }
        }
        else if (invited is { OnFloor: false, IsDead: false })
        {
            invited.PutAtRoot();
            if (random.Next(2) == 0)
            {
                invited.Firmware.Place();
            }
            else
            {
                mission.Order(new(Control.CarriedBack, invited.Name));
            }
        }
    }

    /// <summary>A robot in the queue is stranded too, and needs nothing.</summary>
    private bool NeedsHelp(ArenaRobot robot) => _arena.RootIsCell && !robot.OnFloor
        ? robot.IsDead || Planner.Find(robot.Name) is { Presence.IsSpare: false }
        : robot.NeedsHelp || WaitsToBeLifted(robot);
}
