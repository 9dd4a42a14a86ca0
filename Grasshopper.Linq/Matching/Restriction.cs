using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Matching;

/// <summary>The patterns from <paramref name="Low"/> to <paramref name="High"/> under some mask, in the key's own bit positions.</summary>
internal readonly record struct PatternRange(UInt128 Low, UInt128 High);

/// <summary>A condition on the bits of a key under one mask: a point, a range or a set.</summary>
internal abstract class Restriction(UInt128 mask, UInt128 least, UInt128 greatest)
{
    public UInt128 Mask { get; } = mask;

    public UInt128 Least { get; } = least;

    public UInt128 Greatest { get; } = greatest;

    /// <summary>The most senior position at which the key's prefix agrees with no allowed pattern, or 0.</summary>
    public abstract int Mismatch(UInt128 key);

    /// <summary>The least allowed pattern at or above one that is no greater than <see cref="Greatest"/>.</summary>
    public abstract UInt128 Ceiling(UInt128 pattern);

    /// <summary>The allowed patterns from one to another, of which there must be some.</summary>
    public virtual PatternRange[] Between(UInt128 low, UInt128 high) => [new(UInt128.Max(low, Least), UInt128.Min(high, Greatest))];

    /// <summary>The positions at which a pattern can fall short of an allowed one, and those at which it can overshoot one.</summary>
    public virtual (UInt128 Short, UInt128 Over) Edges() => (Least, ~Greatest & Mask);
}

/// <summary>The paper's restriction (P): <c>x &amp; m = p</c>.</summary>
internal sealed class PointRestriction(UInt128 mask, UInt128 point) : Restriction(mask, point, point)
{
    public override int Mismatch(UInt128 key) => KeyBits.Head((key & Mask) ^ Least);

    public override UInt128 Ceiling(UInt128 pattern) => Least;
}

/// <summary>The paper's restriction (R): <c>x &amp; m</c> lies in <c>[a, b]</c>.</summary>
internal sealed class RangeRestriction(UInt128 mask, PatternRange range) : Restriction(mask, range.Low, range.High)
{
    public override int Mismatch(UInt128 key)
    {
        UInt128 pattern = key & Mask;
        return pattern < Least ? KeyBits.Head(pattern ^ Least) : pattern > Greatest ? KeyBits.Head(pattern ^ Greatest) : 0;
    }

    public override UInt128 Ceiling(UInt128 pattern) => UInt128.Max(pattern, Least);
}

/// <summary>The paper's restriction (S), with the set held as sorted, disjoint ranges.</summary>
internal sealed class SetRestriction(UInt128 mask, PatternRange[] ranges) : Restriction(mask, ranges[0].Low, ranges[^1].High)
{
    public override int Mismatch(UInt128 key)
    {
        // The allowed pattern that shares the longest prefix with a pattern is one of its two neighbours.
        UInt128 pattern = key & Mask;
        int next = FirstReaching(pattern);
        int above = next == ranges.Length ? KeyBits.Width : KeyBits.Head(pattern ^ UInt128.Max(pattern, ranges[next].Low));
        int below = next == 0 ? KeyBits.Width : KeyBits.Head(pattern ^ ranges[next - 1].High);
        return Math.Min(above, below);
    }

    public override UInt128 Ceiling(UInt128 pattern) => UInt128.Max(pattern, ranges[FirstReaching(pattern)].Low);

    public override PatternRange[] Between(UInt128 low, UInt128 high)
    {
        int last = FirstReaching(high);
        PatternRange[] within = ranges[FirstReaching(low)..(last < ranges.Length && ranges[last].Low <= high ? last + 1 : last)];
        within[0] = within[0] with { Low = UInt128.Max(low, within[0].Low) };
        within[^1] = within[^1] with { High = UInt128.Min(high, within[^1].High) };
        return within;
    }

    public override (UInt128 Short, UInt128 Over) Edges()
    {
        // The gap between two neighbours lies below the bit at which they part.
        (UInt128 under, UInt128 over) = base.Edges();
        for (int i = 1; i < ranges.Length; i++)
        {
            UInt128 gap = KeyBits.UpTo(KeyBits.Head(ranges[i - 1].High ^ ranges[i].Low) - 1) & Mask;
            under |= ranges[i].Low & gap;
            over |= ~ranges[i - 1].High & gap;
        }

        return (under, over);
    }

    private int FirstReaching(UInt128 pattern)
    {
        int low = 0, high = ranges.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = ranges[middle].High < pattern ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
