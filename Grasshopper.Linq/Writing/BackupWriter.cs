using Grasshopper.Linq.Format;
using Grasshopper.Linq.Layouts;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Writing;

/// <summary>Copies one snapshot into a new store, verifying every record on the way. The manifest goes last.</summary>
internal static class BackupWriter
{
    public static void Write(Snapshot snapshot, ICubeStore target, ScanRequest everything, LayoutNotes notes)
    {
        StoredSegment[] segments = [.. snapshot.Segments.Where(stored => stored.Segment.File is not null)];
        foreach (StoredSegment stored in segments)
        {
            using IRecordLog copy = target.CreateLog(stored.Segment.File!.Id);
            stored.Segment.File.CopyTo(copy, stored.Segment.Footer, everything.ThrowIfStopped);
            copy.Seal();
        }

        RowBatch tail = new(everything.Context.Columns);
        foreach (Selection selection in Scanner.Stream([.. snapshot.Segments.Except(segments)], everything))
        {
            for (RowReader rows = selection.Rows(); rows.Next();)
            {
                rows.AppendTo(tail);
            }
        }

        ByteWriter record = new();
        new Change(tail, [], Change.NoDeletes).Write(record);
        long logId = segments.Select(stored => stored.Segment.File!.Id).DefaultIfEmpty().Max() + 1;
        using IRecordLog log = target.CreateLog(logId);
        log.Append(record.Written);
        long end = log.Flush();
        log.Seal();
        new Manifest(tail.Columns, segments, logId, end) { Notes = notes }.Write(target);
    }
}
