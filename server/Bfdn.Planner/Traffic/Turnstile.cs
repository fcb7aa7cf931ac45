using Bfdn.Planner.Charting;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>Grants the moves that are safe. Of the robots that wish for one place, the one that has waited longest gets it.</summary>
internal sealed class Turnstile(Occupancy occupancy, Obstacles obstacles)
{
    /// <summary>The robots whose wish has not been granted, longest waiting first.</summary>
    private readonly List<Agent> _queue = [];

    // Scratch for one decision.
    private readonly Dictionary<Agent, int> _wishes = [];
    private readonly Dictionary<long, Agent> _firstFor = [];
    private readonly HashSet<long> _leftForDepot = [];

    public void Admit(List<Agent> ready, Func<Agent, int> wishOf)
    {
        foreach (Agent robot in ready)
        {
            if (wishOf(robot) is not Ports.None and var port)
            {
                _wishes.Add(robot, port);
            }
        }

        _queue.RemoveAll(robot => !_wishes.ContainsKey(robot));
        _queue.AddRange([.. ready.Where(_wishes.ContainsKey).Except(_queue)]);
        _queue.ForEach(robot => _firstFor.TryAdd(occupancy.Beyond(robot.Node, _wishes[robot]), robot));
        foreach (Agent first in _queue)
        {
            // In lock step a grant frees the place behind it, and so a whole queue moves up.
            Agent? robot = first;
            while (robot is not null && TryGrant(robot) && robot.Node != Chart.Root)
            {
                robot = _firstFor.GetValueOrDefault(occupancy.PlaceOf(robot.Node));
            }
        }

        _queue.RemoveAll(robot => robot.IsMoving);
        _wishes.Clear();
        _firstFor.Clear();
        _leftForDepot.Clear();
    }

    private bool TryGrant(Agent robot)
    {
        int port = _wishes[robot];
        long place = occupancy.Beyond(robot.Node, port);

        // The depot has no holder to keep two robots from crossing its edge against each other.
        if (robot.IsMoving || occupancy.Holder(place) is not null || (robot.Node == Chart.Root && _leftForDepot.Contains(place))
            || occupancy.HasRival(robot.Node, port, AgentState.Active) || obstacles.IsBlind(robot, port))
        {
            return false;
        }

        if (place == Occupancy.Depot)
        {
            _leftForDepot.Add(occupancy.PlaceOf(robot.Node));
        }

        occupancy.Grant(robot, port);
        return true;
    }
}
