using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Worlds;

namespace Bfdn.Benchmarks.Speed;

internal static class Missions
{
    /// <summary>Runs a mission in process. The time of one that fails would mean nothing, so it throws.</summary>
    public static MissionResult Complete(World world, int robots, string strategy, bool singleLane = false)
    {
        var options = new MissionOptions { Strategy = strategy, Traffic = singleLane ? TrafficRule.SingleLane : TrafficRule.Free };
        MissionResult result = new LockStepMission(new MissionSetup(world, robots) { Planner = options }).Run();
        return result.Complete ? result : throw new InvalidOperationException(result.Problem);
    }
}
