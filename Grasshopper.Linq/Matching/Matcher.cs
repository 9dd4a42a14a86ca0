namespace Grasshopper.Linq.Matching;

/// <summary>Knows which keys a query admits, and nothing of where keys are stored. Immutable.</summary>
internal abstract class Matcher
{
    /// <summary>The bounding interval: the least and the greatest matching key.</summary>
    public abstract (UInt128 Min, UInt128 Max) Bounds { get; }

    /// <summary>The number of junior bits that no restriction looks at. Keys that differ only in them match alike.</summary>
    public abstract int Tail { get; }

    /// <summary>Whether nothing is left to check: every key of the bounding interval matches.</summary>
    public virtual bool IsTrivial => false;

    public abstract bool Match(UInt128 key);

    /// <summary>The most senior position at which the key's prefix agrees with no matching key, or 0 if the key matches.</summary>
    public abstract int Mismatch(UInt128 key);

    /// <summary>The least matching key above one that does not match. False if there is none.</summary>
    public abstract bool TryHint(UInt128 key, out UInt128 hint);

    /// <summary>
    /// The matcher for one partition, with the common prefix of its ends factored out. It may be asked only about keys with
    /// that prefix. Null is the trivial mismatch: no key from <paramref name="first"/> to <paramref name="last"/> matches.
    /// </summary>
    public abstract Matcher? Within(UInt128 first, UInt128 last);
}
