namespace Grasshopper.Linq.Format;

/// <summary>Where a record lies in its log.</summary>
internal readonly record struct RecordAddress(long Position, int Length)
{
    public static RecordAddress Read(ByteReader reader) => new(reader.ReadLong(), reader.ReadInt(Array.MaxLength));

    public void Write(ByteWriter writer)
    {
        writer.WriteCount(Position);
        writer.WriteCount(Length);
    }
}

/// <summary>
/// An append-only file of checksummed records of any length. A new log is written until <see cref="Seal"/>, and only read
/// after it. A reopened log is only read. A failed write throws <see cref="IOException"/>, and so does every later one.
/// </summary>
internal interface IRecordLog : IDisposable
{
    /// <summary>The file's path, for messages.</summary>
    string Name { get; }

    /// <summary>Adds a record, which is durable only after <see cref="Flush"/> and then <see cref="Sync"/>.</summary>
    RecordAddress Append(ReadOnlySpan<byte> record);

    /// <summary>Hands every appended record to the operating system, and returns the position past the last.</summary>
    long Flush();

    /// <summary>Makes what was flushed durable. May run while another thread appends.</summary>
    void Sync();

    /// <summary>Flushes, syncs and ends the writing.</summary>
    void Seal();

    /// <summary>Reads and verifies one record. Thread-safe. Throws <see cref="ObjectDisposedException"/> once disposed.</summary>
    ByteReader Read(RecordAddress address);

    /// <summary>Reads every record in order, up to the first that is not whole.</summary>
    /// <param name="knownEnd">A position known to have been synced: a bad record before it is corruption, not a torn tail.</param>
    IEnumerable<ByteReader> Replay(long knownEnd);

    /// <summary>Whether a whole record follows a position that <see cref="Flush"/> once returned.</summary>
    bool ContinuesPast(long end);
}
