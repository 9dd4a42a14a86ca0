using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using Grasshopper.Storage.Faster;
using Microsoft.Data.Sqlite;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>Many small durable appends in time order, and what they leave of the cube's speed and size with no call to Compact.</summary>
internal static class Appends
{
    private const int FullCount = 10_000;
    private const int RowsEach = 100;

    private static readonly Table s_writes = new(
        "Small appends",
        $"Appends of {RowsEach} later rows, each durable on return. SQLite has its write-ahead log, synchronous=FULL and an index on every dimension. " +
        "The live cube's size is taken as the last append returns.",
        "Data | Appends | Grasshopper, a second | SQLite, a second | Ratio | Slowest append, ms | Live, MB | Compacted, MB | Live over compacted");

    private static readonly Table s_reads = new(
        "Queries after the appends",
        "Geometric means of the workload on the cube that took the appends, still open, beside a compacted cube of the same rows.",
        "Data | Shape | Live, µs | Compacted, µs | Live over compacted");

    public static void Run<T>(Fixture<T> fixture)
    {
        using Fixture<T> grown = fixture.Resize(fixture.Data.Count + (fixture.Settings.Scaled(FullCount) * RowsEach));
        T[][] batches = [.. grown.Data.Rows().Skip((int)fixture.Data.Count).Chunk(RowsEach)];
        long compactedSize = Workspace.SizeOf(grown.CubeDirectory);
        using Cube<T> compacted = grown.OpenCube();

        // The two write one after the other, not in turns, or the cube could merge in SQLite's time.
        double sqliteSeconds = AppendToSqlite(fixture, grown, batches);
        string directory = fixture.Scratch();
        Fixture<T>.LoadCube(directory, fixture.Data.Rows());
        using Cube<T> live = FasterCube.Open<T>(directory);
        double[] seconds = Array.ConvertAll(batches, batch => Race.Seconds(() => live.AddRange(batch)));
        long liveSize = Workspace.SizeOf(directory);
        fixture.Report.Row(
            s_writes, fixture.Data, batches.Length,
            batches.Length / seconds.Sum(), batches.Length / sqliteSeconds, Times(sqliteSeconds / seconds.Sum()), seconds.Max() * 1000,
            Megabytes(liveSize), Megabytes(compactedSize), Times((double)liveSize / compactedSize));

        Entrant[] entrants = [new(new CubeEngine<T>(grown.Data, live)), new(new CubeEngine<T>(grown.Data, compacted))];
        foreach (Shape shape in fixture.Settings.Shapes)
        {
            Timing[][] timings = Race.Run(entrants, grown.WarmUp(shape), grown.Queries(shape));
            double after = grown.Check("The live cube", timings[0]).GeometricMean();
            double best = grown.Check("The compacted cube", timings[1]).GeometricMean();
            fixture.Report.Row(s_reads, grown.Data, $"{shape}", after, best, Times(after / best));
        }
    }

    private static double AppendToSqlite<T>(Fixture<T> fixture, Fixture<T> grown, T[][] batches)
    {
        string file = fixture.Scratch();
        File.Copy(fixture.SqliteFile, file);
        using (var copy = new FileStream(file, FileMode.Open))
        {
            // Otherwise SQLite's first checkpoint would wait for the whole copy to reach the disk.
            copy.Flush(flushToDisk: true);
        }

        double seconds;
        using (SqliteConnection connection = SqliteLoader.Connect(file))
        {
            connection.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
            seconds = Race.Seconds(() => SqliteLoader.Insert(connection, fixture.Data, batches));
        }

        using var sqlite = new SqliteEngine<T>(grown.Data, file);
        grown.Check(sqlite.Name, [Race.Time(sqlite, new Query(Shape.Sum, 0, []))]);
        return seconds;
    }
}
