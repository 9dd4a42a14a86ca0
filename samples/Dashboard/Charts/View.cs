using System.Diagnostics;
using System.Linq.Expressions;
using Dashboard.Data;

namespace Dashboard.Charts;

/// <summary>All that the page shows for one choice.</summary>
internal sealed record View(Source Source, Timed<Totals> Totals, Scan Scan, Dictionary<string, Timed<object>> Charts)
{
    private const int Airports = 10;

    public static View Of(IQueryable<Flight> flights, Choice choice, Source source)
    {
        IQueryable<Flight> chosen = choice.Filter(flights);
        return new(source, Time(() => Total(chosen)), Scan.Of(chosen), new()
        {
            // A chart obeys every filter but its own, so that it still shows what else could be picked.
            ["day"] = Chart(choice with { Days = null }, rows => Bars(rows, r => r.Day).ToList()),
            ["hour"] = Chart(choice with { Hours = null }, rows => Bars(rows, r => r.Hour).ToList()),
            ["distance"] = Chart(choice with { Distances = null }, rows => Bars(rows, r => Math.Clamp(r.Distance, 0, 2_800) / 100 * 100).ToList()),
            ["delay"] = Chart(choice with { Delays = null }, rows => Bars(rows, r => ((Math.Clamp(r.Delay, -50, 180) + 50) / 10 * 10) - 50).ToList()),
            ["origin"] = Chart(choice with { Origins = [] }, rows => Busiest(Bars(rows, r => r.Origin), choice.Origins)),
            ["destination"] = Chart(choice with { Destinations = [] }, rows => Busiest(Bars(rows, r => r.Destination), choice.Destinations)),
        });

        Timed<object> Chart(Choice others, Func<IQueryable<Flight>, object> bars) => Time(() => bars(others.Filter(flights)));
    }

    private static Totals Total(IQueryable<Flight> chosen) => new(chosen.LongCount(), chosen.Average(r => (long?)r.Delay), chosen.LongCount(r => r.Delay >= 15));

    private static IQueryable<Bar<TKey>> Bars<TKey>(IQueryable<Flight> flights, Expression<Func<Flight, TKey>> key) =>
        flights.GroupBy(key).Select(group => new Bar<TKey>(group.Key, group.LongCount()));

    // A picked airport stays on show, however few flights it has left, so that it can be unpicked.
    private static List<Bar<string>> Busiest(IQueryable<Bar<string>> query, string[] picked)
    {
        List<Bar<string>> bars = [.. query];
        bars.AddRange([.. picked.Except(bars.Select(bar => bar.Key)).Select(key => new Bar<string>(key, 0))]);
        return [.. bars.OrderByDescending(bar => picked.Contains(bar.Key)).ThenByDescending(bar => bar.Count).ThenBy(bar => bar.Key, StringComparer.Ordinal)
            .Take(Math.Max(Airports, picked.Length)).OrderByDescending(bar => bar.Count)];
    }

    private static Timed<T> Time<T>(Func<T> run)
    {
        long start = Stopwatch.GetTimestamp();
        return new(run(), Stopwatch.GetElapsedTime(start).TotalMilliseconds);
    }
}

internal sealed record Timed<T>(T Value, double Milliseconds);

internal sealed record Totals(long Flights, double? MeanDelay, long Late);

internal sealed record Bar<TKey>(TKey Key, long Count);
