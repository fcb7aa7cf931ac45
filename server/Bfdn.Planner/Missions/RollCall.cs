using Bfdn.Planner.Agents;
using Bfdn.Planner.Sessions;

namespace Bfdn.Planner.Missions;

/// <summary>
/// Whether the planner knows where every robot is. A journal may have lost its end or be lost whole, so after a restart each robot
/// must show that it is where it was left. In a single lane nothing moves until all are accounted for.
/// </summary>
internal sealed class RollCall(MissionOptions options, List<Session> sessions)
{
    /// <summary>The robots that have not been heard since the restart, and whether each still has time to speak.</summary>
    private readonly Dictionary<Session, bool> _unheard = [];

    /// <summary>It spares the search for unlocated robots in a mission that never had one.</summary>
    private bool _anyWasStopped;

    /// <summary>A robot was ahead of the resumed journal, so any other may be.</summary>
    private bool _journalWasBehind;

    /// <summary>A robot has come that was in another planner's mission, or in its queue.</summary>
    public bool HasMetStranger { get; set; }

    public bool StrangersHadTime { get; set; }

    /// <summary>The last mission's robots are all home, so a visit from one of them is no sign that it is in the maze.</summary>
    public bool MazeWasEmpty { get; set; }

    /// <summary>In a single lane, the robots that may be anywhere. Any wall could be one of them, and any move could hit one.</summary>
    public IEnumerable<Session> Unlocated => _anyWasStopped && options.SingleLane
        ? sessions.Where(session => session.Presence.IsUnlocated || (_journalWasBehind && IsUnheard(session)))
        : [];

    public bool IsHalted => _anyWasStopped && Unlocated.Any();

    /// <summary>
    /// Other robots of a stranger's mission may be in the maze, and have yet to redial. Emulated robots redial at once, which is soon
    /// enough unless they are parked beside the root.
    /// </summary>
    public bool ListensForStrangers => HasMetStranger && !StrangersHadTime && !MazeWasEmpty && options.SingleLane
        && (options.RootIsCell || sessions.Exists(session => session.IsPhysical));

    /// <summary>Some robot may be further on than the journal says, or in the maze with no journal of it.</summary>
    public bool IsListening => ListensForStrangers || (options.SingleLane && _unheard.Count > 0 && _unheard.ContainsValue(true));

    /// <summary>The journal has been replayed.</summary>
    public void Begin()
    {
        sessions.FindAll(session => !session.Presence.IsUnlocated).ForEach(session => _unheard[session] = true);
        _journalWasBehind = sessions.Exists(session => session is { Presence.IsUnlocated: true, StopReason: StopReason.AheadOfJournal });
    }

    /// <summary>The journal was begun a moment ago, so no robot can be ahead of it.</summary>
    public void Skip() => _unheard.Clear();

    public bool IsUnheard(Session session) => _unheard.Count > 0 && _unheard.ContainsKey(session);

    /// <summary>A robot is accounted for. Returns whether that is news.</summary>
    public bool Tick(Session session) => _unheard.Count > 0 && _unheard.Remove(session);

    /// <summary>A robot has had its time to speak. Returns whether that is news.</summary>
    public bool GiveUpOn(Session session) => _unheard.GetValueOrDefault(session) && !(_unheard[session] = false);

    public void NoteStopped(Session session)
    {
        Tick(session);
        _anyWasStopped = true;
        _journalWasBehind |= session.StopReason == StopReason.AheadOfJournal;
        HasMetStranger |= session.StopReason == StopReason.FromAnotherMission;
    }
}
