using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using FASTER.core;
using Grasshopper.Linq.Format;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Storage.Faster.Logs;

/// <summary>Appends records to a new file through a FasterLog of its own. For one caller at a time, and of no use after a failure.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The device holds nothing to release.")]
internal sealed class LogWriter
{
    private readonly long _id;
    private readonly LogLayout _layout;
    private readonly InlineDevice _device;
    private readonly FasterLog _log;
    private readonly byte[] _entry;

    public LogWriter(IFile file, long id, LogLayout layout)
    {
        _id = id;
        _layout = layout;
        _device = new InlineDevice { File = file, End = LogLayout.FirstPosition };
        _log = layout.Start(_device);
        _entry = new byte[layout.PageLength];
    }

    public RecordAddress Append(ReadOnlySpan<byte> record)
    {
        var address = new RecordAddress(_layout.NextChunk(_device.End), record.Length);
        do
        {
            long position = _layout.NextChunk(_device.End);
            int length = Math.Min(record.Length, _layout.Room(position));
            var chunk = new Chunk(position == address.Position, record.Length, record[..length]);

            // The entry that starts a page makes FASTER write the page before it.
            long actual = _log.Enqueue(chunk.Write(_entry, _id, position));
            Check(actual == position);
            _device.End = LogLayout.EndOf(position, length);
            record = record[length..];
        }
        while (!record.IsEmpty);
        return address;
    }

    /// <summary>Writes what is still in memory, and returns the position past the last record.</summary>
    public long Flush()
    {
        // No other thread is inside this log, so the write has happened by the time Commit returns.
        _log.Commit(spinWait: false);
        Check(_log.FlushedUntilAddress >= _device.End);
        return _device.End;
    }

    private void Check(bool isAsExpected)
    {
        if (_device.Failure is { } failure)
        {
            throw new IOException(failure.Message, failure);
        }

        if (!isAsExpected)
        {
            throw new UnreachableException("FasterLog did not lay out or flush its entries as version 2.6.5 does.");
        }
    }
}
