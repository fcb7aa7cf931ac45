using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Fleets;
using Bfdn.Hosting.Journal;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Planner.Missions;

namespace Bfdn.Benchmarks.Load;

/// <summary>The planner's own host with its journal on, and emulated robots whose moves take no time.</summary>
internal static class LoadedMission
{
    /// <summary>Runs the mission for as long as <paramref name="observe"/> does.</summary>
    public static async Task<T> RunAsync<T>(
        BrokerAddress broker, MissionSetup setup, string journalPath, Func<PlannerHost, RealTimeFleet, Task<T>> observe)
    {
        string name = $"load-{Guid.NewGuid().ToString()[..8]}";
        using var journal = new MissionJournal(journalPath);
        journal.Begin(new StoredMission(name, setup.Planner));
        using var stop = new CancellationTokenSource();
        await using var host = new PlannerHost(new HostSettings(broker, name), setup.Planner, journal);
        await using var fleet = new RealTimeFleet(setup, new FleetSettings(broker, name));
        Task<T> observed = observe(host, fleet);

        // Paused until all have joined, so that the first do not finish before the last are there.
        host.Planner.Pause();
        host.AfterBatch += () =>
        {
            if (host.Planner.Paused && host.Planner.Sessions.Count == setup.Robots)
            {
                host.Planner.Resume();
            }
        };
        Task[] running = [host.RunAsync(stop.Token), fleet.RunAsync(stop.Token)];
        bool outlasted = await Task.WhenAny([observed, .. running]) == observed;
        await stop.CancelAsync();
        await Task.WhenAll(running);
        return outlasted ? await observed : throw new InvalidOperationException("The mission ended before its measurement.");
    }

    /// <summary>Rebuilds a planner as a restart does, and weighs it apart from the robots and the broker.</summary>
    public static (MissionPlanner Planner, long Bytes, TimeSpan Time) Replay(string journalPath)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var clock = System.Diagnostics.Stopwatch.StartNew();
        using var journal = new MissionJournal(journalPath);
        var planner = new MissionPlanner(journal.Mission!.Options, new Nowhere());
        journal.ReplayInto(planner);
        TimeSpan time = clock.Elapsed;
        return (planner, GC.GetTotalMemory(forceFullCollection: true) - before, time);
    }

    private sealed class Nowhere : Planner.Sessions.IDownlink
    {
        public void Send(string robot, byte[] payload, int length)
        {
        }
    }
}
