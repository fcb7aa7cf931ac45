using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Strategies;
using Bfdn.Worlds.Formats;

namespace Bfdn.Emulator.Comparing;

/// <summary>One mission of a comparison: a world, a strategy and a fleet size.</summary>
public sealed class Trial(LoadedWorld loaded, MissionSetup setup, Lazy<long> offlineSplit)
{
    public LoadedWorld Loaded => loaded;

    public string Strategy => setup.Planner.Strategy;

    public int Robots => setup.Robots;

    public bool IsOnFloor => setup.Floor is not null;

    public long LowerBound => Bounds.Lower(setup.Figures);

    public long OfflineSplit => offlineSplit.Value;

    /// <summary>Null unless the mission has completed: the rounds of one that has not are no measure of speed.</summary>
    public MissionResult? Result { get; private set; }

    public string? Problem { get; private set; }

    /// <summary>Every combination, by world, then fleet size, then strategy.</summary>
    /// <param name="floor">Null for missions in rounds.</param>
    public static List<Trial> All(
        IEnumerable<LoadedWorld> worlds, IEnumerable<int> fleets, IEnumerable<MissionOptions> planners, FloorSettings? floor = null) =>
    [
        .. from loaded in worlds
           from robots in fleets
           let split = new Lazy<long>(() => Comparing.OfflineSplit.Rounds(loaded.World, robots))
           from planner in planners
           select new Trial(loaded, new MissionSetup(loaded.World, robots) { Planner = planner, Floor = floor }, split),
    ];

    /// <summary>Whatever goes wrong here is this mission's <see cref="Problem"/>, and the others go on.</summary>
    public void Run(CancellationToken cancel)
    {
        try
        {
            MissionResult result = IsOnFloor ? new FloorMission(setup).Run(cancel: cancel) : new LockStepMission(setup).Run(cancel: cancel);
            Result = result.Complete ? result : null;
            Problem = result.Shortfall;
        }
        catch (Exception problem) when (problem is not (OperationCanceledException or OutOfMemoryException))
        {
            Problem = problem.Message.ReplaceLineEndings(" ").TrimEnd('.');
        }
    }
}
