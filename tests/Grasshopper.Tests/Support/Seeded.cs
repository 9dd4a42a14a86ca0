using CsCheck;

namespace Grasshopper.Tests.Support;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own <c>Sample</c> fixes only its first case, so it is
    /// called just to shrink a failure and to print the seed.
    /// </summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> property)
    {
        for (uint i = 0; i < count; i++)
        {
            var random = new PCG(i, 0x9E3779B97F4A7C15 * (i + 1));
            string seed = random.ToString();
            try
            {
                property(cases.Generate(random, null, out _));
            }
            catch (Exception)
            {
                cases.Sample(property, seed: seed, iter: 200, threads: 1);
                throw;
            }
        }
    }
}
