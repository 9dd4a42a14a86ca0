using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Storage;

/// <summary>A segment as one snapshot sees it.</summary>
/// <param name="Segment">The rows that were written.</param>
/// <param name="Run">Shared by the segments that one merge or one ordered load made, which cover regions of their own. Zero in the tail.</param>
/// <param name="Deleted">The rows that have gone since, if any.</param>
internal sealed record StoredSegment(Segment Segment, long Run, RowSet? Deleted = null)
{
    public int LiveRows => Segment.Rows - (Deleted?.Count ?? 0);

    public StoredSegment Without(RowSet rows) => this with { Deleted = rows.Union(Deleted) };
}
