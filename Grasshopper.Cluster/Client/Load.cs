using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Cluster.Client;

/// <summary>
/// The rows of one write, read to their end before any is sent, and cut into batches by their order alone, so that a retry cuts
/// the same ones. All batches but the last wait in a temporary file.
/// </summary>
internal sealed class Load(Column[] columns) : IDisposable
{
    // Like the number of rows in a batch, this is part of what a write's id means.
    private const int BatchBytes = 16 << 20;
    private const int MaxSamples = 1 << 16;

    private readonly List<(int Length, uint Checksum)> _spooled = [];
    private readonly ByteWriter _last = new();
    private FileStream? _spool;

    // Each row is in the sample with a chance of one in this many.
    private int _stride = 1;

    public long Count { get; private set; }

    /// <summary>Rows from all over the load. Empty unless the cube has only one region.</summary>
    public RowBatch Sample { get; private set; } = new(columns);

    public static Load Of<T>(IEnumerable<T> rows, Connection connection, CancellationToken cancellation)
    {
        Load load = new(connection.Schema.Columns);
        try
        {
            RowBatch batch = new(connection.Schema.Columns);
            (int rowBytes, bool samples, Random random) = (batch.Columns.Sum(column => column.Type.Size), connection.Map.Cut is null, new(0));
            foreach (T row in rows)
            {
                cancellation.ThrowIfCancellationRequested();
                if (batch.Count >= connection.Options.BatchRows || ((long)batch.Count * rowBytes) + batch.HeapBytes >= BatchBytes)
                {
                    load.Close(batch, samples ? random : null);
                    load.Spool();
                }

                long before = batch.HeapBytes;
                RowShredder<T>.Append(batch, row);
                if (batch.HeapBytes - before > BatchBytes)
                {
                    throw new ArgumentException($"A row's strings take more than {BatchBytes >> 20} MiB, which is too much for a message to a region. Nothing was written.", nameof(rows));
                }
            }

            load.Close(batch, samples ? random : null);
            return load;
        }
        catch
        {
            load.Dispose();
            throw;
        }
    }

    /// <summary>At least one, which may be empty.</summary>
    public IEnumerable<(RowBatch Rows, uint Checksum)> Batches()
    {
        _spool?.Position = 0;
        foreach ((int length, uint checksum) in _spooled)
        {
            byte[] bytes = new byte[length];
            _spool!.ReadExactly(bytes);
            yield return Crc32C.Of(bytes) == checksum ? (Read(bytes), checksum) : throw new CubeException($"The temporary file '{_spool.Name}' is damaged.");
        }

        yield return (Read(_last.Written.ToArray()), Crc32C.Of(_last.Written));
    }

    public void Dispose() => _spool?.Dispose();

    private RowBatch Read(byte[] bytes)
    {
        RowBatch rows = new(columns);
        rows.Read(new ByteReader(bytes, "a write's rows"), columns);
        return rows;
    }

    private void Close(RowBatch batch, Random? random)
    {
        _last.Clear();
        batch.Write(_last);
        Count += batch.Count;
        if (random is not null)
        {
            Sample.Append(Thin(batch, random, _stride));
            for (; Sample.Count > MaxSamples || Sample.HeapBytes > BatchBytes; _stride *= 2)
            {
                Sample = Thin(Sample, random, 2);
            }
        }

        batch.Clear();
    }

    private static RowBatch Thin(RowBatch rows, Random random, int stride)
    {
        RowBatch kept = rows.Pick([.. Enumerable.Range(0, rows.Count).Where(_ => random.Next(stride) == 0)]);
        kept.CountStrings(0);
        return kept;
    }

    private void Spool()
    {
        try
        {
            _spool ??= new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
            _spool.Write(_last.Written);
            _spooled.Add((_last.Written.Length, Crc32C.Of(_last.Written)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CubeException($"Could not keep the rows in a temporary file: {error.Message.TrimEnd('.')}. Nothing was written.", error);
        }
    }
}
