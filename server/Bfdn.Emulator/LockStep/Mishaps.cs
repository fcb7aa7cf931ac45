using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Worlds;
using Bfdn.Planner;
using Bfdn.Robot;

namespace Bfdn.Emulator.LockStep;

/// <summary>Plays a mission's scheduled events: deaths, reboots, and what the operator does.</summary>
internal sealed class Mishaps(
    IEnumerable<MissionEvent> events, EmulatedRobot[] robots, bool[] awake, Airwaves air, Referee referee, SeededRandom random)
{
    private readonly Queue<MissionEvent> _coming = new(events.OrderBy(planned => planned.Round));
    private readonly bool[] _dead = new bool[robots.Length];

    /// <summary>Robots put at the root that have not yet learned it.</summary>
    private readonly HashSet<int> _carried = [];

    /// <summary>Something is still to come that can get a stuck mission going again.</summary>
    public bool HelpIsComing => _coming.Any(planned => planned.What is Mishap.CarryBack or Mishap.Thaw or Mishap.Resume);

    public bool IsDead(int robot) => _dead[robot];

    public void Strike(long round)
    {
        while (_coming.TryPeek(out MissionEvent next) && next.Round <= round)
        {
            Play(_coming.Dequeue());
        }

        // An operator whose word crossed with a robot's own message sees it still stranded, and says it again.
        _carried.RemoveWhere(index =>
            _dead[index] || robots[index].Body.Node != World.Root || robots[index].Firmware.State != ExplorerState.Stranded);
        foreach (int index in _carried.Order().Where(index => robots[index].Firmware.Hold == Protocol.HoldReason.Stranded))
        {
            if (air.Planner.Find(robots[index].Name) is { Standing: Planner.Sessions.Standing.Stranded })
            {
                air.Planner.CarryBack(robots[index].Name);
            }
        }
    }

    public void Play(MissionEvent planned)
    {
        int index = planned.Robot;
        switch (planned.What)
        {
            case Mishap.Kill:
                (_dead[index], awake[index]) = (true, false);
                referee.SetLive(index, false);
                break;
            case Mishap.Reboot when !_dead[index]:
                robots[index].Reboot((int)random.NextUInt32());
                referee.SetLive(index, robots[index].Body.Node == World.Root);
                break;
            case Mishap.CarryBack:
                robots[index].CarryToRoot();
                referee.CarryToRoot(index);
                referee.SetLive(index, !_dead[index]);
                air.Planner.CarryBack(robots[index].Name);
                _carried.Add(index);
                break;
            case Mishap.Freeze or Mishap.Thaw when !_dead[index]:
                awake[index] = planned.What == Mishap.Thaw;
                break;
            case Mishap.RestartPlanner:
                air.StartPlanner();
                break;
            case Mishap.Pause:
                air.Planner.Pause();
                break;
            case Mishap.Resume:
                air.Planner.Resume();
                break;
            case Mishap.Recall:
                air.Planner.Recall();
                break;
        }
    }
}
