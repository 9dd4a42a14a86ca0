using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Matching;

/// <summary>Matches the keys that satisfy every one of some restrictions on disjoint masks.</summary>
internal sealed class CombinedMatcher : Matcher
{
    private readonly UInt128 _keyMask;

    public CombinedMatcher(int keyLength, Restriction[] restrictions)
    {
        _keyMask = KeyBits.UpTo(keyLength);
        Restrictions = restrictions;
        UInt128 min = 0, max = _keyMask;
        foreach (Restriction restriction in restrictions)
        {
            min |= restriction.Least;
            max = (max & ~restriction.Mask) | restriction.Greatest;
        }

        Bounds = (min, max);
    }

    public Restriction[] Restrictions { get; }

    public override (UInt128 Min, UInt128 Max) Bounds { get; }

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
