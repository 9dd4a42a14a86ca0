namespace Grasshopper.Import.Tests;

/// <summary>Files from the npm package vega-datasets, in the directory that GRASSHOPPER_DATA names.</summary>
public class RealFileTests
{
    private sealed record FlightRow(DateTime Date, int Delay, int Distance, string Origin, string Destination);

    private sealed record Flight([Dimension] DateOnly Day, [Dimension] int Hour, [Dimension] string Origin, string Destination, int Distance, int Delay);

    private sealed record Strike(
        [Dimension] string OriginState, [Dimension] DateOnly FlightDate, string AirportName, string EffectAmountOfDamage,
        int CostOther, int CostRepair, decimal CostTotal, int? SpeedIasInKnots);

    private sealed record Airport([Dimension] string Iata, string Name, double Latitude, decimal Longitude);

    [Test]
    public void Bird_strikes_have_the_counts_and_sums_that_DuckDB_reads()
    {
        string path = Find("birdstrikes.csv");
        using Cube<Strike> cube = Cube.Create<Strike>();
        long count = cube.ImportCsv(path);

        string file = Duck.Literal(path);
        AssertSame([$"{count}|{cube.Sum(r => r.CostTotal)}"], $"SELECT count(*), sum(\"Cost Total $\") FROM {file}");
        AssertSame(
            cube.AsEnumerable().GroupBy(r => $"{r.OriginState}|{r.AirportName}|{r.EffectAmountOfDamage}|{r.FlightDate:O}").Select(g =>
                $"{g.Key}|{g.Count()}|{g.Sum(r => r.CostOther)}|{g.Sum(r => r.CostRepair)}|{g.Count(r => r.SpeedIasInKnots != null)}|{g.Sum(r => r.SpeedIasInKnots)}"),
            $"""
            SELECT "Origin State", "Airport Name", "Effect Amount of damage", "Flight Date"::VARCHAR, count(*), sum("Cost Other"), sum("Cost Repair"),
              count("Speed IAS in knots"), coalesce(sum("Speed IAS in knots"), 0) FROM {file} GROUP BY ALL
            """);
    }

    [Test]
    public void Airports_have_the_values_that_DuckDB_reads()
    {
        string path = Find("airports.csv");
        using Cube<Airport> cube = Cube.Create<Airport>();
        cube.ImportCsv(path);
        AssertSame(cube.AsEnumerable().Select(r => $"{r.Iata}|{r.Name}|{r.Latitude}|{r.Longitude:G29}"), $"SELECT iata, name, latitude, longitude FROM {Duck.Literal(path)}");
    }

    [Test]
    public void Flights_have_the_counts_and_sums_that_DuckDB_reads()
    {
        string path = Find("flights-3m.parquet");
        using Cube<Flight> cube = Cube.Create<Flight>();
        long count = cube.ImportParquet(path, (FlightRow r) => new Flight(DateOnly.FromDateTime(r.Date), r.Date.Hour, r.Origin, r.Destination, r.Distance, r.Delay));

        string file = Duck.Literal(path);
        Assert.That(new[] { $"{count}" }, Is.EqualTo(Duck.Rows($"SELECT count(*) FROM {file}")));
        AssertSame(
            cube.GroupBy(r => new { r.Origin, r.Destination }).Select(g => new { g.Key, Count = g.Count(), Delay = g.Sum(r => r.Delay), Miles = g.Sum(r => r.Distance) })
                .AsEnumerable().Select(g => $"{g.Key.Origin}|{g.Key.Destination}|{g.Count}|{g.Delay}|{g.Miles}"),
            $"SELECT origin, destination, count(*), sum(delay), sum(distance) FROM {file} GROUP BY ALL");
        AssertSame(
            cube.GroupBy(r => new { r.Day, r.Hour }).Select(g => new { g.Key, Count = g.Count(), Delay = g.Sum(r => r.Delay) })
                .AsEnumerable().Select(g => $"{g.Key.Day:O}|{g.Key.Hour}|{g.Count}|{g.Delay}"),
            $"SELECT date::DATE::VARCHAR, hour(date), count(*), sum(delay) FROM {file} GROUP BY ALL");
    }

    private static void AssertSame(IEnumerable<string> actual, string query)
    {
        List<string> expected = Duck.Rows(query);
        Assert.That(expected, Is.Not.Empty);
        Assert.That(actual.Order(StringComparer.Ordinal).ToList(), Is.EqualTo(expected.Order(StringComparer.Ordinal).ToList()));
    }

    private static string Find(string name)
    {
        string? directory = Environment.GetEnvironmentVariable("GRASSHOPPER_DATA");
        if (string.IsNullOrEmpty(directory))
        {
            Assert.Ignore($"Set GRASSHOPPER_DATA to a directory that holds {name}, from the npm package vega-datasets.");
        }

        return Path.Combine(directory!, name);
    }
}
