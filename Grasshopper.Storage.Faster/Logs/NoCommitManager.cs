using FASTER.core;

namespace Grasshopper.Storage.Faster.Logs;

/// <summary>
/// Keeps FasterLog from writing commit files, whose failures it swallows and whose loss it takes for an empty log. A log
/// ends where the manifest and the checksums say that it does.
/// </summary>
internal sealed class NoCommitManager : ILogCommitManager
{
    public static NoCommitManager Instance { get; } = new();

    public void Commit(long beginAddress, long untilAddress, byte[] commitMetadata, long commitNum, bool forceWriteMetadata)
    {
    }

    public byte[]? GetCommitMetadata(long commitNum) => null;

    public IEnumerable<long> ListCommits() => [];

    public void RemoveCommit(long commitNum)
    {
    }

    public void RemoveAllCommits()
    {
    }

    public void OnRecovery(long commitNum)
    {
    }

    public void Dispose()
    {
    }
}
