using Grasshopper.Import.Rows;
using Grasshopper.Import.Streams;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace Grasshopper.Import.Columnar;

/// <summary>Reads the wanted columns of a Parquet file, a row group at a time.</summary>
internal sealed class ParquetSource : IBatchSource
{
    private readonly Place _place;
    private readonly Spool _spool = new();
    private readonly FileWindow _file;
    private readonly ParquetReader _reader;
    private readonly ParquetColumn[] _columns;
    private int _nextGroup;
    private long _leftInGroup;
    private long _rowsBefore;
    private int _size;

    public ParquetSource(Stream stream, string name, Member[] members, ImportOptions options, CancellationToken cancellation)
    {
        HeaderMatch.Check(members, options);
        _place = new(name, "row");
        try
        {
            _file = new(stream.CanSeek ? stream : Copy(stream, cancellation), cancellation);
            _reader = Guarded(null, () =>
            {
                Footer.CheckFrame(_file, _place);
                return ParquetReader.CreateAsync(_file, new ParquetOptions { TreatByteArrayAsString = false, TreatBigIntegersAsDates = true });
            });
            _columns = Guarded(null, () => Task.FromResult(Bind(members, options)));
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
        while (_leftInGroup == 0 && _nextGroup < _reader.RowGroupCount)
        {
            ParquetRowGroupReader group = _reader.OpenRowGroupReader(_nextGroup++);
            _leftInGroup = group.RowCount;
            foreach (ParquetColumn column in _leftInGroup > 0 ? _columns : [])
            {
                Guarded(column.Name, () => column.LoadAsync(group, _place));
            }
        }

        _size = (int)Math.Min(_leftInGroup, IBatchSource.BatchRows);
        _leftInGroup -= _size;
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

    // Parquet.Net is asked only for physical values. With their annotations it calls a time without a zone local, rounds
    // silently, cannot read dates in the delta encoding, and refuses a whole file for one column of a type that it lacks.
    private ParquetColumn[] Bind(Member[] members, ImportOptions options)
    {
        FileMetaData metadata = _reader.Metadata!;
        Footer.CheckCounts(metadata);
        Dictionary<SchemaElement, Annotation> annotations = metadata.Schema.Where(element => element.Type is not null).ToDictionary(element => element, Annotation.Strip);
        IReadOnlyList<Field> fields = _reader.Schema.Fields;
        int[] indexes = new HeaderMatch([.. fields.Select(field => field.Name)], members, options).Resolve(_place);
        return [.. members.Zip(indexes, (member, index) => fields[index] is DataField { IsArray: false } field
            ? ParquetColumns.Create(field, annotations[field.SchemaElement!], member, options)
            : throw (_place with { Column = fields[index].Name }).Refuse(member.Misfit("a list, a map or a struct", "Flatten it first")))];
    }

    // On the pool, because the library's awaits would come back to a caller's synchronization context, which is blocked here.
    // It throws all kinds of exception on a damaged file.
    private T Guarded<T>(string? column, Func<Task<T>> read)
    {
        try
        {
            return Task.Run(read).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not CubeImportException && !_file.HasFailed)
        {
            throw (_place with { Column = column }).Refuse($"it is damaged, or uses a part of Parquet that is not supported ({error.Message.TrimEnd('.')})", error);
        }
    }
}
