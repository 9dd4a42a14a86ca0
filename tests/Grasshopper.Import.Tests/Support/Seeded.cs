namespace Grasshopper.Import.Tests.Support;

internal static class Seeded
{
    /// <summary>GRASSHOPPER_SEED gives other cases than the usual ones.</summary>
    public static Random Random()
    {
        int seed = int.TryParse(Environment.GetEnvironmentVariable("GRASSHOPPER_SEED"), out int given) ? given : 1;
        TestContext.Out.WriteLine($"GRASSHOPPER_SEED={seed}");
        return new Random(seed);
    }
}
