using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Worlds.Formats;

namespace Bfdn.Emulator.Comparing;

/// <summary>One mission of a comparison: a world, a strategy and a fleet size.</summary>
public sealed class Trial(LoadedWorld loaded, MissionSetup setup, Competitor competitor, Lazy<long> offlineSplit)
{
    public LoadedWorld Loaded => loaded;

    public string Strategy => competitor.Name;

    public int Robots => setup.Robots;

    public bool IsOnFloor => setup.Floor is not null;

    public bool HasGoal => setup.Planner.Goal is not null;

    public long LowerBound => setup.LowerBound;

    /// <summary>Null in a goal mission, which has no tour to split.</summary>
    public long? OfflineSplit => HasGoal ? null : offlineSplit.Value;

    /// <summary>Null unless the mission has completed: the rounds of one that has not are no measure of speed.</summary>
    public MissionResult? Result { get; private set; }

    public string? Problem { get; private set; }

    /// <summary>Every combination, by world, then fleet size, then strategy.</summary>
    /// <param name="competitors">Those for a world, whose goal their options may hold.</param>
    /// <param name="floor">Null for missions in rounds.</param>
    public static List<Trial> All(
        IEnumerable<LoadedWorld> worlds, IEnumerable<int> fleets, Func<LoadedWorld, IEnumerable<Competitor>> competitors,
        FloorSettings? floor = null) =>
    [
        .. from loaded in worlds
           from robots in fleets
           let split = new Lazy<long>(() => Comparing.OfflineSplit.Rounds(loaded.World, robots))
           from competitor in competitors(loaded)
           let setup = new MissionSetup(loaded.World, robots) { Planner = competitor.Options, Floor = floor }
           select new Trial(loaded, setup, competitor, split),
    ];

    /// <summary>Whatever goes wrong here is this mission's <see cref="Problem"/>, and the others go on.</summary>
    public void Run(CancellationToken cancel)
    {
        try
        {
            using IStrategyProgram? program = competitor.StartProgram?.Invoke(cancel);
            MissionSetup ready =
                program is null ? setup : setup with { Planner = setup.Planner with { CustomStrategy = program.NewStrategy } };
            MissionResult result = IsOnFloor ? new FloorMission(ready).Run(cancel: cancel) : new LockStepMission(ready).Run(cancel: cancel);
            Result = result.Complete ? result : null;
            Problem = result.Shortfall;
        }
        catch (Exception problem) when (problem is not (OperationCanceledException or OutOfMemoryException))
        {
            Problem = problem.Message.ReplaceLineEndings(" ").TrimEnd('.');
        }
    }
}
