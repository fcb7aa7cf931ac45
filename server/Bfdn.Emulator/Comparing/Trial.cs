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

    public MissionSetup Setup => setup;

    /// <summary>The nodes of its world. All the cells of a grid count, so that grids of one size stay together.</summary>
    public int Size => setup.World.Grid is { } grid ? grid.Width * grid.Height : setup.World.NodeCount;

    /// <summary>Null in a goal mission, which has no tour to split.</summary>
    public long? OfflineSplit => setup.Planner.Goal is null ? offlineSplit.Value : null;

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
            MissionResult result =
                setup.Floor is null ? new LockStepMission(ready).Run(cancel: cancel) : new FloorMission(ready).Run(cancel: cancel);
            Result = result.Complete ? result : null;
            Problem = result.Shortfall;
        }
        catch (Exception problem) when (problem is not (OperationCanceledException or OutOfMemoryException))
        {
            Problem = problem.Message.ReplaceLineEndings(" ").TrimEnd('.');
        }
    }
}
