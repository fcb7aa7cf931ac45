using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Runs a strategy on jobs, and hands jobs from robot to robot wherever robots would wait for each other for ever: head on,
/// round a loop, or behind one that is idle. A job that is handed on has made its move, and no robot has moved.
/// </summary>
internal sealed class JobSwapper(
    Map map, ReservationTable reservations, IReadOnlyList<Agent> robots, RecallFilter strategy, List<Agent> virtualRobots)
{
    /// <summary>By the index of the robot that carries each.</summary>
    private readonly List<Job> _jobs = [];

    // The rest is scratch for one pass, by robot where it is an array.
    [NotState]
    private readonly List<Agent> _asked = [];
    private readonly List<Agent> _ring = [];
    private Agent?[] _waitsFor = [];
    private Mark[] _marks = [];

    private enum Mark : byte
    {
        None,

        /// <summary>The strategy has just been asked about its job, and has no move for it.</summary>
        Idle,
        OnChain,
        Done,
    }

    /// <summary>For each robot, a virtual one in its place and with its move in hand, for a strategy to start from.</summary>
    public static List<Agent> VirtualRobotsFor(Map map, IReadOnlyList<Agent> robots)
    {
        List<Agent> copies = [.. robots.Select(robot => new Agent(robot.Index, map))];
        copies.ForEach(copy => copy.CopyPlaceOf(robots[copy.Index]));
        return copies;
    }

    /// <summary>For a viewer: unlike the rest, it makes no job for a robot that has none yet.</summary>
    public Agent? VirtualRobotOf(Agent robot) => robot.Index < _jobs.Count ? _jobs[robot.Index].VirtualRobot : null;

    /// <summary>The strategy's agent for a robot, unless the robot is still catching up with it.</summary>
    public Agent? VirtualRobotWith(Agent robot) => JobOf(robot).VirtualRobot is var agent && agent.Node == robot.Node ? agent : null;

    public int DesiredPort(Agent robot) => JobOf(robot).DesiredPort(robot.Node);

    /// <summary>
    /// Gets moves for the jobs of ready robots. Returns false if jobs are still changing hands, and it must be called again.
    /// </summary>
    public bool Decide(IReadOnlyList<Agent> ready)
    {
        foreach (Agent robot in robots)
        {
            JobOf(robot).VirtualRobot.State = robot.State;
        }

        Ask(ready);
        bool[] isReady = new bool[robots.Count];
        foreach (Agent robot in ready)
        {
            isReady[robot.Index] = true;
        }

        // Most decisions hand on no job, and are spared the queues.
        if (!HandOver(robots, isReady))
        {
            return true;
        }

        var depot = new DepotQueues();
        List<Agent> inMaze = [.. robots.Where(robot => !IsInDepot(robot))];
        List<Agent> changed = [.. robots.Where(IsInDepot)];

        // Enough for two queues to pass through each other. The limit keeps one decision short whatever the strategy does.
        for (int pass = 1; pass < (2 * robots.Count) + 8; pass++)
        {
            changed = [.. changed.Union(depot.FirstIdle)];
            Ask(inMaze.Concat(changed).Where(robot => isReady[robot.Index]));
            foreach (Agent robot in changed)
            {
                Job job = JobOf(robot);
                int port = Stands(robot) && job.MustMove ? DesiredPort(robot) : Ports.None;
                depot.Place(robot, port, isIdle: isReady[robot.Index] && !job.VirtualRobot.IsMoving);
            }

            changed = [.. depot.Heads];
            if (!HandOver([.. inMaze.Concat(changed).OrderBy(robot => robot.Index)], isReady))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a job that must get on is held up by a lost robot.</summary>
    public bool IsObstructed(Agent robot) =>
        JobOf(robot).MustMove && DesiredPort(robot) is var port
        && (reservations.IsHeldByLost(reservations.Beyond(robot.Node, port)) || reservations.HasRival(robot.Node, port, AgentState.Lost));

    public bool IsIdle(Agent robot) => !JobOf(robot).MustMove;

    /// <summary>The robot has been granted a move that is no part of its idle job.</summary>
    public void MakesWay(Agent robot) => JobOf(robot).CarrierMakesWay = true;

    public void Arrived(Agent robot)
    {
        Job job = JobOf(robot);
        if (job.CarrierMakesWay)
        {
            job.CarrierMakesWay = false;
            job.GiveWay(robot.Node, robot.CameBy);
        }
        else
        {
            job.Advance();
        }
    }

    public void Leave(Agent robot)
    {
        Job job = JobOf(robot);
        job.VirtualRobot.State = robot.State;
        strategy.Leave(job.VirtualRobot);
        if (robot.State == AgentState.Absent)
        {
            job.PlaceAtRoot();
        }
    }

    /// <summary>A robot with a run-on counts as moving, for it will soon use that cell or give it back.</summary>
    private bool Stands(Agent robot) => robot.State == AgentState.Active && !robot.IsMoving && reservations.RunOnOf(robot) is null;

    private bool IsInDepot(Agent robot) => robot.Node == Map.Root && !reservations.RootIsCell;

    private Job JobOf(Agent robot)
    {
        while (_jobs.Count <= robot.Index)
        {
            if (virtualRobots.Count == _jobs.Count)
            {
                virtualRobots.Add(new Agent(virtualRobots.Count, map));
            }

            _jobs.Add(new Job(virtualRobots[_jobs.Count], map, bringsCarrierHome: !reservations.RootIsCell));
        }

        return _jobs[robot.Index];
    }

    private void Ask(IEnumerable<Agent> ready)
    {
        foreach (Agent robot in ready)
        {
            JobOf(robot).VirtualRobot.Heading = robot.Heading;
        }

        _asked.Clear();
        _asked.AddRange(ready.Select(robot => JobOf(robot).VirtualRobot).Where(virtualRobot => !virtualRobot.IsMoving));
        _asked.Sort((a, b) => a.Index - b.Index);
        strategy.Decide(_asked);
    }

    /// <summary>Returns whether any job changed hands. Each does so at most once, for its next move is not yet known.</summary>
    /// <param name="candidates">The robots that may take part, in order.</param>
    private bool HandOver(IReadOnlyList<Agent> candidates, bool[] isReady)
    {
        FindWhoWaitsForWhom(candidates);
        foreach (Agent robot in candidates)
        {
            _marks[robot.Index] = isReady[robot.Index] && !JobOf(robot).MustMove ? Mark.Idle : Mark.None;
        }

        bool any = false;
        foreach (Agent robot in candidates)
        {
            any |= FollowChain(robot);
        }

        foreach (Agent robot in candidates)
        {
            _marks[robot.Index] = Mark.None;
            _waitsFor[robot.Index] = null;
        }

        return any;
    }

    private void FindWhoWaitsForWhom(IReadOnlyList<Agent> candidates)
    {
        ArrayGrowth.Ensure(ref _waitsFor, robots.Count);
        ArrayGrowth.Ensure(ref _marks, robots.Count);
        foreach (Agent robot in candidates)
        {
            if (Stands(robot) && JobOf(robot).MustMove && reservations.Beyond(robot.Node, DesiredPort(robot)) is var slot
                && reservations.Holder(slot) is { } holder && Stands(holder))
            {
                _waitsFor[robot.Index] = holder;

                // A depot always has room, but a robot that would enter it may as well swap with one that would come out.
                if (robot.Node == Map.Root && JobOf(holder).MustMove && map.Neighbour(holder.Node, DesiredPort(holder)) == Map.Root)
                {
                    _waitsFor[holder.Index] ??= robot;
                }
            }
        }
    }

    /// <summary>
    /// A robot waits for at most one other, so a queue ends in a robot that will move, in one that is idle, or in a ring.
    /// </summary>
    private bool FollowChain(Agent first)
    {
        Agent? next = first;
        for (; next is not null && _marks[next.Index] == Mark.None; next = _waitsFor[next.Index])
        {
            _marks[next.Index] = Mark.OnChain;
            _ring.Add(next);
        }

        Mark end = next is null || _ring.Count == 0 ? Mark.Done : _marks[next.Index];
        if (end == Mark.Idle)
        {
            PassIdle(_ring[^1], next!);
            _marks[next!.Index] = Mark.Done;
        }
        else if (end == Mark.OnChain)
        {
            Rotate(_ring.IndexOf(next!));
        }

        _ring.ForEach(robot => _marks[robot.Index] = Mark.Done);
        _ring.Clear();
        return end != Mark.Done;
    }

    private void PassIdle(Agent robot, Agent idler)
    {
        Job moving = JobOf(robot);
        Job idle = JobOf(idler);
        idle.GiveWay(robot.Node, DesiredPort(robot));
        moving.Advance();
        _jobs[robot.Index] = idle;
        _jobs[idler.Index] = moving;
    }

    /// <summary>Each job of a ring goes to the robot that it waited for. A ring of two is a meeting head on.</summary>
    private void Rotate(int start)
    {
        Job handed = JobOf(_ring[^1]);
        for (int i = start; i < _ring.Count; i++)
        {
            handed.Advance();
            (handed, _jobs[_ring[i].Index]) = (_jobs[_ring[i].Index], handed);
        }
    }
}
