using Grasshopper.Linq.Storage;

namespace Grasshopper.Storage.Tests.Support;

/// <summary>Passes every record and manifest that is read through <paramref name="edit"/>, after its checksum was verified.</summary>
internal sealed class EditedStore(ICubeStore store, Func<byte[], byte[]> edit) : ICubeStore
{
    public string Name => store.Name;

    public ByteReader ReadManifest() => store.ReadManifest() is { } manifest ? Edit(manifest) : null;

    public void WriteManifest(ReadOnlySpan<byte> manifest) => store.WriteManifest(manifest);

    public IRecordLog CreateLog(long id) => store.CreateLog(id);

    public IRecordLog OpenLog(long id) => new Log(store.OpenLog(id), this);

    public void DeleteLog(long id) => store.DeleteLog(id);

    public IReadOnlyList<long> ListLogs() => store.ListLogs();

    public ICubeStore CreateBackup(string directory) => store.CreateBackup(directory);

    public void Dispose() => store.Dispose();

    private ByteReader Edit(ByteReader record) => new(edit(record.ToArray()), Name);

    private sealed class Log(IRecordLog log, EditedStore store) : IRecordLog
    {
        public string Name => log.Name;

        public RecordAddress Append(ReadOnlySpan<byte> record) => log.Append(record);

        public long Flush() => log.Flush();

        public void Sync() => log.Sync();

        public void Seal() => log.Seal();

        public ByteReader Read(RecordAddress address) => store.Edit(log.Read(address));

        public IEnumerable<ByteReader> Replay(long knownEnd) => log.Replay(knownEnd).Select(store.Edit);

        public bool ContinuesPast(long end) => log.ContinuesPast(end);

        public void Dispose() => log.Dispose();
    }
}
