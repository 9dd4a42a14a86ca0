namespace Grasshopper.Storage.Tests.Writes;

public class MemoryTests
{
    private const int Visits = 120_000;
    private const int Budget = 8 << 20;

    private static readonly DateTime Start = new(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>The rows take about 30 MB. The run with a large budget shows that the measure would notice.</summary>
    [Test]
    public void Near_unique_dimensions_load_merge_and_answer_within_the_budget([Values] bool isTight)
    {
        using var directory = new TempDirectory();
        using var child = new Child(["load", directory.Path, $"{(isTight ? Budget : 100L * Budget)}"]);
        Assert.That(child.ReadLine(), Is.EqualTo($"{Visits} 1 1000 {Visits}"));
        long peak = long.Parse(child.ReadLine());
        TestContext.Out.WriteLine($"{peak} bytes at most");

        // What the budget leaves out does not grow with it: file buffers, and the records being read and written.
        Assert.That(peak, isTight ? Is.LessThan(Budget + (3 << 20)) : Is.GreaterThan(3 * Budget));
    }

    [Test]
    public void A_load_reports_progress_as_it_goes()
    {
        using Cube<Entry> cube = Cube.Create<Entry>();
        long read = 0;
        List<long> reports = [];
        cube.AddRange(Entry.Range(0, 50_000).Where(_ => ++read > 0), new Reporter(done =>
        {
            Assert.That(done, Is.EqualTo(read));
            reports.Add(done);
        }));
        Assert.That(reports, Has.Count.GreaterThan(2));
    }

    [Test]
    public void Opening_reads_the_index_and_a_query_only_its_columns_and_only_once()
    {
        var disk = new SimulatedDisk();
        using (Cube<Visit> written = disk.Open<Visit>(new CubeOptions()))
        {
            written.AddRange(Enumerable.Range(0, 50_000).Select(Visit.Of));
        }

        var operations = disk.Record();
        using Cube<Visit> cube = disk.Open<Visit>(new CubeOptions());
        Assert.That(BytesRead(), Is.LessThan(disk.Size / 100));
        Assert.That(operations.Where(operation => operation.Kind == Io.Write), Is.Empty);

        for (int run = 0; run < 2; run++)
        {
            operations.Clear();
            Assert.That(cube.Count(r => r.Size == 7), Is.EqualTo(500));
            Assert.That(BytesRead(), run == 0 ? Is.InRange(1, disk.Size / 20) : Is.Zero);
        }

        long BytesRead() => operations.Where(operation => operation is { Kind: Io.Read, IsOnLog: true }).Sum(operation => (long)operation.Length);
    }

    /// <summary>Prints the answers, and then the most that the live heap grew. It needs a process of its own.</summary>
    internal static void LoadAndQuery(string directory, long budget)
    {
        long before = LiveBytes(), peak = 0;
        Task work = Waits.Start(() =>
        {
            using Cube<Visit> cube = FasterCube.Open<Visit>(directory, new CubeOptions { MemoryBudget = budget });
            cube.AddRange(Enumerable.Range(0, Visits).Select(Visit.Of));
            cube.Compact();
            Guid key = Visit.Of(1234).Key;
            DateTime from = Visit.Of(5000).Time, until = Visit.Of(6000).Time;
            Console.WriteLine($"{cube.Count()} {cube.Count(r => r.Key == key)} {cube.Count(r => r.Time >= from && r.Time < until)} {cube.AsEnumerable().Count(r => r == Visit.Of(r.Id))}");
        });
        while (!work.Wait(40))
        {
            peak = Math.Max(peak, LiveBytes() - before);
        }

        Console.WriteLine(peak);

        static long LiveBytes()
        {
            GC.Collect();
            return GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes;
        }
    }

    public sealed record Visit([Dimension] DateTime Time, [Dimension] Guid Key, [Dimension] string Address, int Id, int Size)
    {
        public static Visit Of(int id)
        {
            uint hash = unchecked((uint)id * 2654435761);
            return new(Start.AddTicks((id * 10_000L) + (hash % 9973)), new Guid(hash, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0), $"/a/long/path/that/is/different/for/every/visit/{hash:D40}", id, id % 100);
        }
    }
}
