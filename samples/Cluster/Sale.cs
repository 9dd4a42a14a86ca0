using Grasshopper.Linq;

namespace ClusterSample;

internal sealed record Sale([Dimension] string City, [Dimension] DateOnly Day, [Dimension] int Product, decimal Amount)
{
    public static readonly DateOnly FirstDay = new(2025, 1, 1);

    private static readonly string[] Cities = ["Accra", "Bergen", "Cusco", "Hanoi", "Lima", "Nantes", "Osaka", "Oslo", "Perth", "Porto", "Quito", "Turin"];

    public static IEnumerable<Sale> Generate(int count, int seed)
    {
        Random random = new(seed);
        for (int i = 0; i < count; i++)
        {
            yield return new(Cities[random.Next(Cities.Length)], FirstDay.AddDays(random.Next(730)), random.Next(5_000), random.Next(100, 50_000) * 0.01m);
        }
    }
}
