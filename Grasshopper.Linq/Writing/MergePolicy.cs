using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Writing;

/// <summary>Chooses which segments to rewrite.</summary>
internal static class MergePolicy
{
    /// <summary>
    /// Merges until each run has more than twice the rows of all smaller ones together. That keeps the number of runs, and
    /// the times that a row is rewritten, logarithmic. A segment that has lost a quarter of its rows is rewritten alone.
    /// </summary>
    public static StoredSegment[] Routine(Snapshot snapshot)
    {
        StoredSegment[][] runs = [.. Stored(snapshot).GroupBy(stored => stored.Run, (_, run) => run.ToArray()).OrderBy(LiveRows)];
        int merged = 0;
        long smaller = 0;
        for (int i = 0; i < runs.Length; smaller += LiveRows(runs[i++]))
        {
            merged = i > 0 && LiveRows(runs[i]) <= 2 * smaller ? i + 1 : merged;
        }

        return merged > 0
            ? [.. runs[..merged].SelectMany(run => run)]
            : [.. Stored(snapshot).Where(stored => 4L * stored.LiveRows <= 3L * stored.Segment.Rows).Take(1)];
    }

    /// <summary>Everything, unless it is one run already, with no deleted rows and keyed on the present dimensions and layout.</summary>
    public static StoredSegment[] Full(Snapshot snapshot, Column[] schema, CubeLayout layout)
    {
        StoredSegment[] all = [.. Stored(snapshot)];
        return all.All(stored => stored.Run == all[0].Run && stored.Deleted is null && stored.Segment.Key.Follows(schema, layout)) ? [] : all;
    }

    public static long LiveRows(StoredSegment[] segments) => segments.Sum(stored => (long)stored.LiveRows);

    private static IEnumerable<StoredSegment> Stored(Snapshot snapshot) => snapshot.Segments.Where(stored => stored.Run != 0);
}
