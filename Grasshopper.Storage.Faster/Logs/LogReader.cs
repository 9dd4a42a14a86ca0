using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using FASTER.core;
using Grasshopper.Storage.Faster.Files;

namespace Grasshopper.Storage.Faster.Logs;

/// <summary>
/// Reads records from any log of a store, for one caller at a time. A FasterLog keeps every buffer that it has used, so a
/// store has a reader for each concurrent read, and not one for each of its hundreds of files.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The device holds nothing to release.")]
internal sealed class LogReader
{
    // How much to fetch for a record of unknown length. FASTER reads again if it is longer.
    private const int Guess = 1000;

    private readonly LogLayout _layout;
    private readonly InlineDevice _device = new();
    private readonly FasterLog _log;
    private readonly byte[] _entry;

    public LogReader(LogLayout layout)
    {
        _layout = layout;

        // FASTER refuses a length beyond the page size before it asks for memory.
        _entry = new byte[layout.PageLength];
        _log = layout.Start(_device, readsInto: _ => _entry);
        _log.CommittedUntilAddress = long.MaxValue;
    }

    /// <summary>Returns the record that starts at a position, or null if no whole one does.</summary>
    /// <param name="file">The log's file.</param>
    /// <param name="id">The log's id.</param>
    /// <param name="limit">The length of the file, which bounds what is allocated.</param>
    /// <param name="position">The start of the record, and on return its end.</param>
    /// <param name="length">The length that the record must have, if it is known.</param>
    /// <exception cref="IOException">The file could not be read.</exception>
    public byte[]? Read(IFile file, long id, long limit, ref long position, int? length)
    {
        _device.File = file;
        _device.Failure = null;
        if (position < LogLayout.FirstPosition || position >= limit || length < 0 || _layout.Room(position) < 0
            || !TryRead(id, position, length ?? Guess, out Chunk chunk)
            || !chunk.IsFirst || chunk.Remaining != (length ?? chunk.Remaining)
            || chunk.Remaining > Math.Min(limit - position, Array.MaxLength))
        {
            return null;
        }

        byte[] record = GC.AllocateUninitializedArray<byte>(chunk.Remaining);
        for (Span<byte> rest = record; ;)
        {
            chunk.Bytes.CopyTo(rest);
            rest = rest[chunk.Bytes.Length..];
            position = LogLayout.EndOf(position, chunk.Bytes.Length);
            if (rest.IsEmpty)
            {
                return record;
            }

            if (!TryRead(id, position, rest.Length, out chunk) || chunk.IsFirst || chunk.Remaining != rest.Length)
            {
                return null;
            }
        }
    }

    private bool TryRead(long id, long position, int remaining, out Chunk chunk)
    {
        int room = _layout.Room(position);
        ValueTask<(byte[], int)> read = _log.ReadAsync(position, Chunk.HeaderLength + Math.Min(remaining, room));
        (_, int length) = read.IsCompleted ? read.Result : throw new UnreachableException("The device reads on the calling thread.");
        if (_device.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return Chunk.TryRead(_entry.AsSpan(0, length), id, position, out chunk) && chunk.Bytes.Length == Math.Min(chunk.Remaining, room);
    }
}
