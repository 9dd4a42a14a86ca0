using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Matching;

namespace Grasshopper.Tests.Matching;

/// <summary>The coordinates allowed under one mask of a small curve.</summary>
internal sealed record Allowed(int Mask, int[] Coordinates)
{
    public bool Admits(int key) => Coordinates.Contains(Curve.Extract(key, Mask));

    public override string ToString() => $"mask {Mask:b} in {{{string.Join(",", Coordinates)}}}";
}

/// <summary>
/// A curve short enough to visit every key. Its bits sit at the given positions of a real key, so the same cases can
/// straddle the two halves of a 128-bit key.
/// </summary>
internal sealed class Curve(int bits, int shift = 0)
{
    public int Keys => 1 << bits;

    private UInt128 Padding => KeyBits.UpTo(shift);

    public static int Extract(int key, int mask)
    {
        int value = 0;
        for (int bit = 30; bit >= 0; bit--)
        {
            value = (mask >> bit & 1) == 0 ? value : value << 1 | (key >> bit & 1);
        }

        return value;
    }

    public static IEnumerable<int[]> Ranges(int mask) =>
        from low in Enumerable.Range(0, 1 << int.PopCount(mask))
        from length in Enumerable.Range(1, (1 << int.PopCount(mask)) - low)
        select Enumerable.Range(low, length).ToArray();

    public static IEnumerable<int[]> Sets(int mask) =>
        from members in Enumerable.Range(1, (1 << (1 << int.PopCount(mask))) - 1)
        select Enumerable.Range(0, 1 << int.PopCount(mask)).Where(value => (members >> value & 1) == 1).ToArray();

    /// <summary>Builds the restrictions as they are given.</summary>
    public CombinedMatcher Plain(params Allowed[] parts) => new(bits + shift, [new PointRestriction(Padding, 0), .. parts.Select(Restrict)]);

    /// <summary>Builds the restrictions through the reductions.</summary>
    public CombinedMatcher Reduced(params Allowed[] parts)
    {
        var reduction = new Reduction(bits + shift);
        reduction.Add(Padding, [default]);
        foreach (Allowed part in parts)
        {
            reduction.Add(Place(part.Mask), Runs(part));
        }

        return reduction.ToMatcher();
    }

    /// <summary>Checks a conjunction, with and without the reductions.</summary>
    public void Verify(params Allowed[] parts)
    {
        Verify(Plain(parts), [parts]);
        Verify(Reduced(parts), [parts]);
    }

    /// <summary>Compares Match, Mismatch, Hint and the bounds with their definitions, on every key.</summary>
    public void Verify(Matcher matcher, Allowed[][] union)
    {
        int[] matches = [.. Enumerable.Range(0, Keys).Where(key => union.Any(parts => parts.All(part => part.Admits(key))))];
        Require(matcher.Bounds == (Place(matches[0]), Place(matches[^1])), "the bounds", 0);
        for (int key = 0; key < Keys; key++)
        {
            // A prefix stops being feasible where the key leaves the match that it follows for longest.
            int mismatch = int.MaxValue, next = -1;
            foreach (int match in matches)
            {
                mismatch = Math.Min(mismatch, 32 - int.LeadingZeroCount(key ^ match));
                next = next < 0 && match > key ? match : next;
            }

            Require(matcher.Mismatch(Place(key)) == (mismatch == 0 ? 0 : mismatch + shift), "Mismatch", key);
            Require(matcher.Match(Place(key)) == (mismatch == 0), "Match", key);
            if (mismatch != 0)
            {
                Require(matcher.TryHint(Place(key), out UInt128 hint) ? next >= 0 && hint == Place(next) : next < 0, "Hint", key);
            }
        }

        void Require(bool condition, string what, int key)
        {
            if (!condition)
            {
                string query = string.Join(" or ", union.Select(parts => string.Join<Allowed>(" and ", parts)));
                throw new AssertionException($"{what} is wrong at key {key:b} for {query}.");
            }
        }
    }

    private UInt128 Place(int key) => (UInt128)key << shift;

    private Restriction Restrict(Allowed part) => Runs(part) switch
    {
        [var only] when only.Low == only.High => new PointRestriction(Place(part.Mask), only.Low),
        [var only] => new RangeRestriction(Place(part.Mask), only),
        var many => new SetRestriction(Place(part.Mask), many),
    };

    private PatternRange[] Runs(Allowed part) =>
    [
        .. part.Coordinates.Index().GroupBy(entry => entry.Item - entry.Index, entry => KeyBits.Deposit((ulong)entry.Item, Place(part.Mask)))
            .Select(run => new PatternRange(run.First(), run.Last())),
    ];
}
