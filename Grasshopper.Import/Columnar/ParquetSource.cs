using Grasshopper.Import.Pages;
using Grasshopper.Import.Rows;
using Grasshopper.Import.Streams;

namespace Grasshopper.Import.Columnar;

/// <summary>Reads the wanted columns of a Parquet file side by side, each an excerpt at a time.</summary>
internal sealed class ParquetSource : IBatchSource
{
    private readonly Place _place;
    private readonly Spool _spool = new();
    private readonly FileWindow _file;
    private readonly long _rows;
    private readonly ParquetColumn[] _columns;
    private long _rowsBefore;
    private int _size;

    public ParquetSource(Stream stream, string name, Member[] members, ImportOptions options, CancellationToken cancellation)
    {
        HeaderMatch.Check(members, options);
        _place = new(name, "row");
        try
        {
            _file = new(stream.CanSeek ? stream : Copy(stream, cancellation), cancellation);
            Footer footer = Guarded(null, () => Footer.Read(_file, _place));
            (_rows, _columns) = (footer.Rows, Guarded(null, () => Bind(footer, members, options)));
        }
        catch
        {
            Dispose();
            throw;
        }

        Values = [.. _columns.Select(column => column.Values)];
    }

    public Array[] Values { get; }

    public int Fill()
    {
        _rowsBefore += _size;
        _size = _rowsBefore == _rows ? 0 : Math.Min(IBatchSource.BatchRows, _columns.Min(column => Guarded(column.Name, column.Load)));
        foreach (ParquetColumn column in _columns)
        {
            column.Convert(_size, PlaceOf(0));
        }

        return _size;
    }

    public Place PlaceOf(int index) => _place.At(_rowsBefore + index + 1);

    public void Dispose() => _spool.Dispose();

    // The footer comes last, and nothing can be read without it.
    private Stream Copy(Stream stream, CancellationToken cancellation)
    {
        byte[] buffer = new byte[64 * 1024];
        int count = stream.ReadAtLeast(buffer, 4, throwOnEndOfStream: false);
        Footer.CheckStart(buffer.AsSpan(0, count), _place);
        for (; count > 0; count = stream.Read(buffer))
        {
            cancellation.ThrowIfCancellationRequested();
            _spool.Write(buffer.AsSpan(0, count));
        }

        return _spool.Rewind();
    }

    private ParquetColumn[] Bind(Footer footer, Member[] members, ImportOptions options)
    {
        int[] indexes = new HeaderMatch([.. footer.Columns.Select(column => column.Name)], members, options).Resolve(_place);
        return [.. members.Zip(indexes.Select(index => footer.Columns[index]), (member, column) => column.IsFlat
            ? ParquetColumns.Create(column, Chunks.Read(_file, footer, column).Select(RleBooleans.Recode), member, options)
            : throw (_place with { Column = column.Name }).Refuse(member.Misfit("a list, a map or a struct", "Flatten it first")))];
    }

    // Parquet.Net and its codecs throw all kinds of exception on a damaged page.
    private T Guarded<T>(string? column, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not CubeImportException && !_file.HasFailed)
        {
            throw (_place with { Column = column }).Refuse($"it is damaged, or uses a part of Parquet that is not supported ({error.Message.TrimEnd('.')})", error);
        }
    }
}
