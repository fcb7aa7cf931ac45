using System.Text.Json;
using System.Text.Json.Nodes;
using Bfdn.Hosting.Journal;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.Compatibility;

// The compatibility tests reach the server only through this file. It may change with the server's types; they should not.

/// <summary>A planner with no broker and no clock.</summary>
internal sealed class PlannerAdapter : IDisposable
{
    private readonly Outbox _outbox = new();
    private readonly MissionPlanner _planner;
    private readonly MissionJournal? _journal;

    private PlannerAdapter(MissionOptions options, MissionJournal? journal)
    {
        _planner = new MissionPlanner(options, _outbox);
        _journal = journal;
        if (journal is not null)
        {
            journal.ReplayInto(_planner);
            _planner.Journal = journal.Add;
            _outbox.Sent.Clear();
        }
    }

    public MissionPhase Phase => _planner.Phase;

    public int MissionId => _planner.Options.MissionId;

    /// <param name="options">In the JSON form that a journal stores.</param>
    public static PlannerAdapter Start(string options) => new(StoredOptions.Read(options), null);

    public static PlannerAdapter Open(string journalPath)
    {
        var journal = new MissionJournal(journalPath);
        return new PlannerAdapter(journal.Mission!.Options, journal);
    }

    /// <summary>The status of a host that has just opened the journal, with the stored "options" and the "map" added.</summary>
    public static async Task<JsonObject> StatusAsync(string journalPath)
    {
        using var journal = new MissionJournal(journalPath);
        var mission = journal.Mission!;

        // The host is never run, so it connects to nothing.
        var settings = new HostSettings(new BrokerAddress("127.0.0.1", 0), mission.Name);
        await using var host = new PlannerHost(settings, mission.Options, journal);
        var status = JsonSerializer.SerializeToNode(MissionStatus.Of(host), MissionStatus.Format)!.AsObject();
        var map = host.Planner.Map;
        var edges = map.Edges().Select(edge => new[] { map.NameOf(edge.From), map.NameOf(edge.To) });
        status["options"] = JsonNode.Parse(StoredOptions.Write(mission.Options));
        status["map"] = string.Join(' ', edges.Select(ends => string.Join('~', ends.Order())).Order());
        return status;
    }

    /// <summary>The kinds of entry that this version knows, and that none of these journals holds.</summary>
    public static IEnumerable<EntryKind> KindsMissingFrom(IEnumerable<string> journalPaths) =>
        Enum.GetValues<EntryKind>().Except(journalPaths.SelectMany(KindsIn));

    public void Receive(string robot, byte[] request) => _planner.Receive(robot, request, request.Length);

    /// <summary>Ends a batch as the host does: decides, commits, and returns the replies to publish.</summary>
    public List<(string Robot, byte[] Payload)> Decide()
    {
        while (_planner.NeedsDecision)
        {
            _planner.Decide();
        }

        _journal?.Commit();
        var replies = _outbox.Sent.ToList();
        _outbox.Sent.Clear();
        return replies;
    }

    public void Pause() => _planner.Pause();

    public void Resume() => _planner.Resume();

    public void Recall() => _planner.Recall();

    public void GiveUpOn(string robot) => _planner.GiveUpOn(robot);

    public void CarryBack(string robot) => _planner.CarryBack(robot);

    public void AssertExactMap(WorldAdapter world) => Fleet.AssertExactMap(_planner, world.World);

    public void Dispose() => _journal?.Dispose();

    private static List<EntryKind> KindsIn(string journalPath)
    {
        using var journal = new MissionJournal(journalPath);
        return [.. journal.Entries(CancellationToken.None).Select(entry => entry.Kind)];
    }
}

/// <summary>A world's nodes, numbered from the root, and their sides.</summary>
internal sealed class WorldAdapter(string path)
{
    public const int Root = World.Root;
    public const int Wall = World.Wall;

    public World World { get; } = WorldLoader.Parse(File.ReadAllText(path));

    public bool IsGrid => World.Grid is not null;

    public int NodeCount => World.NodeCount;

    public string Name(int node) => World.Name(node);

    public int Sides(int node) => World.Sides(node);

    public int Neighbour(int node, int side) => World.Neighbour(node, side);

    public int BackSide(int node, int side) => World.BackSide(node, side);

    public int Distance(int node) => World.Distance(node);

    public int JunctionId(int node) => World.JunctionId(node);
}
