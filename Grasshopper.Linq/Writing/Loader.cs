using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Segments.Building;

namespace Grasshopper.Linq.Writing;

/// <summary>
/// Cuts a stream of rows into segments, within a share of the memory budget. No one sees them until they are committed, and
/// disposal deletes those that were not.
/// </summary>
internal sealed class Loader : IDisposable
{
    /// <summary>How many rows a writer adds between calls of <see cref="Settle"/>.</summary>
    public const int StepRows = 1024;

    // The most that may be added between those calls: a merge adds a scan's batch.
    private const int SpareRows = RowReader.BatchRows;

    // What finding the distinct values of a column by hashing takes for each of them, while a segment is built.
    private const int HashingBytes = 96;

    private readonly Resources _resources;
    private readonly long _share;
    private readonly CancellationToken _cancellation;
    private readonly List<SegmentFile> _files = [];
    private SegmentBuilder? _builder;
    private LoadOrder? _order;
    private int _bytesPerRow;
    private bool _isSized;
    private long _reserved;

    public Loader(Resources resources, long share, CancellationToken cancellation)
    {
        (_resources, _share, _cancellation) = (resources, share, cancellation);
        _bytesPerRow = SegmentBuilder.BytesPerRow(resources.Columns);
        Rows = new RowBatch(resources.Columns) { ExpectedLimit = Capacity(0) + SpareRows };
    }

    /// <summary>The rows that are not yet in a segment.</summary>
    public RowBatch Rows { get; }

    /// <summary>The layout of the next segment, if it is not the one in force.</summary>
    public CubeLayout? Layout { get; set; }

    /// <summary>How many rows will come, if that is known.</summary>
    public long ExpectedRows { get; init; }

    public List<Segment> Segments { get; } = [];

    /// <summary>Whether the segments cover regions of their own already, and so need not be merged with each other.</summary>
    public bool IsOneRun => _order?.IsOneRun == true;

    /// <summary>Whether the rows so far are few enough for the write-ahead log.</summary>
    public bool IsSmall => Segments.Count == 0 && Rows.Count < _resources.Tuning.TailRows && Rows.HeapBytes < _resources.TailBytes;

    public bool IsFull => Rows.Count >= Rows.ExpectedLimit - SpareRows || Bytes >= _share;

    private long Bytes => ((long)Rows.Count * _bytesPerRow) + Rows.HeapBytes;

    /// <summary>The rows that fit in one segment, if each one's strings take this much.</summary>
    public int Capacity(long heapBytesPerRow) =>
        (int)Math.Clamp(_share / (_bytesPerRow + heapBytesPerRow), 1, Math.Min(_resources.Tuning.SegmentRows, Segment.MaxRows - SpareRows));

    /// <summary>Judges from a sample what a row costs, makes room for a segment of such rows, and returns how many that is.</summary>
    public int Size(RowBatch sample)
    {
        // Columns are encoded one at a time, so one that is nearly unique costs as much as several.
        bool hashesMany = sample.Values.Any(values => values switch
        {
            string?[] strings => IsNearlyUnique(strings),
            Guid[] guids => IsNearlyUnique(guids),
            Guid?[] guids => IsNearlyUnique(guids),
            _ => false,
        });
        _bytesPerRow += hashesMany ? HashingBytes : 0;
        _isSized = true;
        int capacity = Capacity(sample.HeapBytes / Math.Max(1, sample.Count));
        Rows.Reserve((int)Math.Min(ExpectedRows, capacity + SpareRows));
        return capacity;

        bool IsNearlyUnique<T>(T[] values) => 10L * values.Take(sample.Count).Distinct().Count() > 9L * sample.Count;
    }

    /// <summary>Adds the rows that a scan has selected, making segments as they fill, and returns how many those were.</summary>
    public int Add(Selection selection)
    {
        int count = 0;
        for (RowReader rows = selection.Rows(); rows.Next(); count += rows.Count)
        {
            rows.AppendTo(Rows);
            Settle();
        }

        return count;
    }

    /// <summary>Makes a segment if there are enough rows, and takes the memory that they use from the page cache.</summary>
    public void Settle()
    {
        ThrowIfStopped();
        if (!_isSized)
        {
            Size(Rows);
        }

        if (Bytes - _reserved > _share / 32)
        {
            _resources.Cache.Reserve(Bytes - _reserved);
            _reserved = Bytes;
        }

        if (IsFull)
        {
            _order ??= Layout is null ? new(_resources.Columns, _resources.Layouts.InForce, _resources.Tuning.BlockRows) : null;
            Flush(isLast: false);
        }
    }

    /// <summary>Makes a segment of the waiting rows, if there are any.</summary>
    public void Flush() => Flush(isLast: true);

    public void Store(RowBatch rows, CubeLayout? layout = null)
    {
        if (rows.Count == 0)
        {
            return;
        }

        try
        {
            SegmentFile? file = _resources.Files?.Create();
            if (file is not null)
            {
                _files.Add(file);
            }

            Segments.Add((_builder ??= new(_resources.Columns, _resources.Tuning, _resources.Scans.MaxThreads)).Build(rows, file, ThrowIfStopped, layout ?? Layout ?? _resources.Layouts.InForce));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw _resources.WriteFailure(error, "The cube is unchanged.");
        }
    }

    public void ThrowIfStopped()
    {
        _resources.Scans.ThrowIfDisposed();
        _cancellation.ThrowIfCancellationRequested();
    }

    public void Dispose()
    {
        if (_reserved != 0)
        {
            _resources.Cache.Reserve(-_reserved);
        }

        _files.ForEach(file => file.Release());
    }

    private void Flush(bool isLast)
    {
        Store(Rows, Rows.Count == 0 ? null : _order?.Add(Rows, isLast, ExpectedRows));
        Rows.Clear();
    }
}
