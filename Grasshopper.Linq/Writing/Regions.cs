using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Writing;

/// <summary>
/// Cuts the space into regions that each fit in a segment. Keys of different segments cannot be compared, so the cuts are on
/// values, taking the dimensions in turn as the key does. Every possible row lies in exactly one region.
/// </summary>
internal sealed class Regions
{
    private const int SamplesPerRegion = 256;
    private const int MaxSamples = 1 << 16;

    private readonly RowBatch _sample;
    private readonly Column[] _dimensions;
    private readonly List<(Conjunct[] Bounds, CubeLayout Layout)> _regions = [];

    private Regions(RowBatch sample, Column[] dimensions) => (_sample, _dimensions) = (sample, dimensions);

    /// <summary>Each region comes with what its cuts have left of the layout.</summary>
    public static List<(Conjunct[] Bounds, CubeLayout Layout)> Of(StoredSegment[] segments, Column[] schema, CubeLayout layout, Loader loader)
    {
        long rows = MergePolicy.LiveRows(segments);
        RowBatch sample = Sample(segments, schema, Math.Max(1, rows / Math.Min(MaxSamples, SamplesPerRegion * ((rows / loader.Capacity(0)) + 1))), loader);
        int capacity = loader.Size(sample);
        Column[] dimensions = [.. schema.Where(column => column.IsDimension)
            .OrderByDescending(column => segments.Max(stored => stored.Segment.Columns[column.Index].Book.MaxCode))];

        // Regions are planned four fifths full, since the sample is only a sample.
        return Of(sample, dimensions, rows <= capacity ? 1 : (rows * 5 / 4 / capacity) + 1, layout);
    }

    /// <summary>
    /// Cuts a sample into as many even parts as are wanted, or as its values allow. A region's bounds are its path in the tree of
    /// cuts, each a <see cref="ValueTest.Range"/> from a value up or its negation, and the lower side is listed first.
    /// </summary>
    public static List<(Conjunct[] Bounds, CubeLayout Layout)> Of(RowBatch sample, Column[] dimensions, long wanted, CubeLayout layout)
    {
        Regions regions = new(sample, dimensions);
        regions.Cut([.. Enumerable.Range(0, sample.Count)], wanted, 0, [], layout);
        return regions._regions;
    }

    /// <summary>Copies one row in every <paramref name="stride"/>, unless it was deleted.</summary>
    public static RowBatch Sample(StoredSegment[] segments, Column[] schema, long stride, Loader loader)
    {
        RowBatch sample = new(schema);
        long skip = stride / 2;
        foreach (StoredSegment stored in segments)
        {
            BlockIndex blocks = stored.Segment.Blocks;
            for (int block = 0; block < blocks.Count; skip -= blocks.RowsOf(block++))
            {
                loader.ThrowIfStopped();
                for (; skip < blocks.RowsOf(block); skip += stride)
                {
                    if (((stored.Deleted?.BitmapOf(block)?[skip / SlicedBlock.WordRows] ?? 0) & (1UL << (int)skip)) == 0)
                    {
                        stored.Segment.CopyRow(block, (int)skip, sample);
                    }
                }
            }
        }

        return sample;
    }

    // Rows that agree on every dimension cannot be parted by a cut. The loader splits them by their order instead.
    private void Cut(int[] rows, long wanted, int turn, Conjunct[] bounds, CubeLayout layout)
    {
        foreach ((Column column, Column owner, int next) in wanted > 1 && rows.Length > 1 ? Candidates(turn, layout) : [])
        {
            Array values = _sample.Values[column.Index];
            Array.Sort(rows, (left, right) => column.Type.CompareAt(values, left, right));
            long ideal = rows.Length * (wanted / 2) / wanted;
            int cut = Enumerable.Range(1, rows.Length - 1)
                .Where(i => column.Type.CompareAt(values, rows[i - 1], rows[i]) != 0)
                .DefaultIfEmpty()
                .MinBy(i => Math.Abs(i - ideal));
            if (cut > 0)
            {
                Filter.Term above = new(column, new ValueTest.Range(values.GetValue(rows[cut]), true, null, false));
                long below = Math.Clamp((long)Math.Round((double)wanted * cut / rows.Length), 1, wanted - 1);
                Cut(rows[..cut], below, next, [.. bounds, new(above with { IsNegated = true })], layout.AfterCut(owner.Name));
                Cut(rows[cut..], wanted - below, next, [.. bounds, new(above)], layout.AfterCut(owner.Name));
                return;
            }
        }

        _regions.Add((bounds, layout));
    }

    // What to try cutting, whose turn that uses, and where the interleaving then stands.
    private IEnumerable<(Column Column, Column Owner, int Next)> Candidates(int turn, CubeLayout layout)
    {
        IEnumerable<(Column Owner, int Next)> named = layout.Turns.Distinct().SelectMany(name => _dimensions.Where(column => column.Name == name)).Select(column => (column, turn));
        IEnumerable<(Column Owner, int Next)> interleaved = Enumerable.Range(turn, _dimensions.Length).Select(i => (_dimensions[i % _dimensions.Length], i + 1));
        return named.Concat(interleaved)
            .SelectMany(offer => Lineage(offer.Owner).Select(column => (Column: column, offer.Owner, offer.Next)))
            .DistinctBy(candidate => candidate.Column);
    }

    // As in the key, a child's turn goes to its highest ancestor that can still be cut.
    private IEnumerable<Column> Lineage(Column column) => column.Parent < 0 ? [column] : [.. Lineage(_sample.Columns[column.Parent]), column];
}
