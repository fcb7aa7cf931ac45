using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Journal;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Tests.Compatibility;
using Bfdn.Tests.Support;
using Bfdn.Tests.Watching;
using Bfdn.Worlds.Generators;
using Microsoft.Data.Sqlite;

namespace Bfdn.Tests.Service;

[TestClass]
public sealed class JournalTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public async Task A_full_disk_stops_the_planner_before_it_replies_and_the_mission_resumes()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var (world, path) = (Mazes.WithLoops(10, 10, 5, seed: 5), _scratch.PathOf("state.db"));
        await using var fleet = new RunningFleet(new MissionSetup(world, 3), broker.Address);
        using (var journal = new MissionJournal(path))
        {
            journal.Begin(new StoredMission(HostSettings.DefaultMission, new MissionOptions()));
            journal.LimitPages(4);
            await using var cramped = new RunningPlanner(new HostSettings(broker.Address), journal: journal);
            Assert.Contains($"{path}: the disk is full", (await Assert.ThrowsExactlyAsync<InputException>(() => cramped.Ended)).Message);
        }

        // A robot that had been told more than the journal holds would be out of step for good.
        using var again = new MissionJournal(path);
        await using var planner = new RunningPlanner(new HostSettings(broker.Address), journal: again);
        var moves = (await fleet.CompletesAsync()).Moves;
        await planner.DoAsync(mission => Fleet.AssertExactMap(mission, world));
        Assert.AreEqual(moves, (await planner.StatusAsync()).Moves);
    }

    [TestMethod]
    public void Options_come_back_as_they_were_stored()
    {
        var mission = new StoredMission(
            "m", new MissionOptions { MissionId = -5, Strategy = "cte", Junctions = MarkStorage.Tags, KnownDistance = true, Seed = 9 });
        using (var journal = new MissionJournal(_scratch.Write("empty.db", "")))
        {
            Assert.IsNull(journal.Mission);
            journal.Begin(mission);
        }

        using var reopened = new MissionJournal(_scratch.PathOf("empty.db"));
        Assert.AreEqual(mission, reopened.Mission);
        Assert.ThrowsExactly<System.Text.Json.JsonException>(() => StoredOptions.Read("""{"from-the-future":1}"""));
    }

    [TestMethod]
    [DataRow("UPDATE batches SET entries = x'060000' WHERE number = 9", "batch 9 fails its checksum")]
    [DataRow("DELETE FROM batches WHERE number = 9", "batch 10 fails its checksum")]
    [DataRow("UPDATE mission SET options = replace(options, 'bfdn', 'cte')", "options fail their checksum")]
    [DataRow("DROP TABLE batches", "damaged")]
    [DataRow("PRAGMA user_version = 99", "later version")]
    [DataRow("PRAGMA application_id = 0", "some other program")]
    public async Task A_journal_that_was_changed_is_refused_and_left_alone(string change, string words)
    {
        var path = Sample();
        using (var database = new SqliteConnection($"Data Source={path};Pooling=False"))
        {
            database.Open();
            using var command = new SqliteCommand(change, database);
            command.ExecuteNonQuery();
        }

        await AssertRefusedAndUnchangedAsync(path, words);
    }

    [TestMethod]
    public async Task A_file_that_is_cut_short_or_is_no_database_is_refused_and_left_alone()
    {
        var path = Sample();
        await File.WriteAllBytesAsync(path, (await File.ReadAllBytesAsync(path))[..^5000]);
        await AssertRefusedAndUnchangedAsync(path, "damaged");
        await AssertRefusedAndUnchangedAsync(_scratch.Write("notes.txt", "Buy more batteries.\n"), "not a bfdn journal");
        await AssertRefusedAndUnchangedAsync(_scratch.Write("one-byte.txt", "x"), "not a bfdn journal");
    }

    [TestMethod]
    [DataRow("--strategy", "cte", "has --strategy bfdn, not cte")]
    [DataRow("--junctions", "tags", "has --junctions served, not tags")]
    [DataRow("--depot", "cell", "has --depot unlimited, not cell")]
    [DataRow("--mission", "default", "has --mission sample, not default")]
    public Task A_flag_that_contradicts_the_journal_is_refused(string flag, string value, string words) =>
        AssertRefusedAndUnchangedAsync(Sample(), words, flag, value);

    [TestMethod]
    public async Task A_flag_is_judged_beside_the_options_that_the_journal_has()
    {
        var path = _scratch.PathOf("state.db");
        using (var journal = new MissionJournal(path))
        {
            journal.Begin(new StoredMission("default", new MissionOptions { Strategy = "bfdn-recursive", Levels = 3 }));
        }

        await using var serve =
            new RunningTool(["serve", "--state", path, "--levels", "3", "--listen", "mqtt://127.0.0.1:0", "--log", "none"]);
        await serve.ListeningAsync();
        Assert.Contains("bfdn-recursive", await serve.GetAsync("api/1/status"));
        await serve.StopAsync();
        await AssertRefusedAndUnchangedAsync(path, "has --levels 3, not 4", "--levels", "4");
    }

    [TestMethod]
    [DataRow(3, 0, JournalLoss.None)]
    [DataRow(3, 1000, JournalLoss.LogCut)]
    [DataRow(3, int.MaxValue, JournalLoss.LogMissing)]
    [DataRow(12, 0, JournalLoss.None)]
    [DataRow(12, int.MaxValue, JournalLoss.LogMissing)]
    public void A_killed_planners_journal_keeps_its_mission_and_knows_if_its_log_is_lost(int batches, int bytesLost, JournalLoss loss)
    {
        Repository.Require(!OperatingSystem.IsWindows(), "Windows cannot copy a locked file");
        var mission = new StoredMission("m", new MissionOptions { Traffic = TrafficRule.SingleLane });
        var copy = _scratch.PathOf("copy.db");
        using (var journal = new MissionJournal(_scratch.PathOf("state.db")))
        {
            // Ten such batches fill the log, so twelve pass a second checkpoint.
            journal.Begin(mission);
            for (var batch = 0; batch < batches; batch++)
            {
                journal.Add(new JournalEntry(EntryKind.Request, "r", new byte[410_000]));
                journal.Commit();
            }

            File.Copy(_scratch.PathOf("state.db"), copy);
            var log = File.ReadAllBytes(_scratch.PathOf("state.db-wal"));
            if (bytesLost < log.Length)
            {
                File.WriteAllBytes(copy + "-wal", log[..^bytesLost]);
            }
        }

        using (var killed = new MissionJournal(copy))
        {
            Assert.AreEqual((mission, loss), (killed.Mission, killed.Loss));
        }

        using var stopped = new MissionJournal(_scratch.PathOf("state.db"));
        Assert.AreEqual(JournalLoss.None, stopped.Loss);
    }

    [TestMethod]
    public async Task A_journal_whose_whole_mission_was_in_a_lost_log_is_refused()
    {
        var path = _scratch.PathOf("state.db");
        using (var database = new SqliteConnection($"Data Source={path};Pooling=False"))
        {
            database.Open();
            using var command = new SqliteCommand("PRAGMA journal_mode = WAL", database);
            command.ExecuteNonQuery();
        }

        await AssertRefusedAndUnchangedAsync(path, "state.db-wal, which is missing");
    }

    [TestMethod]
    public async Task A_journal_has_one_planner()
    {
        var path = Sample();
        using var held = new MissionJournal(path);
        (await Serve(path)).AssertRefused(path, "in use by another planner");
    }

    /// <summary>Root may write any file, so this takes the codes that SQLite gives for a journal on a read-only disk.</summary>
    [TestMethod]
    public void A_journal_that_may_only_be_read_is_not_blamed_on_a_full_disk()
    {
        var readOnly = new SqliteException("disk I/O error", SQLitePCL.raw.SQLITE_IOERR, SQLitePCL.raw.SQLITE_IOERR_LOCK);
        Assert.Contains("must be writable", JournalProblem.Of("state.db", readOnly).Message);
    }

    private static Task<ToolRun> Serve(string path, params string[] more) => ToolRun.Of(
        ["serve", "--state", path, "--listen", "mqtt://127.0.0.1:0", "--http", "http://127.0.0.1:0", "--log", "none", .. more])
            .WaitAsync(Eventually.Limit);

    private static async Task AssertRefusedAndUnchangedAsync(string path, string words, params string[] more)
    {
        var before = await File.ReadAllBytesAsync(path);
        (await Serve(path, more)).AssertRefused(path, words);
        CollectionAssert.AreEqual(before, await File.ReadAllBytesAsync(path));
    }

    private string Sample() => SampleFiles.UnpackJournal("serve", "half-way", _scratch);
}
