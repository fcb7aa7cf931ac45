using CsCheck;

namespace Bfdn.Tests.Support;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case, so each case gets
    /// a seed of its own, and a failing one is handed to CsCheck to shrink and report.
    /// </summary>
    public static void Check<T>(Gen<T> cases, int count, Action<T> property)
    {
        for (var i = 0; i < count; i++)
        {
            var random = new PCG(1, (ulong)(i + 1) * 0x9E3779B97F4A7C15);
            var seed = random.ToString();
            try
            {
                property(cases.Generate(random, null, out _));
            }
            catch (AssertFailedException)
            {
                cases.Sample(property, seed: seed, iter: 1000, threads: 1);
                throw;
            }
        }
    }
}
