using System.Text.Json.Nodes;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Compatibility;

/// <summary>The journals of every release open whole, and the missions of 0.1.0 can be finished.</summary>
[TestClass]
public sealed class ReleasedJournalTests : IDisposable
{
    private const string HalfWay = "half-way";

    private readonly Scratch _scratch = new();

    public static IEnumerable<string> Missions => SampleFiles.Names("Journals", "*.zip");

    public static IEnumerable<string> LaterJournals =>
        new[] { "Schema2", "Schema3" }.SelectMany(folder => SampleFiles.Names(folder, "*.db").Select(name => $"{folder}/{name}"));

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DynamicData(nameof(Missions))]
    public async Task A_journal_opens_with_the_status_that_the_release_gave(string mission)
    {
        var stages = RecordedStatus(mission);
        Assert.IsNotEmpty(stages);
        foreach (var (stage, recorded) in stages)
        {
            AssertIncludes(recorded, await PlannerAdapter.StatusAsync(SampleFiles.UnpackJournal(mission, stage, _scratch)), stage);
        }
    }

    [TestMethod]
    [DynamicData(nameof(LaterJournals))]
    public async Task A_journal_of_a_later_schema_opens_with_the_status_that_it_had(string name)
    {
        var recorded = JsonNode.Parse(await File.ReadAllTextAsync(SampleFiles.PathOf($"{name}.json")));
        AssertIncludes(recorded, await PlannerAdapter.StatusAsync(SampleFiles.CopyJournal(name, _scratch)), name);
    }

    [TestMethod]
    public void Every_kind_of_entry_is_in_a_kept_journal()
    {
        string[] journals =
        [
            SampleFiles.UnpackJournal("serve", HalfWay, _scratch),
            .. LaterJournals.Select(name => SampleFiles.CopyJournal(name, _scratch)),
        ];
        Assert.AreEqual("", string.Join(", ", PlannerAdapter.KindsMissingFrom(journals)), "Add a journal with these to Samples/Schema3.");
    }

    /// <summary>Which moves follow is left open, because a later version's strategy may choose better ones.</summary>
    [TestMethod]
    [DynamicData(nameof(Missions))]
    public async Task The_robots_of_a_half_way_journal_finish_the_mission(string mission)
    {
        var path = SampleFiles.UnpackJournal(mission, HalfWay, _scratch);
        var fleet = SampleFleet.Play(new Transcript(_scratch.PathOf($"{HalfWay}.txt")));
        var recorded = RecordedStatus(mission)[HalfWay]!;
        using (var planner = PlannerAdapter.Open(path))
        {
            ActAsOperator(planner, fleet, recorded);
            fleet.Finish(planner);
            if ((string?)recorded["junctions"] == "served")
            {
                planner.AssertExactMap(fleet.World);
            }
            else
            {
                Assert.HasCount(fleet.World.NodeCount, fleet.Visited);
            }
        }

        Assert.IsTrue(fleet.Robots.TrueForAll(robot => robot.IsDead || robot.Node == WorldAdapter.Root), "the robots are home");

        // The journal now holds entries of both versions.
        Assert.AreEqual("complete", (string?)(await PlannerAdapter.StatusAsync(path))["phase"]);
    }

    private static JsonObject RecordedStatus(string mission) =>
        JsonNode.Parse(File.ReadAllText(SampleFiles.PathOf($"Journals/{mission}.json")))!.AsObject();

    /// <summary>Ends a pause or a recall, gives up on the robots that are gone, and lifts dead ones out of a single lane.</summary>
    private static void ActAsOperator(PlannerAdapter planner, SampleFleet fleet, JsonNode status)
    {
        if ((string?)status["phase"] == "paused" || (bool)status["recalled"]!)
        {
            planner.Resume();
        }

        foreach (var name in status["fleet"]!.AsArray().Select(robot => (string)robot!["name"]!))
        {
            var robot = fleet.Find(name);
            if (robot is null or { IsDead: true })
            {
                planner.GiveUpOn(name);
            }

            if (robot is { IsDead: true } && fleet.IsSingleLane)
            {
                robot.CarryToRoot();
                planner.CarryBack(name);
            }
        }
    }

    /// <summary>A later version may add fields, but every recorded one must keep its value.</summary>
    private static void AssertIncludes(JsonNode? recorded, JsonNode? actual, string path)
    {
        if (recorded is JsonObject fields && actual is JsonObject)
        {
            foreach (var (name, value) in fields)
            {
                AssertIncludes(value, actual[name], $"{path}.{name}");
            }
        }
        else if (recorded is JsonArray items && actual is JsonArray actualItems && items.Count == actualItems.Count)
        {
            for (var index = 0; index < items.Count; index++)
            {
                AssertIncludes(items[index], actualItems[index], $"{path}[{index}]");
            }
        }
        else
        {
            Assert.AreEqual(recorded?.ToJsonString(), actual?.ToJsonString(), path);
        }
    }
}
