using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds;

namespace Bfdn.Tests.Traffic;

/// <summary>
/// Tries every order of events on a <see cref="Floor"/>, depth first. A planner cannot be copied, so each branch plays its
/// history again on a new one. A history that comes back to one of its own states is a livelock.
/// </summary>
internal sealed class Interleavings(World world, MissionOptions options, int robots, int silences, bool lateJoins) : IDisposable
{
    /// <summary>Far beyond any honest history in these worlds: a livelock that keeps counting never repeats a state.</summary>
    private const int LongestHistory = 1500;

    private readonly Fingerprint _fingerprint = new();

    /// <summary>True once all that follows a state has been searched.</summary>
    private readonly Dictionary<UInt128, bool> _searched = [];
    private readonly Dictionary<UInt128, string> _futures = [];
    private readonly List<(Act What, int Robot)> _history = [];

    /// <summary>How many new missions follow the first.</summary>
    public int NewMissions { get; init; }

    public RobotFeatures Features { get; init; }

    /// <summary>
    /// A state that is reached again must answer every event as it did before, or the fingerprint has left something out.
    /// </summary>
    public bool Audits { get; init; }

    /// <summary>How often the search has let a robot back out of a run-on.</summary>
    public int BackUps { get; private set; }

    /// <summary>How often it has let one pass a cell.</summary>
    public int Passes { get; private set; }

    /// <summary>Returns the number of states, or fails with the history that went wrong.</summary>
    public int Search()
    {
        try
        {
            _history.AddRange(Enumerable.Range(0, lateJoins ? 0 : robots).Select(robot => (Act.Join, robot)));
            Visit(Replay());
            return _searched.Count;
        }
        catch (AssertFailedException failure)
        {
            throw new AssertFailedException(
                $"{failure.Message}\nafter {string.Join(' ', _history.Select(step => $"{step.What}:{step.Robot + 1}"))}", failure);
        }
    }

    public void Dispose() => _fingerprint.Dispose();

    private Floor Replay()
    {
        var floor = new Floor(world, options, robots, silences) { NewMissions = NewMissions, Features = Features };
        _history.ForEach(step => floor.Play(step.What, step.Robot));
        return floor;
    }

    private void Visit(Floor floor)
    {
        var state = _fingerprint.Of(floor.Planner, floor.State);
        if (Audits && FutureOf(floor) is var future && !_futures.TryAdd(state, future))
        {
            Assert.AreEqual(_futures[state], future, "two states with one fingerprint have different futures");
        }

        if (!_searched.TryAdd(state, false))
        {
            Assert.IsTrue(_searched[state], "livelock");
            return;
        }

        Assert.IsLessThan(LongestHistory, _history.Count, "livelock");
        var choices = floor.Choices().ToList();
        Check(floor, choices);
        foreach (var (index, choice) in choices.Index())
        {
            var next = index == 0 ? floor : Replay();
            _history.Add(choice);
            BackUps += choice.What == Act.BackUp ? 1 : 0;
            Passes += choice.What == Act.Pass ? 1 : 0;
            next.Play(choice.What, choice.Robot);
            Visit(next);
            _history.RemoveAt(_history.Count - 1);
        }

        _searched[state] = true;
    }

    private string FutureOf(Floor floor) => string.Join('\n', floor.Choices().Select(choice =>
    {
        var next = Replay();
        next.Play(choice.What, choice.Robot);
        return $"{choice}{next.Told} {_fingerprint.Of(next.Planner, next.State)}";
    }));

    private void Check(Floor floor, List<(Act What, int Robot)> choices)
    {
        var planner = floor.Planner;
        Assert.IsTrue(planner.UnsettledSides.Any()
            || Lanes.PhantomWalls(planner.Map, world) == 0, "a robot is on the map as a wall");

        // The robots that work must not depend on one that is silent, or on one that has yet to join.
        var working = Enumerable.Range(0, planner.Sessions.Count).Where(robot => planner.Sessions[robot].Presence.IsActive)
            .ToList();
        if (planner.Invited is not null && (floor.RootIsOccupied || choices.Exists(choice => choice.What == Act.PutDown)))
        {
            return;
        }

        // Until the first robot is down, a queue must move on unless a lost robot holds the root.
        var queueWaits = options.RootIsCell && planner.Sessions.Any(session => session.Presence.IsSpare)
            && planner.Phase != MissionPhase.Complete
            && planner.Sessions.All(session => session.Presence is { IsObstacle: false });
        if ((working.Count == 0 && !queueWaits)
            || choices.Exists(choice => choice.What == Act.Decide
                || (choice.What is Act.Report or Act.BackUp && working.Contains(choice.Robot))))
        {
            return;
        }

        if (planner.Phase == MissionPhase.Complete && !Lanes.NotHome(planner, world, working.Select(robot => floor.Positions[robot])).Any())
        {
            Fleet.AssertExactMap(planner, world);
            return;
        }

        Assert.AreNotEqual(MissionPhase.Running, planner.Phase, "stuck");
        Lanes.AssertNothingIsLeftThatCouldBeDone(planner, world, floor.Positions, working.Contains);
    }
}
