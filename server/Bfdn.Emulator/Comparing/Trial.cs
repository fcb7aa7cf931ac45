using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Worlds.Formats;

namespace Bfdn.Emulator.Comparing;

/// <summary>One mission of a comparison: a world, a strategy and a fleet size.</summary>
public sealed class Trial(LoadedWorld loaded, MissionSetup setup, Lazy<long> offlineSplit)
{
    public LoadedWorld Loaded => loaded;

    public string Strategy => setup.Planner.Strategy;

    public int Robots => setup.Robots;

    public long LowerBound => setup.LowerBound;

    /// <summary>Null in a goal mission, which has no tour to split.</summary>
    public long? OfflineSplit => setup.Planner.Goal is null ? offlineSplit.Value : null;

    /// <summary>Null unless the mission has completed: the rounds of one that has not are no measure of speed.</summary>
    public MissionResult? Result { get; private set; }

    public string? Problem { get; private set; }

    /// <summary>Every combination, by world, then fleet size, then strategy.</summary>
    /// <param name="worlds">The worlds.</param>
    /// <param name="fleets">The fleet sizes.</param>
    /// <param name="planners">The planners for a world, whose goal they may hold.</param>
    public static List<Trial> All(
        IEnumerable<LoadedWorld> worlds, IEnumerable<int> fleets, Func<LoadedWorld, IEnumerable<MissionOptions>> planners) =>
    [
        .. from loaded in worlds
           from robots in fleets
           let split = new Lazy<long>(() => Comparing.OfflineSplit.Rounds(loaded.World, robots))
           from planner in planners(loaded)
           select new Trial(loaded, new MissionSetup(loaded.World, robots) { Planner = planner }, split),
    ];

    /// <summary>Whatever goes wrong here is this mission's <see cref="Problem"/>, and the others go on.</summary>
    public void Run(CancellationToken cancel)
    {
        try
        {
            MissionResult result = new LockStepMission(setup).Run(cancel: cancel);
            Result = result.Complete ? result : null;
            Problem = result.Shortfall;
        }
        catch (Exception problem) when (problem is not OperationCanceledException)
        {
            Problem = problem.Message.ReplaceLineEndings(" ").TrimEnd('.');
        }
    }
}
