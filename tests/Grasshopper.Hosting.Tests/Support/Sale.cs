namespace Grasshopper.Hosting.Tests.Support;

internal sealed record Sale([Dimension] string City, [Dimension] int Day, [Dimension] int Product, long Amount)
{
    public static IEnumerable<Sale> Make(int count) =>
        Enumerable.Range(0, count).Select(i => new Sale($"City {i % 41}", i % 97, i % 53, i * 7919L % 100_003));
}
