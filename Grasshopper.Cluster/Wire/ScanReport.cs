using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Cluster.Wire;

/// <summary>What a region's scan did, for the client's profile or telemetry. Only a profile has blocks.</summary>
internal sealed record ScanReport(long RowsScanned, long RowsMatched, long Hops, long BytesRead, IReadOnlyList<(int Rows, ScanTrace.Fate Fate)> Blocks)
{
    public static ScanReport? Of(ScanRequest request) =>
        request.Counts is { } counts ? new(counts.RowsScanned, counts.RowsMatched, counts.Hops, request.Trace?.BytesRead ?? 0, request.Trace?.Blocks ?? []) : null;

    public static ScanReport Read(ByteReader reader) => new(
        reader.ReadLong(), reader.ReadLong(), reader.ReadLong(), reader.ReadLong(),
        reader.ReadList(() => (reader.ReadInt(int.MaxValue), (ScanTrace.Fate)reader.ReadInt((int)ScanTrace.Fate.Crawled))));

    public void Write(ByteWriter writer)
    {
        Array.ForEach([RowsScanned, RowsMatched, Hops, BytesRead], writer.WriteCount);
        writer.WriteList(Blocks, block =>
        {
            writer.WriteCount(block.Rows);
            writer.WriteCount((int)block.Fate);
        });
    }

    public void AddTo(ScanRequest request)
    {
        request.Counts?.Add(RowsScanned, RowsMatched, Hops);
        request.Trace?.Add(Blocks, RowsMatched, BytesRead, Hops);
    }
}
