using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Keys;

/// <summary>
/// Maps a dimension's codes to key coordinates, in order. Each senior bit of a coordinate halves the rows as evenly as the
/// values allow, so skew wastes no key bits. Those bits name a bucket of codes; the junior bits are the offset within it.
/// </summary>
internal sealed class Axis
{
    private const int MaxBucketBits = 8;

    // The first code of each bucket. An empty bucket starts where the next one does, and the last is never empty.
    private readonly ulong[] _starts;
    private readonly int _offsetBits;
    private readonly int _droppedBits;

    private Axis(ulong[] starts, ulong maxCode)
    {
        _starts = starts;
        ulong widest = maxCode - starts[^1];
        for (int i = 1; i < starts.Length; i++)
        {
            widest = Math.Max(widest, starts[i] == starts[i - 1] ? 0 : starts[i] - starts[i - 1] - 1);
        }

        int bucketBits = int.Log2(starts.Length);
        _offsetBits = Math.Min(KeyBits.Head(widest), 63 - bucketBits);
        _droppedBits = KeyBits.Head(widest) - _offsetBits;
        Width = bucketBits + _offsetBits;
    }

    /// <summary>The bits in a coordinate.</summary>
    public int Width { get; }

    /// <summary>The axis whose coordinates are its codes.</summary>
    public static Axis Plain(int width) => new([0], (1UL << width) - 1);

    /// <summary>Chooses the buckets from a sorted sample of the rows' codes.</summary>
    public static Axis Fit(ReadOnlySpan<ulong> sample, ulong maxCode)
    {
        List<(ulong Start, Range Rows)> buckets = [(0, 0..sample.Length)];

        // Small segments have few blocks, and so no use for many buckets.
        for (int bits = Math.Min(MaxBucketBits, int.Log2(sample.Length) - 4); bits > 0; bits--)
        {
            List<(ulong Start, Range Rows)> halves = new(2 * buckets.Count);
            bool anySplit = false;
            foreach ((ulong start, Range rows) in buckets)
            {
                int cut = rows.Start.Value + EvenCut(sample[rows]);
                bool splits = cut > rows.Start.Value;
                halves.Add((start, rows.Start..cut));
                halves.Add((splits ? sample[cut] : start, cut..rows.End));
                anySplit |= splits;
            }

            if (!anySplit)
            {
                break;
            }

            buckets = halves;
        }

        return new Axis([.. buckets.Select(bucket => bucket.Start)], maxCode);
    }

    public static Axis Read(ByteReader reader, ulong maxCode)
    {
        var starts = new ulong[1 << reader.ReadInt(MaxBucketBits)];
        for (int i = 1; i < starts.Length; i++)
        {
            ulong step = reader.ReadNumber();
            reader.Require(step <= maxCode - starts[i - 1], "a key bucket lies beyond its column's codes");
            starts[i] = starts[i - 1] + step;
        }

        return new Axis(starts, maxCode);
    }

    public void Write(ByteWriter writer)
    {
        writer.WriteCount(int.Log2(_starts.Length));
        for (int i = 1; i < _starts.Length; i++)
        {
            writer.WriteNumber(_starts[i] - _starts[i - 1]);
        }
    }

    public ulong CoordinateOf(ulong code)
    {
        int bucket = 0;
        for (int step = _starts.Length >> 1; step > 0; step >>= 1)
        {
            bucket += step & -(_starts[bucket + step] <= code ? 1 : 0);
        }

        return ((ulong)bucket << _offsetBits) | ((code - _starts[bucket]) >> _droppedBits);
    }

    // The boundary between two different codes that is nearest the middle, or 0 if all are equal.
    private static int EvenCut(ReadOnlySpan<ulong> codes)
    {
        if (codes.IsEmpty)
        {
            return 0;
        }

        ulong median = codes[codes.Length / 2];
        int before = codes.IndexOf(median), after = codes.LastIndexOf(median) + 1;
        return before >= codes.Length - after ? before : after;
    }
}
