using Grasshopper.Import;

namespace Dashboard.Data;

/// <summary>Reads flights-3m.parquet: US flights of the first half of 2001, from the Bureau of Transportation Statistics.</summary>
internal static class FlightsFile
{
    public static void Import(Cube<Flight> cube, string path, CancellationToken cancellation)
    {
        long id = 0;
        cube.ImportParquet(
            path,
            (Row r) => new Flight(++id, DateOnly.FromDateTime(r.Date), r.Origin, r.Destination, r.Distance, r.Date.Hour, r.Delay),
            cancellationToken: cancellation);
    }

    private sealed record Row(DateTime Date, string Origin, string Destination, long Distance, long Delay);
}
