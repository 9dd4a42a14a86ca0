using Grasshopper.Cluster.Maps;
using Grasshopper.Cluster.Ownership;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Storage;
using Grasshopper.Linq.Writing;

namespace Grasshopper.Cluster.Serving;

/// <summary>Plans a region's split, and copies its rows into the new regions. No write may run meanwhile.</summary>
/// <param name="cube">The cube.</param>
/// <param name="id">The region.</param>
/// <param name="path">The cuts that made it.</param>
/// <param name="engine">Its rows.</param>
/// <param name="claim">Its owner's hold on it.</param>
internal sealed class Splitter(ServedCube cube, string id, List<Filter.Term> path, Engine engine, Claim claim)
{
    private const int SamplesPerPart = 256;

    // After an attempt that came to nothing, the region must grow by an eighth before the next.
    private long _limit = cube.Options.MaxRows;

    /// <summary>Plans for a first load, given its size and a sample of it. Null if there is nothing to cut.</summary>
    public RegionMap? PlanFirst(ByteReader load)
    {
        (long rows, RowBatch sample) = (load.ReadLong(long.MaxValue / 2), new(cube.Schema.Columns));
        sample.Read(load, sample.Columns);
        return path.Count > 0 ? null : Plan(sample, Math.Max(Math.Min(cube.Options.InitialRegions, rows / RegionOptions.LeastRows), PartsFor(rows)));
    }

    public RegionMap? PlanIfOutgrown()
    {
        using Snapshot snapshot = engine.Acquire();
        long rows = MergePolicy.LiveRows(snapshot.Segments);
        if (rows <= _limit)
        {
            return null;
        }

        _limit = rows + (rows / 8);
        using Loader loader = new(engine.Resources, engine.Resources.MergerBytes, CancellationToken.None);
        long parts = PartsFor(rows);
        return Plan(Regions.Sample(snapshot.Segments, cube.Schema.Columns, Math.Max(1, rows / parts / SamplesPerPart), loader), parts);
    }

    /// <summary>Writes each new region, whole and durable. They count for nothing until the split is committed.</summary>
    /// <param name="plan">The tree of new regions.</param>
    /// <param name="ledger">The entry that each starts with, so that it knows the writes that its parent has applied.</param>
    /// <returns>The number of rows copied.</returns>
    public long Copy(RegionMap plan, byte[] ledger)
    {
        try
        {
            using Snapshot snapshot = engine.Acquire();
            (long copied, long rows) = (0, MergePolicy.LiveRows(snapshot.Segments));
            foreach (string child in plan.Regions)
            {
                claim.Verify();
                ScanRequest request = new(engine.Resources.Scans, [.. plan.PathTo(child)!.Select(term => new Conjunct(term))], CancellationToken.None);
                cube.CreateRegion(cube.Home.Region(child), loader => copied += Scanner.Stream(snapshot.Segments, request).Sum(selection => (long)loader.Add(selection)), ledger);
            }

            return copied == rows ? rows : throw engine.Resources.Mismatch($"a split found {copied} rows where the index counts {rows}");
        }
        catch
        {
            // They may be what has filled the disk.
            foreach (string child in plan.Regions)
            {
                CubeHome.TryDelete(cube.Home.Region(child));
            }

            throw;
        }
    }

    /// <summary>Deletes what the attempts of earlier owners left behind.</summary>
    /// <param name="committed">The split that did succeed, if any.</param>
    public void DeleteOrphans(RegionMap? committed)
    {
        // Listed before the check, so that none of them can be the work of a later owner.
        string[] orphans = [.. RegionId.Children(cube.Home.ListRegions(), [id]).Except(committed?.Regions ?? [])];
        claim.Verify();
        Array.ForEach(orphans, orphan => CubeHome.TryDelete(cube.Home.Region(orphan)));
    }

    // New regions start about half full.
    private long PartsFor(long rows) => Math.Clamp(rows / (cube.Options.MaxRows / 2), 1, RegionOptions.MostParts);

    private RegionMap? Plan(RowBatch sample, long parts) =>
        Cutter.Split(id, path, sample, parts, cube.Options.Cube.Layout ?? CubeLayout.Interleaved) is { Cut: not null } plan ? plan : null;
}
