namespace Grasshopper.Storage.Tests.Support;

internal static class Seeds
{
    /// <summary>Returns the seed of a random test, and prints it. GRASSHOPPER_SEED picks another.</summary>
    public static int Next()
    {
        int seed = Setting("GRASSHOPPER_SEED", 1);
        TestContext.Out.WriteLine($"GRASSHOPPER_SEED={seed}");
        return seed;
    }

    public static int Setting(string variable, int otherwise) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value ? int.Parse(value) : otherwise;
}
