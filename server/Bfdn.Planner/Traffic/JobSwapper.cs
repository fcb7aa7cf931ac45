using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Runs a strategy on jobs, and hands jobs from robot to robot wherever robots would wait for each other for ever: head on,
/// round a loop, or behind one that is idle. A job that is handed on has made its move, and no robot has moved.
/// </summary>
/// <param name="jobs">In the order of their indexes, as the strategy knows them. A robot that joins later adds its own.</param>
internal sealed class JobSwapper(Map map, ReservationTable reservations, IReadOnlyList<Robot> robots, RecallFilter strategy, List<Job> jobs)
    : ISteering
{
    /// <summary>By the index of the robot that carries each.</summary>
    private readonly List<Job> _carried = [.. jobs];

    // The rest is scratch for one pass, by robot where it is an array.
    [NotState]
    private readonly List<Job> _asked = [];
    private readonly List<Robot> _ring = [];
    private Robot?[] _waitsFor = [];
    private Mark[] _marks = [];

    private enum Mark : byte
    {
        None,

        /// <summary>The strategy has just been asked about its job, and has no move for it.</summary>
        Idle,
        OnChain,
        Done,
    }

    /// <summary>For this decision: a move that is no part of a robot's idle job, and only clears the root.</summary>
    public (Robot Robot, int Side)? WayMaker { get; set; }

    /// <summary>For each robot, a job with the last move of its authority in hand, for a strategy to start from.</summary>
    public static List<Job> JobsFor(Map map, IReadOnlyList<Robot> robots, bool rootIsCell)
    {
        List<Job> jobs = [.. robots.Select(robot => new Job(robot, map, bringsCarrierHome: !rootIsCell) { IsGranted = robot.IsMoving })];
        foreach (Job job in jobs)
        {
            job.CopyPlaceOf(job.Carrier);
            foreach (int side in job.Carrier.PassesOnlyTree ? job.Carrier.Onward : [])
            {
                job.Arrive();
                job.Take(map.PortOf(job.Node, side));
            }
        }

        return jobs;
    }

    /// <summary>For a viewer: unlike the rest, it makes no job for a robot that has none yet.</summary>
    public Job? FindJob(Robot robot) => _carried.ElementAtOrDefault(robot.Index);

    public IEnumerable<int> RouteOf(Robot robot) => robot == WayMaker?.Robot ? [WayMaker.Value.Side] : JobOf(robot).Route;

    public void NoteGranted(Robot robot)
    {
        if (robot == WayMaker?.Robot)
        {
            JobOf(robot).CarrierMakesWay = true;
            WayMaker = null;
        }
        else
        {
            JobOf(robot).NoteGranted();
        }
    }

    /// <summary>
    /// Gets moves for the jobs of ready robots. Returns false if jobs are still changing hands, and it must be called again.
    /// </summary>
    public bool Decide(IReadOnlyList<Robot> ready, int lead)
    {
        AddJobs();
        Ask(ready);
        RunAhead(lead);
        bool[] isReady = new bool[robots.Count];
        foreach (Robot robot in ready)
        {
            isReady[robot.Index] = true;
        }

        // Most decisions hand on no job, and are spared the queues.
        if (!HandOver(robots, isReady))
        {
            return true;
        }

        var depot = new DepotQueues();
        List<Robot> inMaze = [.. robots.Where(robot => !IsInDepot(robot))];
        List<Robot> changed = [.. robots.Where(IsInDepot)];

        // Enough for two queues to pass through each other. The limit keeps one decision short whatever the strategy does.
        for (int pass = 1; pass < (2 * robots.Count) + 8; pass++)
        {
            changed = [.. changed.Union(depot.FirstIdle)];
            Ask(inMaze.Concat(changed).Where(robot => isReady[robot.Index]));
            foreach (Robot robot in changed)
            {
                Job job = JobOf(robot);
                int port = Stands(robot) && job.MustMove ? DesiredPort(robot) : Ports.None;
                depot.Place(robot, port, isIdle: isReady[robot.Index] && !job.IsMoving);
            }

            changed = [.. depot.Heads];
            if (!HandOver([.. inMaze.Concat(changed).OrderBy(robot => robot.Index)], isReady))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a job that must get on is held up by an obstacle.</summary>
    public bool IsObstructed(Robot robot) =>
        JobOf(robot).MustMove && DesiredPort(robot) is var port
        && (reservations.IsObstructed(reservations.Beyond(robot.Node, port))
            || reservations.InUnseenCellsBeside(robot.Node, port).Any(other => other.Presence.IsObstacle));

    public bool IsIdle(Robot robot) => !JobOf(robot).MustMove;

    /// <summary>A robot has come to the end of its authority.</summary>
    public void Arrived(Robot robot)
    {
        Job job = JobOf(robot);
        if (job.CarrierMakesWay)
        {
            job.CarrierMakesWay = false;
            job.GiveWay(robot.Node, robot.CameBy);
        }
        else if (job.IsGranted)
        {
            job.EndMove();
        }
    }

    public void Leave(Robot robot)
    {
        Job job = JobOf(robot);
        strategy.Leave(job);
        if (robot.Presence.IsOffFloor)
        {
            job.PlaceAtRoot();
        }
    }

    private int DesiredPort(Robot robot) => JobOf(robot).DesiredPort;

    /// <summary>Lets the jobs of robots that drive on get ahead of them, and swaps those that have passed each other.</summary>
    private void RunAhead(int lead)
    {
        List<Robot> driving = lead == 0 ? [] : [.. robots.Where(robot =>
            robot is { Heading: not null, Presence.IsActive: true, IsAvailable: true, Exchange: Exchange.Asking or Exchange.Moving }
            && !JobOf(robot).CarrierMakesWay)];

        // A job that retraces its trail comes no further ahead, so its moves in one decision need a limit of their own.
        List<Robot> running = driving;
        for (int moves = 0; running.Count > 0 && moves < 4 * lead; moves++)
        {
            Ask(running);
            SwapCrossed(driving);
            running = driving.FindAll(robot => JobOf(robot) is { IsMoving: true } job && map.Neighbour(job.Node, job.Exit) >= 0
                && robot.Authority + job.Trail.Count - (job.IsGranted ? 1 : 0) < lead);
            running.ForEach(robot => JobOf(robot).RunAhead());
        }

        if (running.Count > 0)
        {
            Ask(running);
        }
    }

    private void SwapCrossed(List<Robot> driving)
    {
        Robot[] free = [.. driving.Where(robot => JobOf(robot) is { IsMoving: true, IsGranted: false, Trail.Count: > 0 })];
        for (int first = 0; first < free.Length; first++)
        {
            foreach (Robot other in free.AsSpan(first + 1))
            {
                if ((JobOf(free[first]), JobOf(other)) is var (a, b) && ShortCuts.TrySwap(a, b, map))
                {
                    Hand(a, other);
                    Hand(b, free[first]);
                }
            }
        }
    }

    /// <summary>A robot with a run-on counts as moving, for it will soon use that cell or give it back.</summary>
    private bool Stands(Robot robot) => robot.Presence.IsActive && !robot.IsMoving && reservations.RunOnOf(robot) is null;

    private bool IsInDepot(Robot robot) => robot.Node == Map.Root && !reservations.RootIsCell;

    private Job JobOf(Robot robot)
    {
        AddJobs();
        return _carried[robot.Index];
    }

    private void AddJobs()
    {
        while (_carried.Count < robots.Count)
        {
            jobs.Add(new Job(robots[jobs.Count], map, bringsCarrierHome: !reservations.RootIsCell));
            _carried.Add(jobs[^1]);
        }
    }

    private void Hand(Job job, Robot to) => (_carried[to.Index], job.Carrier) = (job, to);

    private void Ask(IEnumerable<Robot> ready)
    {
        foreach (Robot robot in ready)
        {
            JobOf(robot).Heading = robot.Heading is { } heading
                ? JobOf(robot).Trail.Select(move => move.Side).LastOrDefault(robot.GrantedSides.LastOrDefault(heading))
                : null;
        }

        _asked.Clear();
        _asked.AddRange(ready.Select(robot => JobOf(robot)).Where(job => !job.IsMoving));
        _asked.Sort((a, b) => a.Index - b.Index);
        strategy.Decide(_asked);
    }

    /// <summary>Returns whether any job changed hands. Each does so at most once, for its next move is not yet known.</summary>
    /// <param name="candidates">The robots that may take part, in order.</param>
    private bool HandOver(IReadOnlyList<Robot> candidates, bool[] isReady)
    {
        FindWhoWaitsForWhom(candidates);
        foreach (Robot robot in candidates)
        {
            _marks[robot.Index] = isReady[robot.Index] && !JobOf(robot).MustMove ? Mark.Idle : Mark.None;
        }

        bool any = false;
        foreach (Robot robot in candidates)
        {
            any |= FollowChain(robot);
        }

        foreach (Robot robot in candidates)
        {
            _marks[robot.Index] = Mark.None;
            _waitsFor[robot.Index] = null;
        }

        return any;
    }

    private void FindWhoWaitsForWhom(IReadOnlyList<Robot> candidates)
    {
        ArrayGrowth.Ensure(ref _waitsFor, robots.Count);
        ArrayGrowth.Ensure(ref _marks, robots.Count);
        foreach (Robot robot in candidates)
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
    private bool FollowChain(Robot first)
    {
        Robot? next = first;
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

    private void PassIdle(Robot robot, Robot idler)
    {
        Job moving = JobOf(robot);
        Job idle = JobOf(idler);
        idle.GiveWay(robot.Node, DesiredPort(robot));
        moving.Advance();
        Hand(idle, robot);
        Hand(moving, idler);
    }

    /// <summary>Each job of a ring goes to the robot that it waited for. A ring of two is a meeting head on.</summary>
    private void Rotate(int start)
    {
        Job handed = JobOf(_ring[^1]);
        for (int i = start; i < _ring.Count; i++)
        {
            handed.Advance();
            Job next = JobOf(_ring[i]);
            Hand(handed, _ring[i]);
            handed = next;
        }
    }
}
