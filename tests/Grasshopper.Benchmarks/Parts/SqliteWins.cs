using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>Finds every query of the workload on which an index beats the cube. SQLite is stopped once it has clearly lost.</summary>
internal static class SqliteWins
{
    private static readonly Table s_table = new(
        "Where SQLite's indexes win",
        "Wins on the whole workload, by the filter that admits the fewest values of its dimension. " +
        "The ratio is SQLite's time over ours, on those wins.",
        "Data | Shape | Narrowest filter | SQLite won | Rows matched, median | Ratio | Worst ratio");

    public static void Run<T>(Fixture<T> fixture)
    {
        using Cube<T> cube = fixture.OpenCube();
        using var sqlite = new SqliteEngine<T>(fixture.Data, fixture.SqliteFile);
        var engine = new CubeEngine<T>(fixture.Data, cube);
        foreach (Shape shape in fixture.Settings.Shapes)
        {
            (Query[] warmUp, Query[] queries) = (fixture.WarmUp(shape), fixture.Queries(shape));
            Race.WarmUp(new Entrant(engine), warmUp);
            Array.ForEach(warmUp, query => sqlite.Within(TimeSpan.FromMilliseconds(5), () => Race.Time(sqlite, query)));
            List<(Timing Ours, Timing? Theirs)> pairs = [];
            foreach (Query[] batch in queries.Chunk(Race.Batch))
            {
                Timing[] ours = Array.ConvertAll(batch, query => Race.Time(engine, query));
                pairs.AddRange(ours.Select(mine =>
                    (mine, sqlite.Within(TimeSpan.FromMicroseconds(1_000 + (2 * mine.Microseconds)), () => Race.Time(sqlite, mine.Query)))));
            }

            fixture.Check(engine.Name, [.. pairs.Select(pair => pair.Ours)]);
            fixture.Check(sqlite.Name, [.. pairs.Select(pair => pair.Theirs).OfType<Timing>()]);
            (Query Query, double Ratio)[] ratios =
                [.. pairs.Select(pair => (pair.Ours.Query, pair.Theirs?.Microseconds / pair.Ours.Microseconds ?? double.PositiveInfinity))];
            Add("any", ratios);
            var kinds = ratios.GroupBy(pair => Narrowest(fixture, pair.Query)).OrderBy(kind => kind.Key);
            foreach (var kind in kinds.Where(kind => kind.Any(pair => pair.Ratio < 1)))
            {
                Add(kind.Key, [.. kind]);
            }

            void Add(string name, (Query Query, double Ratio)[] all)
            {
                (Query Query, double Ratio)[] wins = [.. all.Where(pair => pair.Ratio < 1)];
                object[] figures = wins.Length == 0 ? ["", "", ""] :
                [
                    (long)wins.Select(win => (double)engine.Profile(win.Query with { Shape = Shape.Count }).RowsMatched).Median(),
                    Times(wins.Select(win => win.Ratio).GeometricMean()),
                    Times(wins.Min(win => win.Ratio)),
                ];
                fixture.Report.Row(s_table, [fixture.Data, $"{shape}", name, $"{wins.Length} of {all.Length}", .. figures]);
            }
        }
    }

    private static string Narrowest<T>(Fixture<T> fixture, Query query)
    {
        Filter narrowest = query.Filters.MinBy(filter =>
        {
            string[] values = fixture.Survey.Values[filter.Dimension];
            double admitted = filter.Kind == FilterKind.Range
                ? Array.IndexOf(values, filter.Values[1]) - Array.IndexOf(values, filter.Values[0]) + 1
                : filter.Values.Length;
            return admitted / values.Length;
        })!;
        return $"{fixture.Data.Dimensions[narrowest.Dimension].Name}, {(narrowest.Kind == FilterKind.Range ? "range" : "point or set")}";
    }
}
