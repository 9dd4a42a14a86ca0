using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using Grasshopper.Storage.Faster;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>The time and the space that it takes to store a list of objects.</summary>
internal static class Load
{
    private const int Rounds = 2;

    private static readonly Table s_table = new(
        "Loading",
        $"From a list to closed files, the better of {Rounds} turns: AddRange and Compact, beside DuckDB's appender, sort and checkpoint. " +
        "DuckDB is given its Z-curve keys and its enums' values for free, and its size is the smaller of its sorted and unsorted files.",
        "Data | Grasshopper, s | DuckDB, s | Our time over DuckDB's | Grasshopper, bytes a row | DuckDB, bytes a row | Our size over DuckDB's");

    public static void Run<T>(Fixture<T> fixture)
    {
        List<T> rows = [.. fixture.Data.Rows()];
        ulong[] keys = ZCurve.KeysOf(fixture.Data, fixture.Survey, rows);
        (double ours, double theirs) = (double.MaxValue, double.MaxValue);
        (string directory, string file) = ("", "");
        for (int round = 0; round < Rounds; round++)
        {
            (directory, file) = (fixture.Scratch(), fixture.Scratch());
            GC.Collect();
            ours = Math.Min(ours, Race.Seconds(() => Fixture<T>.LoadCube(directory, rows)));
            GC.Collect();
            theirs = Math.Min(theirs, Race.Seconds(() => DuckDbLoader.Load(fixture.Data, fixture.Survey, rows, keys, file)));
        }

        double ourSize = Workspace.SizeOf(directory);
        double theirSize = Math.Min(Workspace.SizeOf(file), Workspace.SizeOf(fixture.DuckDbFile(sorted: false)));
        fixture.Report.Row(
            s_table, fixture.Data, ours, theirs, Times(ours / theirs), ourSize / rows.Count, theirSize / rows.Count, Times(ourSize / theirSize));

        using Cube<T> cube = FasterCube.Open<T>(directory);
        var engine = new CubeEngine<T>(fixture.Data, cube);
        Query[] queries = [new Query(Shape.Count, 0, []), .. fixture.Queries(Shape.Sum).Take(30)];
        fixture.Check(engine.Name, Array.ConvertAll(queries, query => Race.Time(engine, query)));
    }
}
