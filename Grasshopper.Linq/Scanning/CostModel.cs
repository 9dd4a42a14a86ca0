using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Matching;

namespace Grasshopper.Linq.Scanning;

/// <summary>Decides, for one interval of keys, how large a lacuna must be to repay a hop.</summary>
internal readonly struct CostModel
{
    private readonly int _length;
    private readonly double _density;
    private readonly double _scanToSeek;

    /// <param name="first">The least key of the interval.</param>
    /// <param name="last">The greatest.</param>
    /// <param name="entries">The paper's card(A): the keys or blocks that are stored there.</param>
    /// <param name="scanToSeek">The paper's R: the cost of a step over the cost of a hint and a seek.</param>
    public CostModel(UInt128 first, UInt128 last, double entries, double scanToSeek) =>
        (_length, _density, _scanToSeek) = (KeyBits.Head(first ^ last), Math.Max(entries, 1) / ((double)(last - first) + 1), scanToSeek);

    /// <summary>The keys that span 1 / R entries. Over a whole curve, its logarithm is the paper's n - log2(card(A) * R).</summary>
    private double LeastLacuna => 1 / (_density * _scanToSeek);

    public static double? CheckRatio(double? ratio, string name) => ratio is null or (> 0 and < double.PositiveInfinity)
        ? ratio
        : throw new ArgumentOutOfRangeException(name, ratio, "The scan-to-seek ratio must be above 0 and finite.");

    public static int CheckThreshold(int threshold, string name) => threshold is >= 0 and <= KeyBits.Width
        ? threshold
        : throw new ArgumentOutOfRangeException(name, threshold, $"A threshold is a position in the key, from 0 to {KeyBits.Width}.");

    /// <param name="matcher">Refines the threshold by its lacunae, if it is known.</param>
    /// <param name="ceiling">A mismatch above this position causes a hop, whether or not that pays.</param>
    public int Threshold(Matcher? matcher, int ceiling = KeyBits.Width)
    {
        double least = Math.Min(LeastLacuna, Math.ScaleB(1, ceiling));
        switch (matcher)
        {
            case CombinedMatcher conjunction:
                Locus locus = new(conjunction, _length);
                return FrogWins(locus) ? 0 : Refine(locus, least);
            case UnionMatcher union:
                // A key mismatches only as far as its nearest branch does, so each branch must have long lacunae.
                int lowest = _length;
                foreach (Matcher branch in union.Branches)
                {
                    int threshold = Refine(new((CombinedMatcher)branch, _length), least);
                    if (threshold == _length)
                    {
                        return _length;
                    }

                    lowest = Math.Min(lowest, threshold);
                }

                return Math.Max(lowest, Threshold(null, ceiling) - 1);
            default:
                return (int)Math.Clamp(Math.Ceiling(Math.Log2(least)), 0, _length);
        }
    }

    /// <summary>The dense case: above this R, there are too few lacunae for the frog to lose to the crawler.</summary>
    public double R1(in Locus locus) => (locus.Clusters - 1) / (Math.ScaleB(_density, _length) * (1 - locus.Share));

    /// <summary>The sparse case, for a point on evenly spread keys: above this R, the frog wins even if it hops from every entry in a lacuna.</summary>
    public static double R2(in Locus locus) => locus.LacunaShare / (1 - locus.Share);

    private bool FrogWins(in Locus locus) => locus.Fixed != 0 && (_scanToSeek > R1(locus) || (locus.IsPoint && _scanToSeek > R2(locus)));

    // Every mismatch in a component of the fixed pattern lies in that component's lacuna, so the threshold is its tail. Under a
    // range or a set it stays where the lacunae get long: further down, the matcher would be asked all along a cluster.
    private int Refine(in Locus locus, double least) =>
        locus.FirstReaching(least) is > 0 and int position ? KeyBits.Head(~locus.Fixed & KeyBits.UpTo(position - 1)) : _length;
}
