using System.Text.Json.Nodes;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;

namespace Bfdn.Cli.Reports;

/// <summary>The result of an emulated mission, for scripts. Fields may be added, and never renamed or taken away.</summary>
internal static class RunJson
{
    public static void Write(TextWriter to, MissionResult result)
    {
        MissionSetup setup = result.Setup;
        to.WriteLine(new JsonObject
        {
            ["nodes"] = setup.World.NodeCount,
            ["edges"] = setup.World.EdgeCount,
            ["depth"] = setup.World.Depth,
            ["complete"] = result.Complete,
            ["visited"] = result.Visited,
            ["robots"] = setup.Robots,
            ["strategy"] = setup.Planner.Strategy,
            ["junctions"] = setup.Planner.UsesTags ? "tags" : "served",
            ["traffic"] = setup.Planner.SingleLane ? "single-lane" : "free",
            ["detour"] = result.Detour,
            ["rounds"] = result.Rounds,
            ["moves"] = result.Moves,
            ["lowerBound"] = result.LowerBound,
            ["bound"] = result.Bound,
            ["robotMemoryBits"] = setup.Capacity.Bits,
            ["robotsLost"] = new JsonArray([.. result.RobotsLost.Select(robot => (JsonNode)robot)]),
            ["leastClearanceMm"] = result.Driving is { } driving ? Math.Round(driving.LeastClearanceMm, 1) : null,
            ["drivingSeconds"] = result.Driving?.Seconds,
            ["blockage"] = result.Blockage is not { } blockage ? null : new JsonObject
            {
                ["robots"] = new JsonArray([.. blockage.Blockers.Select(blocker => (JsonNode)blocker.Robot)]),
                ["unvisited"] = new JsonArray([.. blockage.CutOff.Select(node => (JsonNode)node)]),
                ["trapped"] = new JsonArray([.. blockage.Trapped.Select(trapped => (JsonNode)trapped.Robot)]),
            },
            ["problem"] = result.Shortfall,
            ["misreads"] = result.Misreads,
            ["looks"] = result.Looks,
            ["depot"] = setup.Planner.RootIsCell ? "cell" : "unlimited",
            ["robotsOffFloor"] = new JsonArray([.. result.RobotsOffFloor.Select(robot => (JsonNode)robot)]),
            ["seconds"] = result.Seconds,
            ["objective"] = result.Goal is null ? "explore" : "goal",
            ["path"] = GoalReport.PathJson(result.Goal),
            ["timedRun"] = GoalReport.TimedRunJson(result.TimedRun),
            ["goalRound"] = result.Goal?.ReachedAt?.Round,
            ["provenRound"] = result.Goal?.ProvenAt?.Round,
            ["goalSeconds"] = result.Goal?.ReachedAt?.Seconds,
            ["provenSeconds"] = result.Goal?.ProvenAt?.Seconds,
        }.ToJsonString());
    }
}
