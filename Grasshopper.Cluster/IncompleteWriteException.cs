using Grasshopper.Linq;

namespace Grasshopper.Cluster;

/// <summary>A write to a cluster failed after it may have reached some regions. Repeating it with <see cref="WriteId"/> completes it.</summary>
public sealed class IncompleteWriteException : CubeException
{
    internal IncompleteWriteException(Guid writeId, Exception cause)
        : base($"{cause.Message} The write may have reached some regions. Repeating it with the id {writeId} and the same rows, in the same order, doubles nothing.", cause) =>
        WriteId = writeId;

    /// <summary>The id to repeat the write with. The regions that already have their part of it then change nothing.</summary>
    public Guid WriteId { get; }
}
