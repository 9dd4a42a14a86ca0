using System.Data.Common;
using System.Linq.Expressions;
using DuckDB.NET.Data;
using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using Grasshopper.Storage.Faster;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>The same rows with and without their hierarchy declared: sales, and flights joined to their airports of origin.</summary>
internal static class Hierarchy
{
    private static readonly Table s_table = new(
        "Hierarchies",
        "Counts with one point filter, whose value is that of a random row, checked against a count of the rows as they are read. " +
        "Shares of the rows are plain means, and times geometric means.",
        "Data | Filter on | Rows matched | Scanned, flat | Scanned, declared | µs, flat | µs, declared | Faster");

    public static void Run<T>(Fixture<T> fixture)
    {
        if (fixture is Fixture<Sale> sales)
        {
            Compare(sales, sales.Data.Rows(), r => new FlatSale(r.Day, r.State, r.City, r.Product, r.Customer, r.Channel, r.Amount),
                [(nameof(Sale.State), r => r.State), (nameof(Sale.City), r => r.City), (nameof(Sale.Day), r => r.Day)]);
        }
        else if (fixture is Fixture<Flight> flights && ReadAirports(Path.Combine(Path.GetDirectoryName(fixture.Settings.Flights)!, "airports.csv")) is { } airports)
        {
            IEnumerable<Departure> rows =
                from r in flights.Data.Rows()
                let place = airports.GetValueOrDefault(r.Origin, (State: "", City: ""))
                select new Departure(r.Day, place.State, place.City, r.Origin, r.Destination, r.Distance, r.Hour, r.Delay);
            Compare(flights, rows, r => new FlatDeparture(r.Day, r.State, r.City, r.Origin, r.Destination, r.Distance, r.Hour, r.Delay),
                [(nameof(Departure.State), r => r.State), (nameof(Departure.City), r => r.City), (nameof(Departure.Origin), r => r.Origin), (nameof(Departure.Day), r => r.Day)]);
        }
    }

    private static void Compare<T, TRow, TFlat>(Fixture<T> fixture, IEnumerable<TRow> rows, Func<TRow, TFlat> flatten, (string Name, Func<TRow, object> Read)[] levels)
    {
        (string flatPath, string declaredPath) = (fixture.Scratch(), fixture.Scratch());
        Fixture<TFlat>.LoadCube(flatPath, rows.Select(flatten));
        Fixture<TRow>.LoadCube(declaredPath, rows);
        using Cube<TFlat> flatCube = FasterCube.Open<TFlat>(flatPath);
        using Cube<TRow> declaredCube = FasterCube.Open<TRow>(declaredPath);
        foreach ((string name, Func<TRow, object> read) in levels)
        {
            KeyValuePair<object, int>[] counts = [.. rows.CountBy(read)];
            object[] values = [.. counts.Select(count => count.Key)];
            (Counter<TFlat> flat, Counter<TRow> declared) = (new(flatCube, name, values), new(declaredCube, name, values));
            Query[] queries = Draw(counts, fixture, QueryGenerator.TimedSeed);
            Timing[][] timings = Race.Run([new Entrant(flat), new Entrant(declared)], Draw(counts, fixture, QueryGenerator.WarmUpSeed), queries);
            foreach ((Query query, _, Answer answer) in timings.SelectMany(timing => timing))
            {
                (object value, int count) = counts[ValueOf(query)];
                fixture.Report.Check(answer.Total == count, () => $"{fixture.Data}, {name} == {value}: {answer.Total} rows, not {count}.");
            }

            (double slow, double fast) = (timings[0].GeometricMean(), timings[1].GeometricMean());
            fixture.Report.Row(
                s_table, fixture.Data, name, Share(query => counts[ValueOf(query)].Value), Share(flat.Scanned), Share(declared.Scanned), slow, fast, Times(slow / fast));

            string Share(Func<Query, long> rowsOf) => Percent(queries.Average(rowsOf) / fixture.Data.Count);
        }
    }

    // A query names its value by its place among the counts.
    private static Query[] Draw<T>(KeyValuePair<object, int>[] counts, Fixture<T> fixture, int seed)
    {
        (Random random, long total) = (new Random(seed), 0);
        long[] ends = [.. counts.Select(count => total += count.Value)];
        return [.. Enumerable.Range(0, fixture.Settings.Queries).Select(_ => random.NextInt64(total))
            .Select(row => new Query(Shape.Count, 0, [new Filter(0, FilterKind.Point, [$"{Array.FindIndex(ends, end => end > row)}"])]))];
    }

    private static int ValueOf(Query query) => int.Parse(query.Filters[0].Values[0]);

    private static Dictionary<string, (string State, string City)>? ReadAirports(string path)
    {
        if (!File.Exists(path))
        {
            Report.Progress($"The flights' hierarchy is left out: it needs '{path}', from the same package as the flights.");
            return null;
        }

        using DuckDBConnection connection = DuckDbLoader.Connect(":memory:");
        using DbCommand command = connection.CreateCommand();
        command.CommandText = $"SELECT iata, coalesce(state, ''), coalesce(city, '') FROM read_csv({Sql.Quote(path)}, all_varchar = true, header = true)";
        using DbDataReader reader = command.ExecuteReader();
        Dictionary<string, (string State, string City)> airports = [];
        while (reader.Read())
        {
            airports[reader.GetString(0)] = (reader.GetString(1), reader.GetString(2));
        }

        return airports;
    }

    private sealed class Counter<T>(Cube<T> cube, string dimension, object[] values) : IEngine
    {
        public string Name => typeof(T).Name;

        public Func<IEnumerable<Line>> Prepare(Query query)
        {
            Expression<Func<T, bool>> predicate = PredicateOf(query);
            return () => Line.Of(cube.Count(predicate));
        }

        public long Scanned(Query query) => cube.Where(PredicateOf(query)).Profile(q => q.Count()).RowsScanned;

        private Expression<Func<T, bool>> PredicateOf(Query query)
        {
            ParameterExpression row = Expression.Parameter(typeof(T), "r");
            return Expression.Lambda<Func<T, bool>>(Expression.Equal(Expression.Property(row, dimension), Expression.Constant(values[ValueOf(query)])), row);
        }
    }

    private sealed record FlatSale(
        [Dimension] DateOnly Day, [Dimension] string State, [Dimension] string City, [Dimension] int Product, [Dimension] int Customer, [Dimension] string Channel, decimal Amount);

    private sealed record Departure(
        [Dimension] DateOnly Day, [Dimension] string State, [Dimension(Within = nameof(Departure.State))] string City, [Dimension(Within = nameof(Departure.City))] string Origin,
        [Dimension] string Destination, [Dimension] int Distance, [Dimension] int Hour, int Delay);

    private sealed record FlatDeparture(
        [Dimension] DateOnly Day, [Dimension] string State, [Dimension] string City, [Dimension] string Origin,
        [Dimension] string Destination, [Dimension] int Distance, [Dimension] int Hour, int Delay);
}
