using Bfdn.Cli.Commands;
using Bfdn.Hosting.Service;

namespace Bfdn.Tests.Flashing;

[TestClass]
public sealed class FirstCallTests
{
    [TestMethod]
    [DataRow("esp-1", "default", true, null, "esp-1", 0.0, "esp-1 has called")]
    [DataRow(null, "default", true, null, "esp-2", 0.0, "esp-2 has called")]
    [DataRow("esp-1", "default", true, "esp-1", "esp-1", 0.0, "esp-1 has called")]
    [DataRow("esp-1", "default", true, "esp-1", "esp-1", 9000.0, "has not heard from esp-1")]
    [DataRow("esp-1", "default", true, null, "esp-2", 0.0, "no way to h:1883")]
    [DataRow(null, "default", true, "esp-2", "esp-2", 0.0, "has not heard from the robot")]
    [DataRow("esp-1", "default", false, null, null, 0.0, "no connection to its broker")]
    [DataRow("esp-1", "other", true, null, null, 0.0, "serves the mission 'other'")]
    public async Task Only_a_call_since_the_flashing_from_that_robot_counts(
        string? name, string mission, bool connected, string? before, string? after, double silentSeconds, string message)
    {
        var robots = new Queue<string?>([before, after]);
        Task<MissionStatus> Ask() => Task.FromResult(Blank() with
        {
            Mission = mission,
            BrokerConnected = connected,
            Fleet = robots.Dequeue() is { } robot ? [new RobotStatus(robot, "stranded", null, silentSeconds, null, null, false)] : [],
        });

        Assert.Contains(message, await AwaitAsync(Ask, name));
    }

    [TestMethod]
    public async Task With_no_planner_it_says_how_to_start_one() =>
        Assert.EndsWith("To start a planner for it: bfdn serve", await AwaitAsync(() => throw new InputException("none."), "esp-1"));

    private static MissionStatus Blank() => Activator.CreateInstance<MissionStatus>();

    private static Task<string> AwaitAsync(Func<Task<MissionStatus>> ask, string? name)
    {
        using var folder = new FlashFolder();
        var call = new FirstCall(ask, folder.Open().Settings, TextWriter.Null) { Patience = TimeSpan.Zero };
        return call.AwaitAsync(name, "bfdn serve", CancellationToken.None);
    }
}
