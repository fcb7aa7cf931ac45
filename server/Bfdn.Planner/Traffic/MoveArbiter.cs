using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>Grants the moves that are safe. Of the robots that want one slot, the one that has waited longest gets it.</summary>
internal sealed class MoveArbiter(ReservationTable reservations, Obstacles obstacles)
{
    /// <summary>The robots whose move has not been granted, longest waiting first.</summary>
    private readonly List<Robot> _queue = [];

    // Scratch for one decision.
    private readonly Dictionary<Robot, int> _desired = [];
    private readonly Dictionary<long, Robot> _firstFor = [];
    private readonly HashSet<long> _leftForRoot = [];

    public void Admit(List<Robot> ready, Func<Robot, int> desiredPort)
    {
        foreach (Robot robot in ready)
        {
            if (desiredPort(robot) is not Ports.None and var port)
            {
                _desired.Add(robot, port);
            }
        }

        _queue.RemoveAll(robot => !_desired.ContainsKey(robot));
        _queue.AddRange([.. ready.Where(_desired.ContainsKey).Except(_queue)]);
        _queue.ForEach(robot => _firstFor.TryAdd(reservations.Beyond(robot.Node, _desired[robot]), robot));
        foreach (Robot first in _queue)
        {
            // In lock step a grant frees the slot behind it, and so a whole queue moves up.
            Robot? robot = first;
            while (robot is not null && TryGrant(robot) && reservations.SlotOf(robot.Node) != ReservationTable.NoSlot)
            {
                robot = _firstFor.GetValueOrDefault(reservations.SlotOf(robot.Node));
            }
        }

        _queue.RemoveAll(robot => robot.IsMoving);
        _desired.Clear();
        _firstFor.Clear();
        _leftForRoot.Clear();
    }

    private bool TryGrant(Robot robot)
    {
        int port = _desired[robot];
        long slot = reservations.Beyond(robot.Node, port);

        // An unlimited depot has no holder to keep two robots from crossing its edge against each other.
        if (robot.IsMoving || !reservations.MayEnter(robot, slot) || (robot.Node == Map.Root && _leftForRoot.Contains(slot))
            || reservations.InUnseenCellsBeside(robot.Node, port).Any(other => other.Presence.IsActive)
            || obstacles.CouldMeetBeyondDanglingEdge(robot, port))
        {
            return false;
        }

        if (slot == ReservationTable.NoSlot)
        {
            _leftForRoot.Add(reservations.SlotOf(robot.Node));
        }

        reservations.Grant(robot, port);
        return true;
    }
}
