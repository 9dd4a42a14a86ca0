using System.Runtime.InteropServices;

namespace Grasshopper.Linq.Segments;

/// <summary>The codes from <paramref name="Low"/> to <paramref name="High"/>, both included.</summary>
internal readonly record struct CodeRange(ulong Low, ulong High) : IComparable<CodeRange>
{
    public int CompareTo(CodeRange other) => Low.CompareTo(other.Low);
}

/// <summary>A set of one column's codes, as sorted ranges with gaps between them. Immutable.</summary>
internal sealed class CodeSet
{
    public static readonly CodeSet Empty = new([]);

    private CodeSet(CodeRange[] ranges) => Ranges = ranges;

    public CodeRange[] Ranges { get; }

    public bool IsEmpty => Ranges.Length == 0;

    public ulong Count
    {
        get
        {
            ulong count = 0;
            foreach (CodeRange range in Ranges)
            {
                count += range.High - range.Low + 1;
            }

            return count;
        }
    }

    /// <summary>The codes from <paramref name="start"/> up to but not including <paramref name="end"/>.</summary>
    public static CodeSet Between(ulong start, ulong end) => start < end ? new([new(start, end - 1)]) : Empty;

    /// <summary>The union of ranges in any order. The list is overwritten.</summary>
    public static CodeSet Of(List<CodeRange> ranges)
    {
        Span<CodeRange> span = CollectionsMarshal.AsSpan(ranges);
        span.Sort();
        int count = 0;
        foreach (CodeRange range in span)
        {
            if (count > 0 && range.Low <= span[count - 1].High + 1)
            {
                span[count - 1] = span[count - 1] with { High = Math.Max(span[count - 1].High, range.High) };
            }
            else
            {
                span[count++] = range;
            }
        }

        return new(span[..count].ToArray());
    }

    public CodeSet Union(CodeSet other) => Of([.. Ranges, .. other.Ranges]);

    public CodeSet Intersect(CodeSet other)
    {
        List<CodeRange> common = [];
        foreach (CodeRange range in Ranges)
        {
            foreach (CodeRange overlap in other.Overlapping(range.Low, range.High))
            {
                common.Add(new(Math.Max(range.Low, overlap.Low), Math.Min(range.High, overlap.High)));
            }
        }

        return new([.. common]);
    }

    public CodeSet Complement(ulong maxCode)
    {
        List<CodeRange> gaps = [];
        ulong next = 0;
        foreach (CodeRange range in Ranges)
        {
            if (range.Low > next)
            {
                gaps.Add(new(next, range.Low - 1));
            }

            next = range.High + 1;
        }

        return new(next <= maxCode ? [.. gaps, new(next, maxCode)] : [.. gaps]);
    }

    public bool Contains(ulong code) => FirstReaching(code) is int next && next < Ranges.Length && Ranges[next].Low <= code;

    /// <summary>The ranges that share a code with the interval.</summary>
    public ReadOnlySpan<CodeRange> Overlapping(ulong low, ulong high)
    {
        int first = FirstReaching(low), end = FirstReaching(high);
        return Ranges.AsSpan(first, (end < Ranges.Length && Ranges[end].Low <= high ? end + 1 : end) - first);
    }

    private int FirstReaching(ulong code)
    {
        CodeRange[] ranges = Ranges;
        int first = 0;
        for (int count = ranges.Length; count > 0;)
        {
            int half = (count + 1) >> 1;
            first += half & -(ranges[first + half - 1].High < code ? 1 : 0);
            count -= half;
        }

        return first;
    }
}
