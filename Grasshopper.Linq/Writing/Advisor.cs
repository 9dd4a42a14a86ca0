using Grasshopper.Linq.Layouts;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments.Building;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Writing;

/// <summary>Finds the layout that suits the filters a cube has served, from a sample of its rows. It changes nothing.</summary>
internal static class Advisor
{
    private const int MaxSamples = 1 << 14;
    private const double LeastSaving = 0.25;

    // Blocks are halved until they fit, so on average they are this full.
    private const double BlockFill = 0.72;

    public static LayoutAdvice Advise(StoredSegment[] segments, Resources resources, CancellationToken cancellation)
    {
        using Loader loader = new(resources, resources.MergerBytes, cancellation);
        loader.ThrowIfStopped();
        FilterShape[] shapes = resources.Layouts.Filters.Shapes();
        long rows = MergePolicy.LiveRows(segments);
        RowBatch sample = shapes.Length == 0 ? loader.Rows : Sample(segments, resources, loader);
        if (sample.Count == 0)
        {
            return new(resources.Layouts.InForce, shapes.Length, 0, 0, isWorthwhile: false);
        }

        Column[] columns = [.. resources.Columns.Where(column => column.IsDimension).OrderByDescending(MaxCode)];
        ulong pairs = (ulong)Ranking.PairLimit(rows, resources.Tuning);
        int[] parents = Array.ConvertAll(columns, child => MaxCode(child) < pairs ? Array.FindIndex(columns, column => column.Index == child.Parent) : -1);
        string[] names = Array.ConvertAll(columns, column => column.Name);
        ScanModel model = new(sample, columns, parents, shapes, loader.ThrowIfStopped);
        double depth = Math.Max(0, Math.Log2(rows / (BlockFill * resources.Tuning.BlockRows)));

        List<int> owners = BitSearch.Run(model, depth);
        CubeLayout found = owners.Count == 0 ? CubeLayout.Interleaved : CubeLayout.Explicit(owners.Select(owner => names[owner]));
        CubeLayout best = Share(found) < Share(CubeLayout.Interleaved) ? found : CubeLayout.Interleaved;
        long before = (long)segments.GroupBy(stored => stored.Segment.Key.Source).Sum(alike => Share(alike.Key) * MergePolicy.LiveRows([.. alike]));
        long after = (long)(Share(best) * rows);
        return after < before
            ? new(best, shapes.Length, before, after, before - after >= Math.Max(LeastSaving * before, resources.Tuning.BlockRows))
            : new(resources.Layouts.InForce, shapes.Length, before, before, isWorthwhile: false);

        ulong MaxCode(Column column) => segments.Max(stored => stored.Segment.Columns[column.Index].Book.MaxCode);

        double Share(CubeLayout layout) => model.ShareScanned(layout.Deal(names, model.Widths, parents).Owners, depth);
    }

    // A few rows tell how long the strings are, and so how many rows the budget has room for.
    private static RowBatch Sample(StoredSegment[] segments, Resources resources, Loader loader)
    {
        long rows = MergePolicy.LiveRows(segments);
        RowBatch pilot = Regions.Sample(segments, resources.Columns, (rows / 16) + 1, loader);
        long size = Math.Clamp(resources.MergerBytes / (SegmentBuilder.BytesPerRow(resources.Columns) + (pilot.HeapBytes / Math.Max(1, pilot.Count))), 16, MaxSamples);
        return Regions.Sample(segments, resources.Columns, (rows / size) + 1, loader);
    }
}
