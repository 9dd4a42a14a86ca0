using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>The rate at which the crawl reads, beside the rate at which the machine can.</summary>
internal static class Limit
{
    private const int StreamedBytes = 1 << 30;

    private static readonly Table s_table = new(
        "The limit",
        "The workload's counts by the crawler on one thread, beside one core reading 1 GB at its best. " +
        "A count skips nothing if it scans 99% of the rows and reads a byte for each. Columns that fit in the processor's cache can pass the limit.",
        "Data | Counts | How many | Crawl, GB/s | Memory, GB/s | Share of the limit");

    public static void Run<T>(Fixture<T> fixture)
    {
        using Cube<T> cube = fixture.OpenCube(new CubeOptions { MaxDegreeOfParallelism = 1 });
        var crawler = new CubeEngine<T>(fixture.Data, cube.WithStrategy(ScanStrategy.Crawler), "Our crawler");
        Timing[] timings = fixture.Check(crawler.Name, Race.Run(crawler, fixture.WarmUp(Shape.Count), fixture.Queries(Shape.Count)));
        double limit = StreamingRate();
        (Timing Timing, ScanProfile Profile)[] runs = [.. timings.Select(timing => (timing, crawler.Profile(timing.Query)))];
        Add("all", runs);
        Add("that skip nothing", [.. runs.Where(run => Math.Min(run.Profile.RowsScanned, run.Profile.BytesRead) >= 0.99 * run.Profile.RowsTotal)]);

        void Add(string name, (Timing Timing, ScanProfile Profile)[] some)
        {
            double rate = some.Sum(run => run.Profile.BytesRead) / some.Sum(run => run.Timing.Microseconds) / 1000;
            object[] figures = some.Length > 0 ? [rate, limit, Percent(rate / limit)] : ["", limit, ""];
            fixture.Report.Row(s_table, [fixture.Data, name, some.Length, .. figures]);
        }
    }

    private static double StreamingRate()
    {
        // Pages that were never written are all one page of zeros, which would stream from the cache.
        long[] memory = GC.AllocateUninitializedArray<long>(StreamedBytes / sizeof(long), pinned: true);
        Array.Fill(memory, 1);

        // Some processors fetch faster from several places at once.
        double seconds = Enumerable.Range(0, 12).Min(round => Race.Seconds(() =>
        {
            if (Sum(memory, places: 1 << (round % 3)) != memory.Length)
            {
                throw new InvalidOperationException("The streaming loop did not read all of its memory.");
            }
        }));
        return StreamedBytes / seconds / 1e9;
    }

    // Where the hardware's vectors are narrower, .NET makes one of these from two or four.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Sum(long[] memory, int places)
    {
        ReadOnlySpan<Vector512<long>> lines = MemoryMarshal.Cast<long, Vector512<long>>(memory);
        int stretch = lines.Length / places;
        Vector512<long> total = default;
        for (int i = 0; i < stretch; i += 4)
        {
            for (int at = i; at < lines.Length; at += stretch)
            {
                ReadOnlySpan<Vector512<long>> four = lines.Slice(at, 4);
                total += four[0] + four[1] + (four[2] + four[3]);
            }
        }

        return Vector512.Sum(total);
    }
}
