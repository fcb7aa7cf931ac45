using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Objectives;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>
/// The planner, as a state machine with no I/O and no clock. Its host passes in the messages it has, calls <see cref="Decide"/>,
/// stores what went to the <see cref="Journal"/>, and only then publishes the replies. It keeps the mission's phase, and passes
/// all else to its <see cref="PlannerParts"/>.
/// </summary>
public sealed class MissionPlanner
{
    private readonly PlannerParts _parts;

    /// <exception cref="ArgumentException">The options have an <see cref="OptionConflict"/>.</exception>
    public MissionPlanner(MissionOptions options, IDownlink downlink) =>
        _parts = new PlannerParts(options, downlink, () => Recalled || IsComplete);

    /// <summary>Raised when readings of a wall disagree, and when the map is corrected.</summary>
    public event Action<WallNotice>? Noticed
    {
        add => _parts.Corrector.Noticed += value;
        remove => _parts.Corrector.Noticed -= value;
    }

    public MissionOptions Options => _parts.Context.Options;

    public Map Map => _parts.Context.Map;

    public JunctionService Junctions => _parts.Context.Junctions;

    public MissionMode Mode => _parts.Mode;

    public IStrategy Strategy => Mode.Strategy;

    public BoxArchive Boxes => _parts.Boxes;

    public IReadOnlyList<Session> Sessions => _parts.Sessions.Sessions;

    /// <summary>Told of every fact, in order.</summary>
    public Action<JournalEntry>? Journal
    {
        get => _parts.Facts.Journal;
        set => _parts.Facts.Journal = value;
    }

    /// <summary>Among tags, one grant is a whole trip.</summary>
    public long MovesGranted => _parts.Dispatcher.MovesGranted;

    public long LooksOrdered => _parts.Dispatcher.LooksOrdered;

    /// <summary><see cref="Decide"/> has something to do.</summary>
    public bool NeedsDecision => _parts.Facts.NeedsDecision;

    public bool Paused { get; private set; }

    public bool Recalled { get; private set; }

    /// <summary>At the last decision the objective had nothing left to visit or to read again.</summary>
    public bool Explored { get; private set; }

    /// <summary>Nothing is left to do, and the robots are home. The mission is complete, or its goal is proven out of reach.</summary>
    public bool HasEnded => IsComplete && !Mode.IsStuck && !_parts.RollCall.IsHalted;

    public MissionPhase Phase => this switch
    {
        { HasEnded: true } => _parts.Context.Objective.HasFailed ? MissionPhase.Incomplete : MissionPhase.Complete,
        { Paused: true } => MissionPhase.Paused,
        _ when _parts.RollCall.IsHalted => MissionPhase.Incomplete,
        _ when Sessions.Count == 0 || ListensForStrangers => MissionPhase.Running,
        _ when _parts.Sessions.Robots.Exists(CanStillHelp) => Mode.IsStuck ? MissionPhase.Incomplete : MissionPhase.Running,
        _ => _parts.Invitations is { CanSendRobot: true } ? MissionPhase.Running : MissionPhase.Incomplete,
    };

    /// <summary>The latest that was ordered.</summary>
    public TimedRun? TimedRun { get; internal set; }

    /// <summary>The id that robots are told. A mission that took over parked robots goes on using the one that they know.</summary>
    public int AnnouncedId => _parts.Requests.AnnouncedId;

    /// <summary>A wall must be seen twice alike.</summary>
    public bool ConfirmsWalls => _parts.Context.Evidence.IsConfirming;

    /// <summary>The sides of mapped cells that must be read again before the mission can be complete, each once.</summary>
    public IEnumerable<CellSide> UnsettledSides => _parts.Context.Evidence.Unsettled
        .Select(side => Map.NodeAt(side.Cell) == Map.None ? side.Reversed : side).Where(side => Map.NodeAt(side.Cell) != Map.None);

    /// <summary>Names the corridor whose cells may be miscounted, or is null. The mission is never complete with one.</summary>
    public string? DoubtfulCount => Corridor.Doubt(_parts.Context.Evidence.Counts.Doubtful);

    public WallNotices Notices => _parts.Corrector.Notices;

    public IReadOnlyCollection<WallNotice> RecentNotices => Notices.Recent;

    /// <summary>For how long the mission has been running, where its host keeps time.</summary>
    [field: NotState]
    public long ElapsedMs { get; internal set; }

    /// <summary>The robot that may be put down at the root now, or null.</summary>
    public Session? Invited => _parts.Invitations?.Invited;

    /// <summary>In a single lane, the robots that may be anywhere. No robot moves until they are carried back or removed.</summary>
    public IEnumerable<Session> Unlocated => _parts.RollCall.Unlocated;

    /// <summary>The robots that take up a node, or may. An unlimited depot is not part of the maze.</summary>
    public IEnumerable<Session> InMaze => Sessions
        .Where(session => !session.Presence.IsOffFloor
            && (Options.RootIsCell || session.Exchange == Exchange.None || !session.Robot.IsAtRoot))
        .Union(Unlocated).Union(new[] { Invited, _parts.Invitations?.NoShow }.OfType<Session>());

    /// <summary>
    /// A robot has come from a mission of which there is no journal, so nothing moves until others have had time to speak.
    /// </summary>
    public bool ListensForStrangers => _parts.RollCall.ListensForStrangers;

    /// <summary>The root is a cell, and every robot on the floor is parked and waits.</summary>
    public bool CanHandOver => Options.RootIsCell && InMaze.All(session => session is
    { Exchange: Exchange.Asking, Presence.IsActive: true, Robot.IsAtDepot: true } && !_parts.RollCall.IsUnheard(session));

    internal bool IsComplete { get; set; }

    /// <summary>There are active robots, and each is home and has been heard since any restart.</summary>
    internal bool AllAreHome => Sessions.Any(session => session.Presence.IsActive)
        && Sessions.All(session => !session.Presence.IsActive || (session.Robot.IsAtDepot && !_parts.RollCall.IsUnheard(session)));

    /// <summary>Its readings are not yet evidence, and may contradict the map.</summary>
    private bool AnyIsLooking => Sessions.Any(session => session is { Presence.IsActive: true, Exchange: Exchange.Looking });

    private bool IsOnTimedRun => TimedRun is { IsOver: false };

    /// <summary>The planner knows where every robot is.</summary>
    private bool KnowsFleet => _parts.RollCall is { IsHalted: false, IsListening: false };

    public Session? Find(string robot) => _parts.Sessions.Find(robot);

    /// <summary>What is known of the way to the goal, or null when exploring.</summary>
    public GoalProgress? GoalProgress() => (_parts.Context.Objective as GoalObjective)?.Progress();

    /// <summary>Rebuilds a mission in a new planner. The replies go to its downlink again, and the caller throws them away.</summary>
    /// <exception cref="InvalidDataException">An entry cannot follow from the ones before it.</exception>
    public void Replay(IEnumerable<JournalEntry> entries)
    {
        new JournalReplay(this, _parts).Play(entries);

        // A robot that has stopped since the end may keep others from home, and no decision is made before all are heard.
        IsComplete = IsComplete && Mode.FindBlockage() is not { Trapped.Count: > 0 };
        UpdateProgress();
    }

    /// <summary>The first entries of the next mission's journal: the robots' health, and where they are if that is known.</summary>
    public List<JournalEntry> HandOver() =>
    [
        .. CanHandOver ? _parts.HandOver.Write() : [],
        .. InMaze.Any() || ListensForStrangers ? [] : new JournalEntry[] { new(EntryKind.MazeWasEmpty, "", []) },
        .. _parts.Health.Entries,
    ];

    /// <summary>What was replayed is the <see cref="HandOver"/> of a moment ago, so no robot need show where it is.</summary>
    public void SkipRollCall() => _parts.RollCall.Skip();

    /// <summary>Takes one message from a robot.</summary>
    public RequestOutcome Receive(string robot, byte[] payload, int length) => Handle(robot, payload, length).Outcome;

    /// <summary>Answers every robot that waits: with a move, a look, or the reason why there is neither.</summary>
    public void Decide()
    {
        if (!NeedsDecision)
        {
            return;
        }

        _parts.Facts.NeedsDecision = false;
        foreach (Session flat in _parts.Health.Flat.Where(session => session.Presence.IsActive && !session.Robot.SentHome && !HasEnded))
        {
            SendHome(flat.Name);
        }

        bool mayGrant = !Paused && Map.Count > 0 && KnowsFleet;
        TimedRun?.Advance(isInterrupted: Paused || Recalled || _parts.RollCall.IsHalted || !Mode.IsExplored);
        CheckComplete();
        InviteNext();
        if (mayGrant)
        {
            Mode.Decide(_parts.Dispatcher.FindReady(_parts.Sessions.Sessions), IsOnTimedRun ? TimedRun : null);
            _parts.Facts.NeedsDecision |= Mode.NeedsDecision;
            CheckComplete();
        }

        foreach (Session session in _parts.Sessions.Sessions)
        {
            if (session.Exchange == Exchange.Moving && mayGrant)
            {
                _parts.Dispatcher.Extend(session);
            }
            else if (session.Exchange == Exchange.Asking && !_parts.Dispatcher.TryGrant(session, mayGrant))
            {
                _parts.Requests.Hold(session, WhyHeld(session.Robot));
            }
        }

        // In lock step, a robot that has just been granted its move out of the root has freed it.
        InviteNext();
        if (mayGrant && !NeedsDecision && _parts.Invitations?.NoShow is not null && AllWaitForRoot())
        {
            _parts.Invitations.SettleRoot(isEmpty: false);
        }
    }

    /// <summary>Gives up on a silent robot until it is heard again. Returns false if that changes nothing.</summary>
    public bool GiveUpOn(string robot)
    {
        Session? session = Find(robot);
        _parts.Facts.NeedsDecision |= session is not null && _parts.RollCall.GiveUpOn(session);
        if (session?.Presence == Presence.Invited)
        {
            EndInvitation();
        }

        return session?.Presence.After(PresenceEvent.FallSilent) != session?.Presence
            && Order(EntryKind.Silent, robot, silent => Mode.Apply(silent.Robot, PresenceEvent.FallSilent));
    }

    /// <summary>No more moves are granted until <see cref="Resume"/> or <see cref="Recall"/>.</summary>
    public void Pause()
    {
        Paused = true;
        _parts.Facts.Note(EntryKind.Pause);
    }

    /// <summary>Ends a pause or a recall, and puts robots that were sent home back to work.</summary>
    /// <param name="pauseOnly">End the pause, and leave every other order standing.</param>
    public void Resume(bool pauseOnly = false)
    {
        Paused = false;
        Recalled &= pauseOnly;
        _parts.Sessions.Robots.ForEach(robot => robot.SentHome &= pauseOnly);
        _parts.Facts.Note(EntryKind.Resume, payload: pauseOnly ? [1] : []);
    }

    /// <summary>Brings every robot to the root and keeps it there. Among tags, each first ends its trip.</summary>
    public void Recall()
    {
        Paused = false;
        Recalled = true;
        _parts.Facts.Note(EntryKind.Recall);
    }

    /// <summary>Whether a robot is in the maze, with nothing known to be wrong with it and no reason to lift it.</summary>
    public bool IsAtWork(Session session) =>
        session.Robot is { Presence.IsActive: true } robot && !(robot.IsAtDepot && (robot.SentHome || !Options.RootIsCell));

    /// <summary>
    /// The operator has lifted a robot out and put it at the root, facing north. Check <see cref="IsAtWork"/> first: with a wrong name,
    /// a sound robot would take its cell for the root. Where the root is a cell, only the robot that is invited has been put there.
    /// Any other is off the floor, and joins the queue. This and the next controls return false for an unknown name.
    /// </summary>
    public bool CarryBack(string robot) => Order(EntryKind.CarriedBack, robot, session =>
    {
        bool isAtRoot = !Options.RootIsCell || session == Invited;
        Lift(session, isAtRoot && Options.SingleLane ? PresenceEvent.Carry : PresenceEvent.Lift, isAtRoot);
        session.Joins += isAtRoot ? 1 : 0;
        Mode.NoteNotPlaced(session.Robot);
    });

    /// <summary>
    /// The operator has taken a robot off the floor. It is held until it joins placed. Check <see cref="IsAtWork"/> first.
    /// </summary>
    public bool Remove(string robot) => Order(EntryKind.Removed, robot, session => Lift(session, PresenceEvent.Remove, isAtRoot: false));

    /// <summary>The operator has taken a robot off the floor, and will put it down again when it is invited.</summary>
    public bool LiftOut(string robot) => Remove(robot) && CarryBack(robot);

    /// <summary>
    /// Brings one robot to the root and keeps it there, until <see cref="Resume"/> or until it joins again. Where the root is a
    /// cell it parks, and the others wait until it is lifted out.
    /// </summary>
    public bool SendHome(string robot) => Order(EntryKind.SentHome, robot, session =>
    {
        session.Robot.SentHome = true;
        if (Options.SingleLane)
        {
            // The job that it carries goes back to the strategy.
            Mode.Restart();
        }
    });

    /// <summary>Has the sides of a cell, counted from the root, read again. Returns false unless it is on the map or next to it.</summary>
    public bool LookAgain(int x, int y)
    {
        if (!_parts.Corrector.ForgetReadings((x, y)))
        {
            return false;
        }

        IsComplete = Explored = false;
        _parts.Facts.Note(EntryKind.LookAgain, payload: JournalEntry.Pack(x, y));
        return true;
    }

    /// <summary>
    /// Sends a command that only the robot carries out, and that is not journalled. Returns false if its firmware cannot.
    /// </summary>
    public bool Command(string robot, RobotCommand command, string? argument = null)
    {
        RobotFeatures needed = command switch
        {
            RobotCommand.Blink => RobotFeatures.Blink,
            RobotCommand.BlackBox => RobotFeatures.BlackBox,
            _ => RobotFeatures.Maintenance,
        };
        if (Find(robot) is not { } session || !session.Has(needed))
        {
            return false;
        }

        _parts.Requests.Command(session, command, argument);
        return true;
    }

    /// <summary>
    /// Has one robot drive the quickest known route to the goal. The mission is complete again when all are home. Returns why
    /// that cannot be done, or null.
    /// </summary>
    public string? StartTimedRun()
    {
        List<string> inTheWay = [.. Sessions.Where(session => session.Presence.IsObstacle).Select(session => session.Name)];
        string? refusal = GoalProgress() switch
        {
            null => "this mission has no goal",
            _ when IsOnTimedRun => "one is under way",
            { State: not GoalState.Proven } progress => $"{progress}",
            { Path.Count: 1 } => "the root is a goal cell",
            _ when inTheWay.Count > 0 => $"{TextList.Some(inTheWay, ", ")} may be in the way, until carried back or removed",
            _ when Paused || Recalled => "the mission is paused or recalled",
            _ when !HasEnded || !AllAreHome => "the robots are not all home",
            _ when !Sessions.Any(session =>
                session is { HasLowBattery: false, Robot: { Presence.IsActive: true, IsAtRoot: true, IsAvailable: true } }) =>
                "no robot that can be given work is in the root",
            _ => null,
        };
        if (refusal is not null || Mode.PlanTimedRun() is not { } run)
        {
            return refusal ?? "the visited cells have no room beside the route for the other robots, so take some off the floor";
        }

        TimedRun = run;
        IsComplete = false;
        _parts.Facts.Note(EntryKind.TimedRun, payload: JournalEntry.Pack([.. run.Route.SelectMany(cell => new[] { cell.X, cell.Y })]));
        return null;
    }

    internal HandledRequest Handle(string robot, byte[] payload, int length)
    {
        HandledRequest handled = _parts.Requests.Receive(robot, payload, length, IsComplete);
        if (handled.Outcome == RequestOutcome.Accepted)
        {
            _parts.Facts.Note(EntryKind.Request, robot, payload.AsSpan(0, length));
            _parts.Corrector.DropEmptyCutOffCells();
        }

        if (handled.IsJoin)
        {
            _parts.Health.Refresh(handled.Session!);
        }

        if (handled.SuspectedWall is { } side)
        {
            _parts.Dispatcher.SuspectWall(handled.Session!, side);
        }

        if (handled.Stop != StopReason.None)
        {
            _parts.Dispatcher.Stop(handled.Session ?? _parts.Sessions.Add(robot), handled.Stop);
        }
        else if (handled.IsNewVisit)
        {
            _parts.Dispatcher.Resolve(handled.Session!, _parts.Requests.Last);
        }

        return handled;
    }

    internal void TakeHealth(Session session, HealthReport report) => _parts.Health.Take(session.Name, report);

    /// <summary>Any robot of an earlier mission has had time to speak.</summary>
    internal void GiveUpOnStrangers() => _parts.RollCall.StrangersHadTime = _parts.Facts.NeedsDecision = true;

    internal void EndInvitation() => _parts.Invitations?.RunOut();

    /// <summary>Times a timed run by the host's clock.</summary>
    internal void NoteTime(long nowMs)
    {
        if (TimedRun is { } run && run.NoteTime(nowMs))
        {
            _parts.Facts.Note(EntryKind.TimedRunArrived, Sessions[run.Runner!.Index].Name,
                JournalEntry.Pack((int)Math.Round(run.Seconds!.Value * 1000)));
        }
    }

    private static bool CanStillHelp(Robot robot) =>
        robot.Presence == Presence.Invited || (robot.Presence.IsActive && (robot.IsAvailable || !robot.IsAtRoot));

    private bool Order(EntryKind kind, string robot, Action<Session> carryOut)
    {
        if (Find(robot) is not { } session)
        {
            return false;
        }

        carryOut(session);
        _parts.Facts.Note(kind, robot);
        return true;
    }

    /// <param name="isAtRoot">The robot is to be told that it stands at the root.</param>
    private void Lift(Session session, PresenceEvent what, bool isAtRoot)
    {
        // A word that it was carried back may mean that it was put down just as its invitation ran out.
        if (what == PresenceEvent.Remove || session.Presence.IsObstacle)
        {
            _parts.Invitations?.NoteLifted(session);
        }

        _parts.RollCall.Tick(session);
        Mode.Apply(session.Robot, what);
        session.Exchange = isAtRoot ? Exchange.CarriedBack : Exchange.None;
        if (!isAtRoot)
        {
            _parts.Requests.HoldUnplaced(session);
        }

        _parts.Corrector.DropEmptyCutOffCells();
        _parts.Invitations?.FindParked(homeTime: Explored || Recalled);
    }

    private void InviteNext() => _parts.Invitations?.InviteNext(!Paused && !Recalled && !IsComplete && KnowsFleet, Explored);

    /// <summary>Nothing moves or looks, so nobody is going to see into the closed root.</summary>
    private bool AllWaitForRoot() => Sessions.Any(session => session.Presence.IsActive) && Sessions.All(session =>
        !session.Presence.IsActive || (session is { Exchange: Exchange.Asking, Stalled: false } && !Mode.IsRunningOn(session.Robot)));

    /// <summary>Finds what is explored and who is parked, and takes back a completion that no longer holds.</summary>
    private void UpdateProgress()
    {
        Explored = Mode.IsExplored;

        // A robot that was given up may be heard again behind a wall, and then it is a live robot that cannot come home.
        IsComplete &= Explored && !(Map.IsSplit && Sessions.Any(session => session.Presence.IsActive && !Map.InTree(session.Robot.Node)));
        _parts.Invitations?.FindParked(homeTime: Explored || Recalled);
    }

    private void CheckComplete()
    {
        UpdateProgress();
        if (!IsComplete && Explored && !IsOnTimedRun && KnowsFleet && Invited is null && AllAreHome && !AnyIsLooking && !CountAgain())
        {
            IsComplete = true;
            _parts.Facts.Note(EntryKind.Complete);
        }
    }

    /// <summary>Has a doubtful corridor driven once more, last of all, when the robots have learned the most about their wheels.</summary>
    private bool CountAgain() => _parts.Context.Evidence.Counts.TakeUnchecked() is { } corridor
        && (LookAgain(corridor.From.X, corridor.From.Y) | LookAgain(corridor.To.X, corridor.To.Y));

    private HoldReason WhyHeld(Robot robot) => robot.IsAtDepot switch
    {
        true when IsComplete => HoldReason.Complete,
        _ when Paused => HoldReason.Paused,
        true when robot.Overflow != Overflow.None => HoldReason.BeyondCapacity,
        _ => HoldReason.Wait,
    };
}
