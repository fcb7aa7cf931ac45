using Bfdn.Hosting.Programs;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;
using Bfdn.Tests.Watching;

namespace Bfdn.Tests.Custom;

/// <summary>--strategy-command, with real Python programs.</summary>
[TestClass]
public sealed class StrategyCommandTests : IDisposable
{
    private const string Python = "/usr/bin/python3";
    private const string ReadRequest = "import sys\ninput()\ninput()\n";

    private readonly Scratch _scratch = new();

    private static string Sample
    {
        get
        {
            RequirePython();
            return $"{Python} '{Repository.PathOf("samples/python/strategy.py")}'";
        }
    }

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("--traffic free")]
    [DataRow("--traffic single-lane")]
    [DataRow("--depot cell")]
    [DataRow("--misread 0.02 --drop 0.1 --kill 2@30")]
    [DataRow("--misread 0.02 --stall 0.2 --traffic single-lane")]
    public async Task The_sample_completes(string flags)
    {
        var recording = _scratch.PathOf("mission.jsonl");
        var run = await Run(Sample, [.. flags.Split(' '), "--record", recording]);

        Assert.AreEqual(0, run.Exit, run.Error);
        Assert.AreEqual("custom", run.Json.GetProperty("strategy").GetString());
        Assert.AreEqual(0, (await ToolRun.Of("replay", recording, "--svg", _scratch.PathOf("mission.svg"))).Exit);
    }

    [TestMethod]
    [DataRow("print('debug: here', flush=True)", "request 1 with 'debug: here', but it is not JSON")]
    [DataRow("print([1, 2])", "with '[1, 2]', but it has no list \"moves\"")]
    [DataRow("print('\\x1b[2J')", "with '?[2J'")]
    [DataRow("print('{\"id\": 2, \"moves\": []}')", "its \"id\" is not 1")]
    [DataRow("print('{\"id\": 1, \"moves\": [{\"robot\": 1, \"side\": \"N\"}]}')", "needs a whole number \"side\"")]
    [DataRow("print('{\"id\": 1, \"moves\": [{\"robot\": 1, \"side\": 2}]}')", "robot 1 by side 2 is illegal")]
    [DataRow("print('{\"id\": 1, \"moves\": []}')", "moves no robot")]
    [DataRow("sys.stdout.write('x' * 5_000_000)", "xxx...'")]
    [DataRow("sys.exit(3)", "exited with status 3 before it answered request 1")]
    public async Task A_wrong_answer_ends_the_run_and_is_shown(string code, string problem)
    {
        var run = await Run(Script(ReadRequest + code));

        Assert.AreEqual(1, run.Exit);
        Assert.Contains(problem, run.Error);
        Assert.Contains(problem, run.Json.GetProperty("problem").GetString()!);
    }

    [TestMethod]
    public async Task A_floor_mission_reports_a_failed_program_as_its_problem()
    {
        var run = await Run(Script(ReadRequest + "sys.exit(3)"), "--floor");

        Assert.AreEqual(1, run.Exit);
        Assert.Contains("exited with status 3", run.Json.GetProperty("problem").GetString()!);
    }

    [TestMethod]
    [DataRow("time.sleep(600)", "4", "did not answer request 1 within 4 s")]
    [DataRow("os._exit(4)", "100", "exited with status 4")]
    public async Task Neither_a_hang_nor_a_crash_leaves_a_process(string code, string timeout, string problem)
    {
        Repository.Require(OperatingSystem.IsLinux(), "only Linux lets the children of a crashed program be found");
        var ids = _scratch.PathOf("ids");
        var run = await Run(
            Script($"import os, subprocess, time\nchild = subprocess.Popen(['sleep', '600'])\n"
                + $"with open('{ids}', 'w') as ids: ids.write('%d %d' % (os.getpid(), child.pid))\n{code}"),
            "--strategy-timeout", timeout);

        Assert.Contains(problem, run.Error);
        foreach (var id in (await File.ReadAllTextAsync(ids)).Split(' '))
        {
            Assert.IsTrue(SpinWait.SpinUntil(() => HasEnded(id), RunningTool.Patience), $"process {id} is left");
        }
    }

    [TestMethod]
    [DataRow("run|--strategy-command|no-such-program-here", "not on the PATH")]
    [DataRow("run|--strategy-command| ", "names no program")]
    [DataRow("run|--strategy-command|sh 'x", "never closed")]
    [DataRow("run|--strategy-command|sh|--strategy|cte", "Leave one out")]
    [DataRow("run|--strategy-command|sh|--strategy-command|sh", "more than once")]
    [DataRow("run|--strategy-command|sh|--junctions|tags", "--strategy-command steers robots by radio")]
    [DataRow("compare|--strategy-command|sh|--known-distance", "--strategy-command uses loops")]
    [DataRow("compare|--strategy|custom", "--strategy-command")]
    [DataRow("serve|--strategy-timeout|5", "needs --strategy-command")]
    public async Task Bad_flags_are_refused(string args, string problem)
    {
        Repository.Require(!OperatingSystem.IsWindows(), "the commands name sh");
        (await ToolRun.Of(args.Split('|'))).AssertRefused(problem);
    }

    [TestMethod]
    public void Quotes_group_words_and_nothing_is_expanded() => CollectionAssert.AreEqual(
        new[] { "a", "b c", "d'e", "", "$HOME", "*;", "fg h" }, StrategyCommand.Split(" a 'b c'  \"d'e\" '' $HOME *; f'g h'"));

    [TestMethod]
    public async Task Compare_charts_programs_beside_ours_and_goes_on_past_one_that_fails()
    {
        var csv = _scratch.PathOf("rounds.csv");
        var chart = _scratch.PathOf("rounds.svg");
        var run = await ToolRun.Of(
            "compare", "--strategy", "cte", "--robots", "2", "--strategy-command", Sample, "--strategy-command", Script("") + " a,b",
            "--csv", csv, "--chart", chart);

        Assert.AreEqual(1, run.Exit);
        Assert.Contains("exited with status 0", run.Error);
        Assert.Contains("custom 1: python3 strategy.py", await File.ReadAllTextAsync(chart));
        var lines = await File.ReadAllLinesAsync(csv);
        Assert.Contains(",custom 1: python3 strategy.py,2,true,", lines[2]);
        Assert.Contains(",\"custom 2: python3 script.py a,b\",2,false,", lines[3]);
    }

    [TestMethod]
    public async Task A_served_mission_outlives_its_program_and_its_journal_starts_none()
    {
        var maze = _scratch.Write("maze.txt", (await ToolRun.Of("generate", "maze", "--width", "6", "--loops", "4")).Out);
        var state = _scratch.PathOf("state.db");
        var broker = $"mqtt://127.0.0.1:{Mosquitto.FreePort()}";
        var map = _scratch.PathOf("map.txt");
        string[] serve =
        [
            "serve", "--listen", broker, "--state", state, "--traffic", "single-lane", "--until-complete", "--grace", "600",
            "--http", "http://127.0.0.1:0", "--map", map, "--log", "none",
        ];
        var doomed = Script(
            "import itertools, runpy, sys\nsys.stdin = itertools.islice(sys.stdin, 15)\n"
            + $"runpy.run_path('{Repository.PathOf("samples/python/strategy.py")}', run_name='__main__')");
        using var fleet = Child.Bfdn(["fleet", maze, "--broker", broker, "--robots", "3", "--step-ms", "5"]);

        var first = await ToolRun.Of([.. serve, "--strategy-command", doomed]).WaitAsync(RunningTool.Patience);
        Assert.AreEqual(1, first.Exit, first.Error);
        Assert.Contains("before it answered request 15. The robots get no more moves", first.Error);

        (await ToolRun.Of(serve)).AssertRefused("a journal never starts one");

        var resumed = await ToolRun.Of([.. serve, "--strategy-command", Sample]).WaitAsync(RunningTool.Patience);
        Assert.AreEqual(0, resumed.Exit, resumed.Error);
        await fleet.ExitsAsync(0);
        Assert.AreEqual(await File.ReadAllTextAsync(maze), await File.ReadAllTextAsync(map));
        Assert.DoesNotContain("python", await File.ReadAllTextAsync(state));
    }

    private static void RequirePython() => Repository.Require(File.Exists(Python), $"{Python} is missing");

    private static Task<ToolRun> Run(string command, params string[] flags) =>
        ToolRun.Of(["run", "--transport", "direct", "--json", "--strategy-command", command, .. flags]);

    /// <summary>An orphan that nobody reaps stays listed, in state Z.</summary>
    private static bool HasEnded(string id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return true;
        }
    }

    private string Script(string code)
    {
        RequirePython();
        return $"{Python} '{_scratch.Write("script.py", code)}'";
    }
}
