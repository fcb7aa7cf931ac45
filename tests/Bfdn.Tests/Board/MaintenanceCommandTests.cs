using Bfdn.Emulator.Physical;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;
using Bfdn.Tests.Watching;

namespace Bfdn.Tests.Board;

/// <summary>The operator's commands, through a served planner and a broker, to a whole board.</summary>
[TestClass]
public sealed class MaintenanceCommandTests
{
    private const string Name = NetworkedRobot.Name;

    [TestMethod]
    public async Task A_robot_is_tested_calibrated_and_configured_without_a_cable()
    {
        var port = Mosquitto.FreePort();
        await using var serve = new RunningTool(["serve", "--listen", $"mqtt://127.0.0.1:{port}", "--log", "none", "--silence", "120"]);
        await serve.ListeningAsync();
        await using var board = new NetworkedRobot(port, new RobotBuild { LeftTicksPerMm = -30, RightTicksPerMm = 30 });
        await serve.UntilAsync(snapshot => snapshot.Robots is [{ HasHealth: true }]);
        Task<ToolRun> Run(params string[] args) => ToolRun.Of([.. args, "--http", serve.Url]);
        async Task Says(int exit, string words, params string[] args)
        {
            var run = await Run(args);
            Assert.Contains(words, run.Out + run.Error);
            Assert.AreEqual(exit, run.Exit);
        }

        await Says(1, "esp-1: self-test: the wiring is right, but", "self-test", Name);
        await Says(0, "esp-1: calibration: saved, left_ticks_per_mm = -", "calibrate", Name);
        await Says(1, "line 2: track_mm must be a number from 20 to 500", "configure", Name, "cruise_mm_per_s=90", "track_mm=5");
        await Says(0, "settings: saved", "configure", Name, "cruise_mm_per_s=120", "mission=lab");
        Assert.AreEqual((120f, "lab"), (board.Robot.Settings.Current.Calibration.CruiseMmPerS, board.Robot.Settings.Current.Mission));
        (await Run("configure", Name, "mission=läb")).AssertRefused("ASCII");
        (await Run("calibrate", "nobody")).AssertRefused("no robot of that name");

        await Says(0, "it failed its self-test", "status");
        var health = (await Run("status", "--json")).Json.GetProperty("fleet")[0].GetProperty("health");
        Assert.AreEqual(7.8, health.GetProperty("batteryVolts").GetDouble(), 0.02);
        var metrics = await serve.GetAsync("metrics");
        Assert.Contains("bfdn_robot_heap_free_bytes{robot=\"1\"} 3900000", metrics);
        Assert.Contains("bfdn_robot_last_fault{robot=\"1\"} 10", metrics);
        Assert.MatchesRegex(@"bfdn_robot_step_mean_seconds\{robot=""1""\} 0\.0[345]", metrics);
    }
}
