using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Matching;

/// <summary>
/// The shape of a conjunction's matching keys within one fundamental region: clusters, with lacunae between them. The figures
/// are exact for a point, and estimates for ranges and sets.
/// </summary>
internal readonly struct Locus
{
    private readonly UInt128 _short;
    private readonly UInt128 _over;

    /// <param name="matcher">The conjunction.</param>
    /// <param name="length">The order of the region: the paper's n, less a prefix that all its keys share.</param>
    public Locus(CombinedMatcher matcher, int length)
    {
        UInt128 region = KeyBits.UpTo(length), residues = 0;
        foreach (Restriction restriction in matcher.Restrictions)
        {
            (UInt128 under, UInt128 over) = restriction.Edges();
            _short |= under & region;
            _over |= over & region;
            Fixed |= restriction is PointRestriction ? restriction.Mask & region : 0;
            residues |= restriction is PointRestriction ? 0 : restriction.Mask & region;
        }

        (Length, Tail, IsPoint) = (length, Math.Min(length, matcher.Tail), residues == 0);
    }

    public int Length { get; }

    /// <summary>Each cluster of a point has 2 to this power of keys.</summary>
    public int Tail { get; }

    /// <summary>The mask of the fixed pattern.</summary>
    public UInt128 Fixed { get; }

    public bool IsPoint { get; }

    /// <summary>The share of the region's keys that have the fixed pattern: 2^-d.</summary>
    public double Share => Math.ScaleB(1, -(int)UInt128.PopCount(Fixed));

    /// <summary>2^(n - d - tail). Ranges and sets have no more than this.</summary>
    public double Clusters => Math.ScaleB(Share, Length - Tail);

    /// <summary>The share of the region's keys that lie between the clusters of a point: (spread - 2^(n - d)) / 2^n.</summary>
    public double LacunaShare => 1 - Math.ScaleB((double)Fixed, -Length) - Share;

    /// <summary>
    /// The paper's partial sum over the masks' components up to a position: the keys between the last cluster of one region of that
    /// order and the first of the next. A component's term, 2^head - r * 2^tail, is what its patterns leave out at the two ends.
    /// </summary>
    public double Lacuna(int position) => (double)(_short & KeyBits.UpTo(position)) + (double)(_over & KeyBits.UpTo(position));

    /// <summary>The most junior position at which a mismatch means a lacuna of at least this many keys, or 0 if there is none.</summary>
    public int FirstReaching(double keys)
    {
        // The sum up to a position is less than twice 2 to that power, so no lower position can reach it.
        int below = Math.Clamp(Math.ILogB(keys), 1, Length + 1) - 1;
        for (UInt128 edges = (_short | _over) & ~KeyBits.UpTo(below); edges != 0; edges &= edges - 1)
        {
            int position = (int)UInt128.TrailingZeroCount(edges) + 1;
            if (Lacuna(position) >= keys)
            {
                return position;
            }
        }

        return 0;
    }
}
