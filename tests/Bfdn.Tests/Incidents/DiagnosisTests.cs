using Bfdn.Emulator.Incidents;
using Bfdn.Worlds;

namespace Bfdn.Tests.Incidents;

/// <summary>A sample of the benchmark "diagnosis".</summary>
[TestClass]
public sealed class DiagnosisTests
{
    [TestMethod]
    [DataRow(Cause.None, 1)]
    [DataRow(Cause.None, 3)]
    [DataRow(Cause.Battery, 1)]
    [DataRow(Cause.Sensor, 1)]
    [DataRow(Cause.LateStep, 1)]
    [DataRow(Cause.Stall, 1)]
    [DataRow(Cause.Slip, 1)]
    [DataRow(Cause.Wall, 1)]
    public void An_injected_cause_is_named_and_no_other(Cause cause, int noise)
    {
        var named = Enumerable.Range(0, 100).Select(seed => MishapTrial.Run(cause, seed, noise)).OfType<Incident>().Take(8)
            .Select(incident => incident.Cause).ToList();
        Assert.IsEmpty(named.Except([cause, Cause.None]));
        Assert.IsGreaterThanOrEqualTo(6, named.Count(found => found == cause));
    }

    [TestMethod]
    public void Any_bytes_make_an_incident_that_can_be_written()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var rows = new byte[32 * random.Next(1, 60)];
            random.NextBytes(rows);
            for (var at = 0; at < rows.Length; at++)
            {
                // Small values and a sound version get further into the diagnosis.
                rows[at] = at < 2 ? (byte)(1 - at) : at % 2 == 1 && random.Next(4) > 0 ? (byte)0 : rows[at];
            }

            var incident = Incident.Of(1, new TakenBox("r", 0, rows, []), new Cell(0, 0));
            Assert.IsTrue(incident.Numbers.Values.SelectMany(column => column).All(value => double.IsFinite(value ?? 0)), $"seed {seed}");
        }
    }
}
