using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Agents;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Worlds;

namespace Bfdn.Emulator.LockStep;

/// <summary>Plays a mission's scheduled events: deaths, reboots, and what the operator does.</summary>
internal sealed class FaultInjector(
    IEnumerable<ScenarioEvent> events, EmulatedRobot[] robots, bool[] awake, SimulatedNetwork network, Referee referee, SeededRandom random)
{
    private readonly EventSchedule _schedule = new(events);

    /// <summary>Robots put at the root that have not yet learned it.</summary>
    private readonly HashSet<int> _carried = [];

    public bool HelpIsComing => _schedule.HelpIsComing;

    /// <summary>Plays the events that are due before the moves of this round.</summary>
    public void PlayDue(long round)
    {
        while (_schedule.TakeDue(round) is { } due)
        {
            Play(due);
        }

        // An operator whose word crossed with a robot's own message sees it still stranded, and says it again.
        _carried.RemoveWhere(index =>
            robots[index].IsDead || robots[index].Body.Node != World.Root || robots[index].Firmware.State != ExplorerState.Stranded);
        foreach (int index in _carried.Order().Where(index => robots[index].Firmware.Hold == HoldReason.Stranded))
        {
            if (network.Planner.Find(robots[index].Name) is { Exchange: Exchange.None })
            {
                network.Planner.CarryBack(robots[index].Name);
            }
        }
    }

    public void Play(ScenarioEvent planned)
    {
        int index = planned.Robot;
        switch (planned.What)
        {
            case EventKind.Kill:
                robots[index].Kill();
                awake[index] = false;
                referee.SetLive(index, false);
                break;
            case EventKind.Reboot when !robots[index].IsDead:
                robots[index].Reboot((int)random.NextUInt32());
                referee.SetLive(index, robots[index].Body.Node == World.Root);
                break;
            case EventKind.CarryBack when referee.RootIsCell:
                robots[index].Lift();
                referee.CarryToRoot(index);
                referee.SetLive(index, !robots[index].IsDead);
                network.Planner.LiftOut(robots[index].Name);
                break;
            case EventKind.CarryBack:
                robots[index].CarryToRoot();
                referee.CarryToRoot(index);
                referee.SetLive(index, !robots[index].IsDead);
                network.Planner.CarryBack(robots[index].Name);
                _carried.Add(index);
                break;
            case EventKind.Freeze or EventKind.Thaw when !robots[index].IsDead:
                awake[index] = planned.What == EventKind.Thaw;
                break;
            case EventKind.RestartPlanner:
                network.StartPlanner();
                break;
            case EventKind.Pause:
                network.Planner.Pause();
                break;
            case EventKind.Resume:
                network.Planner.Resume();
                break;
            case EventKind.Recall:
                network.Planner.Recall();
                break;
        }
    }
}
