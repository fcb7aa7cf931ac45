using Bfdn.Emulator.Incidents;
using Bfdn.Tests.Incidents;

namespace Bfdn.Benchmarks;

/// <summary>Injects each cause into a robot's body, and counts what the sentence of its first incident names.</summary>
internal static class DiagnosisBenchmark
{
    /// <summary>Returns 1 if a cause is named in less than 90% of its incidents, or a wrong one in 2% or more.</summary>
    public static int Report(TextWriter to, int seeds, int firstSeed)
    {
        bool meetsTarget = true;
        List<string> misses = [];
        to.WriteLine("| Injected | Incidents | Right cause | None named | Wrong cause |\n|---|--:|--:|--:|--:|");
        foreach (var (cause, noise) in Enum.GetValues<Cause>().Select(cause => (cause, 1)).Append((Cause.None, 3)))
        {
            var found = Enumerable.Range(firstSeed, seeds).Select(seed => (Seed: seed, Incident: MishapTrial.Run(cause, seed, noise)))
                .Where(trial => trial.Incident is not null).ToList();
            var missed = found.FindAll(trial => trial.Incident!.Cause != cause);
            int wrong = missed.Count(trial => trial.Incident!.Cause != Cause.None);
            to.WriteLine($"| {cause}, noise {noise} | {found.Count} | {found.Count - missed.Count} | {missed.Count - wrong} | {wrong} |");
            misses.AddRange(missed.Select(trial => $"{cause}, seed {trial.Seed}: {trial.Incident!.Event}. {trial.Incident.Finding}"));
            meetsTarget &= missed.Count <= 0.1 * found.Count && wrong < 0.02 * found.Count;
        }

        misses.ForEach(to.WriteLine);
        return meetsTarget ? 0 : 1;
    }
}
