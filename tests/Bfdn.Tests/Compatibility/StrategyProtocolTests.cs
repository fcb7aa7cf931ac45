using System.Text;
using System.Text.Json.Nodes;
using Bfdn.Emulator.Api;
using Bfdn.Hosting.Journal;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Programs;
using Bfdn.Hosting.Service;
using Bfdn.Planner;
using Bfdn.Planner.Api;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Api;
using Samples;

namespace Bfdn.Tests.Compatibility;

/// <summary>Version 1 of what a strategy program reads and writes, from a recorded mission of two robots.</summary>
[TestClass]
public class StrategyProtocolTests
{
    [TestMethod]
    public void The_planner_takes_the_recorded_answers_and_still_sends_every_recorded_field()
    {
        var program = new RecordedProgram(Lines("answers.jsonl"));

        var report = new Mission(WorldFactory.Load(PathOf("maze.txt"))) { Robots = 2, CustomStrategy = () => program }.Run();

        Assert.IsTrue(report.Complete, report.Problem);
        var recorded = Lines("requests.jsonl");
        Assert.HasCount(recorded.Length, program.Requests);
        foreach (var (then, now) in recorded.Zip(program.Requests))
        {
            Assert.IsTrue(Holds(JsonNode.Parse(now), JsonNode.Parse(then)), $"{then} has become {now}");
        }
    }

    [TestMethod]
    public void A_hosted_strategy_decides_from_the_recorded_requests_as_it_does_in_the_planner()
    {
        var program = new RecordedProgram(Lines("answers.jsonl"));
        new Mission(WorldFactory.Load(PathOf("maze.txt"))) { Robots = 2, CustomStrategy = () => program }.Run();
        using var output = new StringWriter();

        StrategyHost.Run(() => new LocallyGreedy(), new StringReader(File.ReadAllText(PathOf("requests.jsonl"))), output);

        var hosted = output.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .SelectMany((line, index) => StrategyAnswerReader.Read(line, index + 1));
        Assert.IsNotEmpty(program.GreedyMoves);
        CollectionAssert.AreEqual(program.GreedyMoves, hosted.ToList());
    }

    [TestMethod]
    public async Task A_journal_that_a_program_steered_opens_whole_and_asks_for_a_program()
    {
        using var scratch = new Scratch();
        var state = scratch.PathOf("half-way.db");
        File.Copy(PathOf("half-way.db"), state);

        (await ToolRun.Of("serve", "--state", state)).AssertRefused("--strategy-command");

        using var journal = new MissionJournal(state);
        await using var host = new PlannerHost(new HostSettings(new BrokerAddress("127.0.0.1", 0)), journal.Mission!.Options, journal);
        Assert.AreEqual(6, host.Planner.Map.Count);
        Assert.HasCount(2, host.Planner.Sessions);
    }

    private static string PathOf(string name) => Repository.PathOf($"tests/Bfdn.Tests/Compatibility/Samples/Strategy1/{name}");

    private static string[] Lines(string name) => File.ReadAllLines(PathOf(name));

    /// <summary>Equal, but for fields that were added.</summary>
    private static bool Holds(JsonNode? now, JsonNode? then) => (now, then) switch
    {
        (JsonObject has, JsonObject had) => had.All(field => has.ContainsKey(field.Key) && Holds(has[field.Key], field.Value)),
        (JsonArray has, JsonArray had) => has.Count == had.Count && has.Zip(had).All(pair => Holds(pair.First, pair.Second)),
        _ => JsonNode.DeepEquals(now, then),
    };

    private sealed class RecordedProgram(string[] answers) : IExplorationStrategy
    {
        private readonly StrategyRequestWriter _writer = new(new MissionOptions());
        private readonly LocallyGreedy _greedy = new();
        private int _id;

        public List<string> Requests { get; } = [];

        /// <summary>What the C# sample would have answered.</summary>
        public List<Move> GreedyMoves { get; } = [];

        public IEnumerable<Move> Decide(IKnownMap map, IReadOnlyList<RobotState> robots)
        {
            _id++;
            Requests.AddRange(Encoding.UTF8.GetString(_writer.Write(_id, map, robots)).TrimEnd().Split('\n'));
            GreedyMoves.AddRange(_greedy.Decide(map, robots));
            return StrategyAnswerReader.Read(answers[_id - 1], _id);
        }
    }
}
