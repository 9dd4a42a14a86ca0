using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Matching;

/// <summary>
/// Collects restrictions on disjoint masks and applies the paper's reductions: a set without gaps is a range, the bits
/// that all allowed patterns share are a fixed pattern, a complete range is dropped, and all fixed patterns become one.
/// </summary>
internal sealed class Reduction(int keyLength)
{
    private readonly List<Restriction> _residues = [];
    private UInt128 _fixedMask;
    private UInt128 _fixedPattern;

    /// <param name="mask">A mask that shares no bit with those added before.</param>
    /// <param name="ranges">At least one range, in rising order. They may touch or overlap, and are overwritten.</param>
    public void Add(UInt128 mask, Span<PatternRange> ranges)
    {
        // Within a range every bit below the common prefix varies; between ranges, the bits in which their starts differ.
        UInt128 varying = 0;
        foreach (PatternRange range in ranges)
        {
            varying |= KeyBits.UpTo(KeyBits.Head(range.Low ^ range.High)) | (range.Low ^ ranges[0].Low);
        }

        UInt128 residue = mask & varying;
        _fixedMask |= mask & ~varying;
        _fixedPattern |= ranges[0].Low & ~varying;

        int count = 0;
        foreach (PatternRange range in ranges)
        {
            PatternRange next = new(range.Low & residue, range.High & residue);
            if (count > 0 && Touches(ranges[count - 1], next, residue))
            {
                ranges[count - 1] = ranges[count - 1] with { High = UInt128.Max(ranges[count - 1].High, next.High) };
            }
            else
            {
                ranges[count++] = next;
            }
        }

        if (count > 1)
        {
            _residues.Add(new SetRestriction(residue, ranges[..count].ToArray()));
        }
        else if (ranges[0] != new PatternRange(0, residue))
        {
            _residues.Add(new RangeRestriction(residue, ranges[0]));
        }
    }

    public CombinedMatcher ToMatcher(UInt128 prefix = default) =>
        new(keyLength, _fixedMask == 0 ? [.. _residues] : [new PointRestriction(_fixedMask, _fixedPattern), .. _residues], prefix);

    // Filling the bits outside the mask lets a carry ripple through them, which gives the next pattern under the mask.
    private static bool Touches(PatternRange first, PatternRange second, UInt128 mask) =>
        second.Low <= first.High || second.Low == (((first.High | ~mask) + 1) & mask);
}
