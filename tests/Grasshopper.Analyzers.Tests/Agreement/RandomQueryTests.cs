namespace Grasshopper.Analyzers.Tests.Agreement;

/// <summary>The analyzer and the engine agree on predicates that nobody thought of.</summary>
public class RandomQueryTests
{
    private static readonly string[] RowTerms =
    [
        "r.Paid", "r.City == city", "r.Product > 3", "r.Day.Month == 2", "cities.Contains(r.City)", "r.Store == null",
        "r.Gift", "r.Amount > 5", "r.Product == r.Store", "r.Twice == 4", "IsBig(r)", "r.Product > random.Next()",
    ];

    private static readonly string[] OtherTerms = ["flag", "city == null", "year > 3", "random.Next() > 3"];

    [Test]
    public async Task The_analyzer_and_the_engine_agree()
    {
        int seed = int.TryParse(Environment.GetEnvironmentVariable("GRASSHOPPER_SEED"), out int chosen) ? chosen : 1;
        int count = Environment.GetEnvironmentVariable("GRASSHOPPER_SOAK") is null ? 300 : 5000;
        TestContext.Out.WriteLine($"Seed {seed}");
        Random random = new(seed);

        // The last Where gives every query a filter, so that the analyzer must take a side: GH0002 says that it hops.
        string[] queries = [.. Enumerable.Range(0, count).Select(_ => random.Next(4) switch
        {
            0 => $"cube.Where(r => r.Gift) ~ All(r => {Predicate(random, 3)})",
            1 => $"from r in cube where r.Gift let known = {Predicate(random, 2)} where !known {Pick(random, ["&&", "||"])} {Predicate(random, 1)} select r",
            _ => $"cube.Where(r => {Predicate(random, 3)}).Where(r => r.Gift)",
        })];
        BothSides[] sides = await BothSides.OfAsync(queries);

        Assert.That(queries.Where((_, i) => !sides[i].Rules.Contains(sides[i].CanHop() ? "GH0002" : "GH0001")), Is.Empty, $"Seed {seed}");
        Assert.That(sides.Count(side => side.Rules.Contains("GH0001")), Is.InRange(count / 5, count * 4 / 5), "Both answers should be common.");
    }

    private static string Pick(Random random, string[] choices) => choices[random.Next(choices.Length)];

    private static string Predicate(Random random, int depth) => random.Next(depth == 0 ? 4 : 12) switch
    {
        0 => Pick(random, OtherTerms),
        < 4 => Pick(random, RowTerms),
        4 or 5 => $"!({Predicate(random, depth - 1)})",
        6 => $"({Predicate(random, 0)} ? {Predicate(random, depth - 1)} : {Predicate(random, depth - 1)})",
        _ => $"(({Predicate(random, depth - 1)}) {Pick(random, ["&&", "&&", "&", "||", "||", "|", "=="])} ({Predicate(random, depth - 1)}))",
    };
}
