using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Writing;

/// <summary>
/// State of a cube's owner that commits together with the rows, as a cluster's region keeps the ids of its writes. A write may
/// carry an entry. Each checkpoint stores one entry that stands for all so far. It is called under the write lock.
/// </summary>
internal interface ILedger
{
    /// <summary>Takes in an entry: on opening, and before the write that carries it is durable.</summary>
    void Apply(ByteReader entry);

    /// <summary>The one entry that makes this state from an empty one.</summary>
    byte[] Summarize();
}
