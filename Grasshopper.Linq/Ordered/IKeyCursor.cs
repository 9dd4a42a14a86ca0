namespace Grasshopper.Linq.Ordered;

/// <summary>
/// A position in a store that keeps its keys in rising order: the paper's Seek, Scan and Get. A key may occur more than once.
/// <see cref="Key"/>, <see cref="Get"/> and <see cref="Scan"/> are used only after a move has returned true. The thread that opens
/// a cursor is the only one that uses it, and disposes it.
/// </summary>
/// <typeparam name="TValue">What the store keeps under a key.</typeparam>
public interface IKeyCursor<out TValue> : IDisposable
{
    /// <summary>The key of the present entry.</summary>
    UInt128 Key { get; }

    /// <summary>Moves to the first entry whose key is at or above this one. False if there is none.</summary>
    bool Seek(UInt128 key);

    /// <summary>Moves to the next entry. False if there is none.</summary>
    bool Scan();

    /// <summary>The value of the present entry. It is asked for only where the key matches.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1716", Justification = "The paper's name.")]
    TValue Get();
}
