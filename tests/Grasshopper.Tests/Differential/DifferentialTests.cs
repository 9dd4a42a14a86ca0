namespace Grasshopper.Tests.Differential;

/// <summary>
/// Random schemas, rows and queries against LINQ to Objects. GRASSHOPPER_CASES sets the number of cases, GRASSHOPPER_SEED
/// the first seed, and GRASSHOPPER_BINDINGS the cases for each tree. Compiling a tree costs far more than running it.
/// </summary>
public sealed class DifferentialTests
{
    [Test]
    public void Random_queries_agree_with_linq_to_objects()
    {
        int first = Setting("GRASSHOPPER_SEED", 0), bindings = Setting("GRASSHOPPER_BINDINGS", 8);
        int seeds = (int)Math.Ceiling((double)Setting("GRASSHOPPER_CASES", 3000) / (Trial.Trees * bindings));
        var tally = new Tally();
        List<string> failures = [];
        for (int seed = first; seed < first + seeds && failures.Count < 10; seed++)
        {
            try
            {
                Trial.Run(seed, bindings, tally);
            }
            catch (Exception error)
            {
                failures.Add($"GRASSHOPPER_SEED={seed} GRASSHOPPER_BINDINGS={bindings} GRASSHOPPER_CASES=1\n{(error is AssertionException ? error.Message : error)}");
            }
        }

        TestContext.Out.WriteLine($"Seeds {first} to {first + seeds - 1}: {tally}.");
        Assert.That(failures.Count, Is.Zero, string.Join("\n\n", failures));
        Assert.That(seeds < 10 || tally.Threw + tally.Empty < tally.Cases / 2, $"Too many cases were trivial: {tally}.");
    }

    private static int Setting(string name, int otherwise) => Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text) : otherwise;
}
