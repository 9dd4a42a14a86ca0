namespace Grasshopper.Tests.Support;

public sealed record Sale(
    [Dimension] string City,
    [Dimension] DateOnly Day,
    [Dimension] int Product,
    [Dimension] byte? Rating,
    [Dimension] bool Online,
    decimal Price,
    int Quantity,
    double Weight,
    long? Points,
    string Note,
    int Id) : INumbered
{
    public static readonly DateOnly Start = new(2024, 1, 1);

    private static readonly string[] Cities = [null, "Bergen", "Lima", "Oslo", "San Diego", "San Jose", "Turin", "oslo"];

    public decimal Total => Price * Quantity;

    /// <summary>Weights are quarters, so that their sums are exact in any order.</summary>
    public static IEnumerable<Sale> Generate(int count)
    {
        var random = new Random(1);
        return Enumerable.Range(0, count).Select(id => new Sale(
            Cities[random.Next(Cities.Length)],
            Start.AddDays(random.Next(120)),
            random.Next(40),
            random.Next(6) is > 0 and int rating ? (byte)rating : null,
            random.Next(2) == 0,
            random.Next(-100, 10_000) * 0.01m,
            random.Next(10),
            random.Next(400) / 4.0,
            random.Next(4) == 0 ? null : random.Next(1000),
            random.Next(3) == 0 ? null : "note " + random.Next(5),
            id));
    }
}
