namespace Grasshopper.Linq.Matching;

/// <summary>Knows which keys a query admits, and nothing of where keys are stored. Immutable.</summary>
internal abstract class Matcher
{
    /// <summary>The bounding interval: the least and the greatest matching key.</summary>
    public abstract (UInt128 Min, UInt128 Max) Bounds { get; }

    public bool Match(UInt128 key) => Mismatch(key) == 0;

    /// <summary>The most senior position at which the key's prefix agrees with no matching key, or 0 if the key matches.</summary>
    public abstract int Mismatch(UInt128 key);

    /// <summary>The least matching key above one that does not match. False if there is none.</summary>
    public abstract bool TryHint(UInt128 key, out UInt128 hint);
}
