using System.Text.Json;
using System.Text.Json.Nodes;
using Bfdn.Emulator;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Fleets;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Cli.Reports;

/// <summary>The results of `run` and `fleet`, for scripts. Fields may be added, and never renamed, moved or taken away.</summary>
internal static class ResultJson
{
    public static void Write(TextWriter to, MissionResult result, MissionSummary summary)
    {
        MissionSetup setup = result.Setup;
        JsonObject json = FirstFields(setup, result.Complete, result.Visited);
        json["strategy"] = setup.Planner.Strategy;
        json["junctions"] = setup.Planner.UsesTags ? "tags" : "served";
        json["traffic"] = setup.Planner.SingleLane ? "single-lane" : "free";
        json["detour"] = result.Detour;
        json["rounds"] = result.Rounds;
        json["moves"] = result.Moves;
        json["lowerBound"] = result.LowerBound;
        json["bound"] = result.Bound;
        json["robotMemoryBits"] = setup.Capacity.Bits;
        json["robotsLost"] = new JsonArray([.. result.RobotsLost.Select(robot => (JsonNode)robot)]);
        json["leastClearanceMm"] = Tenths(result.Driving?.LeastClearanceMm);
        json["drivingSeconds"] = result.Driving?.Seconds;
        json["blockage"] = result.Blockage is not { } blockage ? null : new JsonObject
        {
            ["robots"] = new JsonArray([.. blockage.Blockers.Select(blocker => (JsonNode)blocker.Robot)]),
            ["unvisited"] = new JsonArray([.. blockage.CutOff.Select(node => (JsonNode)node)]),
            ["trapped"] = new JsonArray([.. blockage.Trapped.Select(trapped => (JsonNode)trapped.Robot)]),
        };
        json["problem"] = result.Shortfall;
        json["misreads"] = result.Misreads;
        json["looks"] = result.Looks;
        json["depot"] = setup.Planner.RootIsCell ? "cell" : "unlimited";
        json["robotsOffFloor"] = new JsonArray([.. result.RobotsOffFloor.Select(robot => (JsonNode)robot)]);
        json["seconds"] = result.Seconds;
        json["objective"] = result.Goal is null ? "explore" : "goal";
        json["path"] = GoalReport.PathJson(result.Goal);
        json["timedRun"] = GoalReport.TimedRunJson(result.TimedRun);
        json["timedRunProblem"] = result.TimedRunProblem;
        json["goalRound"] = result.Goal?.ReachedAt?.Round;
        json["provenRound"] = result.Goal?.ProvenAt?.Round;
        json["goalSeconds"] = result.Goal?.ReachedAt?.Seconds;
        json["provenSeconds"] = result.Goal?.ProvenAt?.Seconds;
        AddGeometry(json, result.Driving?.Geometry);
        json["boards"] = new JsonArray([.. result.Boards.Select(BoardJson)]);
        json["peakMemoryBits"] = result.PeakMemoryBits;
        json["summary"] = JsonSerializer.SerializeToNode(summary, JsonSerializerOptions.Web);
        to.WriteLine(json.ToJsonString());
    }

    public static void Write(TextWriter to, MissionSetup setup, FleetResult result)
    {
        JsonObject json = FirstFields(setup, result.Complete, result.Visited);
        json["moves"] = result.Moves;
        json["robotMemoryBits"] = setup.Capacity.Bits;
        json["robotsLost"] = new JsonArray([.. result.RobotsLost.Select(robot => (JsonNode)robot)]);
        json["problem"] = result.Problem;
        json["misreads"] = result.Misreads;
        json["seconds"] = result.Seconds;
        json["leastClearanceMm"] = Tenths(result.Driving?.LeastClearanceMm);
        AddGeometry(json, result.Driving?.Geometry);
        to.WriteLine(json.ToJsonString());
    }

    private static double? Tenths(double? value) => value is null ? null : Math.Round(value.Value, 1);

    private static JsonObject BoardJson(BoardResult board) => new()
    {
        ["robot"] = board.Robot,
        ["name"] = board.Name,
        ["steps"] = board.Steps?.Count,
        ["medianStepMs"] = Tenths(board.Steps?.MedianMs),
        ["worstStepMs"] = Tenths(board.Steps?.WorstMs),
        ["busMs"] = Tenths(board.Steps?.BusMs),
        ["canDrive"] = board.CanDrive,
        ["problem"] = board.WhyUnsafe,
    };

    private static void AddGeometry(JsonObject json, Geometry? geometry)
    {
        json["cellMm"] = geometry?.CellMm;
        json["wallMm"] = geometry?.WallMm;
        json["radiusMm"] = geometry?.RadiusMm;
    }

    private static JsonObject FirstFields(MissionSetup setup, bool complete, int visited) => new()
    {
        ["nodes"] = setup.World.NodeCount,
        ["edges"] = setup.World.EdgeCount,
        ["depth"] = setup.World.Depth,
        ["complete"] = complete,
        ["visited"] = visited,
        ["robots"] = setup.Robots,
    };
}
