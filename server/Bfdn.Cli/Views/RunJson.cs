using System.Text.Json.Nodes;
using Bfdn.Emulator.LockStep;

namespace Bfdn.Cli.Views;

/// <summary>The result of a lock-step mission, for scripts. Fields may be added, and never renamed or taken away.</summary>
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
            ["blockage"] = result.Obstruction is not { } obstruction ? null : new JsonObject
            {
                ["robots"] = new JsonArray([.. obstruction.Blockers.Select(blocker => (JsonNode)blocker.Robot)]),
                ["unvisited"] = new JsonArray([.. obstruction.CutOff.Select(node => (JsonNode)node)]),
                ["trapped"] = new JsonArray([.. obstruction.Trapped.Select(trapped => (JsonNode)trapped.Robot)]),
            },
            ["problem"] = result.Shortfall,
        }.ToJsonString());
    }
}
