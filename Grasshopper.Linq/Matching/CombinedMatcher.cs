using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Matching;

/// <summary>Matches the keys that satisfy every one of some restrictions on disjoint masks.</summary>
internal sealed class CombinedMatcher : Matcher
{
    private readonly UInt128 _keyMask;

    /// <param name="keyLength">The junior bits in which keys may differ.</param>
    /// <param name="restrictions">Their masks lie within those bits.</param>
    /// <param name="prefix">What every key has above those bits.</param>
    public CombinedMatcher(int keyLength, Restriction[] restrictions, UInt128 prefix = default)
    {
        _keyMask = KeyBits.UpTo(keyLength);
        Restrictions = restrictions;
        UInt128 min = prefix, max = prefix | _keyMask, masks = 0;
        foreach (Restriction restriction in restrictions)
        {
            min |= restriction.Least;
            max = (max & ~restriction.Mask) | restriction.Greatest;
            masks |= restriction.Mask;
        }

        Bounds = (min, max);
        Tail = (int)UInt128.TrailingZeroCount(masks);
    }

    public Restriction[] Restrictions { get; }

    public override (UInt128 Min, UInt128 Max) Bounds { get; }

    public override int Tail { get; }

    public override bool IsTrivial => Restrictions.Length == 0;

    public override bool Match(UInt128 key)
    {
        foreach (Restriction restriction in Restrictions)
        {
            if (restriction.Mismatch(key) != 0)
            {
                return false;
            }
        }

        return true;
    }

    public override int Mismatch(UInt128 key)
    {
        int position = 0;
        foreach (Restriction restriction in Restrictions)
        {
            position = Math.Max(position, restriction.Mismatch(key));
        }

        return position;
    }

    /// <summary>
    /// Grows the key at its most junior zero bit, at or above the mismatch, that leaves a prefix which every restriction
    /// allows. That bit may be free or belong to any mask.
    /// </summary>
    public override bool TryHint(UInt128 key, out UInt128 hint)
    {
        for (UInt128 zeros = ~key & _keyMask & ~KeyBits.UpTo(Mismatch(key) - 1); zeros != 0; zeros &= zeros - 1)
        {
            UInt128 growth = zeros & (0 - zeros);
            UInt128 junior = growth - 1;
            if (TryComplete((key | growth) & ~junior, junior, out hint))
            {
                return true;
            }
        }

        hint = 0;
        return false;
    }

    public override Matcher? Within(UInt128 first, UInt128 last)
    {
        if (!Match(first) && !(TryHint(first, out UInt128 hint) && hint <= last))
        {
            return null;
        }

        int length = KeyBits.Head(first ^ last);
        UInt128 suffix = KeyBits.UpTo(length), prefix = first & ~suffix;
        Reduction reduction = new(length);
        foreach (Restriction restriction in Restrictions)
        {
            // A key matches, so some pattern lies under the prefix.
            PatternRange[] ranges = restriction.Between(prefix & restriction.Mask, (prefix | suffix) & restriction.Mask);
            foreach (ref PatternRange range in ranges.AsSpan())
            {
                range = new(range.Low & suffix, range.High & suffix);
            }

            reduction.Add(restriction.Mask & suffix, ranges);
        }

        return reduction.ToMatcher(prefix);
    }

    // Fills the junior bits under each mask with the least pattern allowed under the prefix, and the free ones with zeros.
    private bool TryComplete(UInt128 prefix, UInt128 junior, out UInt128 key)
    {
        key = prefix;
        foreach (Restriction restriction in Restrictions)
        {
            UInt128 start = prefix & restriction.Mask;
            if (start > restriction.Greatest)
            {
                return false;
            }

            UInt128 least = restriction.Ceiling(start);
            if ((least & ~junior) != start)
            {
                return false;
            }

            key |= least;
        }

        return true;
    }
}
