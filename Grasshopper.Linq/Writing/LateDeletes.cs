using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Writing;

/// <summary>
/// Carries over the deletes that reached a merge's inputs while it ran. A cube is a bag, so it is enough to delete an
/// identical row from the output, and no map from old places to new need be kept.
/// </summary>
internal static class LateDeletes
{
    private const int BatchRows = 1 << 15;

    public static StoredSegment[] CarryOver(StoredSegment[] inputs, StoredSegment[] present, StoredSegment[] outputs, Resources resources, CancellationToken cancellation)
    {
        IEnumerable<(Segment Segment, int Block, int Row)> late =
            from input in inputs
            let deleted = present.First(stored => stored.Segment == input.Segment).Deleted
            where deleted != input.Deleted
            from place in deleted.Except(input.Deleted)
            select (input.Segment, place.Block, place.Row);
        foreach ((Segment Segment, int Block, int Row)[] places in late.Chunk(BatchRows))
        {
            RowBatch rows = new(resources.Columns);
            rows.Reserve(places.Length);
            Array.ForEach(places, place => place.Segment.CopyRow(place.Block, place.Row, rows));
            outputs = Delete(rows, outputs, resources, cancellation);
        }

        return outputs;
    }

    private static StoredSegment[] Delete(RowBatch rows, StoredSegment[] segments, Resources resources, CancellationToken cancellation)
    {
        ScanContext context = resources.Scans;
        ByteWriter writer = new();
        Dictionary<string, int> wanted = Enumerable.Range(0, rows.Count).CountBy(row => Identity(rows.Values, row)).ToDictionary();
        Conjunct[] alike = Array.ConvertAll(context.Columns, column => new Conjunct(new Filter.Term(column, new ValueTest.Members(rows.Values[column.Index]))));
        Dictionary<Segment, RowSet> found = [];
        foreach (Selection selection in Scanner.Stream(segments, new ScanRequest(context, alike, cancellation)))
        {
            for (RowReader reader = selection.Rows(); reader.Next();)
            {
                Array[] values = reader.Load(context.Columns);
                for (int i = 0; i < reader.Count; i++)
                {
                    string identity = Identity(values, i);
                    if (wanted.GetValueOrDefault(identity) > 0)
                    {
                        wanted[identity]--;
                        (int block, int row) = reader.PlaceOf(i);
                        RowSet.Of(found, selection.Segment).Add(selection.FirstBlock + block, row);
                    }
                }
            }
        }

        return wanted.Values.All(left => left == 0)
            ? new Change(rows, [], found).ApplyTo(segments)
            : throw resources.Mismatch("a merge could not find a row that was deleted while it ran");

        // The stored bytes tell apart what equality does not, such as 3m and 3.00m.
        string Identity(Array[] values, int row)
        {
            writer.Clear();
            Array.ForEach(context.Columns, column => column.Type.WriteAt(writer, values[column.Index], row));
            return Convert.ToBase64String(writer.Written);
        }
    }
}
