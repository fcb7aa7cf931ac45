using System.Net;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Mqtt;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Worlds.Generators;

namespace Bfdn.Benchmarks.Load;

/// <summary>
/// 1,000 robots on one planner with the journal on. Targets: 85% of a bare echo's rate, and memory that does not grow with time.
/// </summary>
internal static class LoadBenchmark
{
    private const int Pairs = 3;
    private const double Target = 0.85;

    /// <summary>Less than the smallest object, so nothing can be kept for each request.</summary>
    private const double MostBytesARequest = 8;

    /// <summary>Returns the exit status.</summary>
    public static async Task<int> ReportAsync(TextWriter to, int robots = 1000)
    {
        // In the working folder, for the temporary one may be in memory, where a commit costs nothing.
        DirectoryInfo folder = Directory.CreateDirectory(Path.Combine("artifacts", $"load-{Environment.ProcessId}"));
        try
        {
            using LocalMosquitto? mosquitto = await LocalMosquitto.StartAsync(folder.FullName);
            await using EmbeddedBroker embedded =
                await EmbeddedBroker.StartAsync(new ListenerSettings(new IPEndPoint(IPAddress.Loopback, 0)));
            var setup = new MissionSetup(Trees.RandomRecursive(1_000_000, seed: 1), robots);
            string journal = Path.Combine(folder.FullName, "load.db");

            to.WriteLine($"{robots:N0} robots; each row is the pair of runs with the median ratio, of {Pairs}.\n");
            to.WriteLine("| Broker | Echo, requests/s | p50, p99 (ms) | CPU a request (µs) "
                + "| Planner, requests/s | p50, p99 (ms) | CPU a request (µs) | Planner ÷ echo | Range |\n"
                + "|---|---|---|---|---|---|---|---|---|");
            bool met = await CompareAsync(to, "embedded", embedded.ListenAddress!, setup, journal);
            met &= mosquitto is null || await CompareAsync(to, "Mosquitto", mosquitto.Address, setup, journal);
            to.WriteLine(mosquitto is null ? "\nMosquitto is not installed.\n" : "");

            (MissionPlanner planner, long bytes, TimeSpan time) = LoadedMission.Replay(journal);
            to.WriteLine($"The last journal holds {planner.MovesGranted:N0} moves "
                + $"at {new FileInfo(journal).Length / planner.MovesGranted} bytes each, "
                + $"and replays in {time.TotalSeconds:0.00} s "
                + $"({planner.MovesGranted / time.TotalSeconds:N0} moves/s) into a planner of {bytes / 1e6:0.0} MB "
                + $"with {planner.Map.Count:N0} nodes.");
            met &= await WeighAsync(to, mosquitto?.Address ?? embedded.ListenAddress!, robots, Path.Combine(folder.FullName, "path.db"));
            return met ? 0 : 1;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<bool> CompareAsync(TextWriter to, string name, BrokerAddress broker, MissionSetup setup, string journal)
    {
        List<(Measurement Echo, Measurement Planner, double Ratio)> pairs = [];
        for (int pair = 0; pair < Pairs; pair++)
        {
            Measurement bare = await Echo.MeasureAsync(broker, setup.Robots);
            File.Delete(journal);
            Measurement real = await LoadedMission.RunAsync(broker, setup, journal, (_, fleet) =>
            {
                // Only a request that is granted a move counts; repeats and heartbeats are load, but not work.
                var watches = new Stopwatches(setup.Robots);
                fleet.Moved += watches.Asked;
                fleet.Granted += watches.Answered;
                return watches.MeasureAsync();
            });
            pairs.Add((bare, real, real.Rate / bare.Rate));
        }

        pairs.Sort((a, b) => a.Ratio.CompareTo(b.Ratio));
        (Measurement echo, Measurement planner, double ratio) = pairs[Pairs / 2];
        to.WriteLine($"| {name} | {echo} | {planner} | {ratio:0%} | {pairs[0].Ratio:0%} to {pairs[^1].Ratio:0%} |");
        return ratio >= Target;
    }

    /// <summary>Under CTE the whole fleet walks a path to its end and back, and on the way back the map no longer grows.</summary>
    private static Task<bool> WeighAsync(TextWriter to, BrokerAddress broker, int robots, string journal)
    {
        const int MovesOut = 150_000;
        var setup = new MissionSetup(Trees.Path(MovesOut / robots), robots) { Planner = new MissionOptions { Strategy = "cte" } };
        return LoadedMission.RunAsync(broker, setup, journal, async (host, _) =>
        {
            async Task<(long Moves, long Bytes)> HeapAsync(Func<MissionPlanner, bool> when)
            {
                while (!await host.InvokeAsync(when))
                {
                    await Task.Delay(50);
                }

                // With the planner's thread held, traffic dies down, and messages in flight do not blur the figure.
                return await host.InvokeAsync(planner =>
                {
                    Thread.Sleep(200);
                    return (planner.MovesGranted, GC.GetTotalMemory(forceFullCollection: true));
                });
            }

            (long Moves, long Bytes) first = await HeapAsync(planner => planner.Explored);
            (long Moves, long Bytes) last = await HeapAsync(planner => planner.MovesGranted > 1.7 * first.Moves);
            double growth = (double)(last.Bytes - first.Bytes) / (last.Moves - first.Moves);
            to.WriteLine(
                $"On a map that no longer grows, {last.Moves - first.Moves:N0} more moves take the heap of planner and fleet together "
                + $"from {first.Bytes / 1e6:0.0} MB to {last.Bytes / 1e6:0.0} MB ({growth:0.0} bytes a move).");
            return growth < MostBytesARequest;
        });
    }
}
