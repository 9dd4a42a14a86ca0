using System.Buffers;
using System.Numerics;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Storage.Faster.Logs;

/// <summary>One log file. Once sealed or reopened, it holds nothing but its handle.</summary>
internal sealed class RecordLog : IRecordLog
{
    // A sync costs far less when the file does not grow, so a log that is flushed as it goes is extended ahead of its records.
    private const int PagesAhead = 4;

    private readonly IFile _file;
    private readonly long _id;
    private readonly ReaderPool _readers;
    private readonly Lock _writeGate = new();
    private readonly Lock _syncGate = new();
    private LogWriter? _writer;
    private long _length;
    private volatile Exception? _failure;
    private volatile bool _isDisposed;

    private RecordLog(IFile file, string path, long id, ReaderPool readers)
    {
        _file = file;
        _id = id;
        _readers = readers;
        Name = path;
    }

    public string Name { get; }

    private LogWriter Writer
    {
        get
        {
            RequireSound();
            return _writer ?? throw new InvalidOperationException($"'{Name}' can only be read.");
        }
    }

    public static RecordLog Create(IFileSystem files, string path, long id, ReaderPool readers)
    {
        IFile file = files.Open(path, FileMode.CreateNew);
        return new RecordLog(file, path, id, readers) { _writer = new LogWriter(file, id, readers.Layout) };
    }

    public static RecordLog Open(IFileSystem files, string path, long id, ReaderPool readers)
    {
        IFile? file = null;
        try
        {
            file = files.OpenRead(path);
            return new RecordLog(file, path, id, readers) { _length = file.Length };
        }
        catch (FileNotFoundException e)
        {
            throw new CubeCorruptException(path, "the file is missing", e);
        }
        catch (IOException)
        {
            file?.Dispose();
            throw;
        }
    }

    public RecordAddress Append(ReadOnlySpan<byte> record)
    {
        lock (_writeGate)
        {
            LogWriter writer = Writer;
            try
            {
                return writer.Append(record);
            }
            catch (Exception e)
            {
                _failure ??= e;
                throw;
            }
        }
    }

    public long Flush() => Flush(isLast: false);

    public void Sync()
    {
        // The system reports a lost write to one sync only, so no other may overtake that one and succeed.
        lock (_syncGate)
        {
            RequireSound();
            try
            {
                _file.Sync();
            }
            catch (IOException e)
            {
                _failure ??= e;
                throw;
            }
        }
    }

    public void Seal()
    {
        Flush(isLast: true);
        Sync();
    }

    public ByteReader Read(RecordAddress address)
    {
        long position = address.Position;
        return TryRead(ref position, address.Length) ?? throw Damaged(address.Position);
    }

    public IEnumerable<ByteReader> Replay(long knownEnd)
    {
        for (long end = LogLayout.FirstPosition; ;)
        {
            long position = _readers.Layout.NextChunk(end);
            if (TryRead(ref position, length: null) is not { } record)
            {
                if (end < knownEnd)
                {
                    throw Damaged(end);
                }

                yield break;
            }

            end = position;
            yield return record;
        }
    }

    public bool ContinuesPast(long end)
    {
        long position = _readers.Layout.NextChunk(end);
        return TryRead(ref position, length: null) is not null;
    }

    public void Dispose()
    {
        lock (_writeGate)
        {
            _isDisposed = true;
            _writer = null;
            _file.Dispose();
        }
    }

    private long Flush(bool isLast)
    {
        lock (_writeGate)
        {
            LogWriter writer = Writer;
            try
            {
                long end = writer.Flush();
                if (end > _length && end > LogLayout.FirstPosition)
                {
                    // The file doubles, so that a small cube stays small, until it grows by the longest step.
                    long step = Math.Min((long)BitOperations.RoundUpToPowerOf2((ulong)end), PagesAhead * _readers.Layout.PageLength);
                    Extend(end, isLast ? 0 : (int)(-end & (step - 1)));
                }

                _writer = isLast ? null : writer;
                return end;
            }
            catch (Exception e)
            {
                _failure ??= e;
                throw;
            }
        }
    }

    private void Extend(long end, int ahead)
    {
        if (ahead > 0)
        {
            byte[] zeros = ArrayPool<byte>.Shared.Rent(ahead);
            Array.Clear(zeros);
            _file.Write(end, zeros.AsSpan(0, ahead));
            ArrayPool<byte>.Shared.Return(zeros);
        }

        Volatile.Write(ref _length, end + ahead);
    }

    private ByteReader? TryRead(ref long position, int? length)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        LogReader reader = _readers.Rent();
        try
        {
            return reader.Read(_file, _id, Volatile.Read(ref _length), ref position, length) is { } record ? new ByteReader(record, Name) : null;
        }
        catch (IOException e)
        {
            throw new CubeCorruptException(Name, $"it cannot be read at byte {position} ({e.Message})", e);
        }
        finally
        {
            _readers.Return(reader);
        }
    }

    private void RequireSound()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (_failure is { } failure)
        {
            throw new IOException($"An earlier write to '{Name}' failed: {failure.Message}", failure);
        }
    }

    private CubeCorruptException Damaged(long position) => new(Name, $"the record at byte {position} is cut short or fails its checksum");
}
