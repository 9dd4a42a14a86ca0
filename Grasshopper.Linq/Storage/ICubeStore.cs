using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Storage;

/// <summary>
/// The files of one durable cube: numbered logs, and one manifest that says which of them count. The store holds the cube's
/// lock until it is disposed, and knows nothing of what the records mean. Thread-safe, but for one manifest write at a time.
/// </summary>
internal interface ICubeStore : IDisposable
{
    /// <summary>The directory, for messages.</summary>
    string Name { get; }

    /// <summary>The last manifest written, or null for a cube that never had one. Never an older one, and never null for damage.</summary>
    ByteReader? ReadManifest();

    /// <summary>
    /// Replaces the manifest, atomically and durably, after making the existence of every log created so far durable.
    /// If this throws, a reopened store has either the old manifest or the new one.
    /// </summary>
    void WriteManifest(ReadOnlySpan<byte> manifest);

    /// <summary>Starts a log under an unused id. The same records, appended to any new log without a flush, get the same addresses.</summary>
    IRecordLog CreateLog(long id);

    /// <summary>Opens a log for reading. Creates and changes nothing.</summary>
    /// <exception cref="CubeCorruptException">The log is missing.</exception>
    IRecordLog OpenLog(long id);

    /// <summary>Removes a log that is not open, if it exists.</summary>
    void DeleteLog(long id);

    /// <summary>The ids of the logs that exist, whether or not the manifest names them.</summary>
    IReadOnlyList<long> ListLogs();

    /// <summary>
    /// Starts a store of the same kind in a new or empty directory. Until it has a manifest it opens as damaged, so that an
    /// unfinished backup cannot pass for an empty cube.
    /// </summary>
    ICubeStore CreateBackup(string directory);
}
