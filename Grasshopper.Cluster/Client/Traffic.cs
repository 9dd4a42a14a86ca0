namespace Grasshopper.Cluster.Client;

/// <summary>Counts the bytes that one query sends and receives. Thread-safe.</summary>
internal sealed class Traffic
{
    private long _bytes;

    public long Bytes => Interlocked.Read(ref _bytes);

    public void Add(long bytes) => Interlocked.Add(ref _bytes, bytes);
}
