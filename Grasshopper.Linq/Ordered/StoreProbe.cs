using System.Diagnostics;
using Grasshopper.Linq.Matching;

namespace Grasshopper.Linq.Ordered;

/// <summary>
/// Times a store's steps and hops, each with the matcher's share of the work. It moves only forwards, as a search does, so that
/// neither is flattered by entries that the other has just brought into a cache.
/// </summary>
internal static class StoreProbe
{
    private const int Steps = 256;
    private const int Hops = 32;

    // The entries that a hop passes: about as many as make one pay.
    private const int Stride = 16;

    // Long enough for the JIT to optimize the cursor in the first half, which is not counted.
    private static readonly TimeSpan Duration = TimeSpan.FromMilliseconds(500);

    /// <summary>Null if the store is too small for one round.</summary>
    public static double? Measure<TValue>(KeyCurve curve, IKeyCursor<TValue> cursor)
    {
        // A range on the first dimension, which becomes a fixed pattern and a residue: a matcher of middling cost.
        UInt128 mask = curve.Layout.MaskOf(0);
        ulong max = ulong.MaxValue >> (64 - (int)UInt128.PopCount(mask));
        Reduction reduction = new(curve.Length);
        reduction.Add(mask, [new(curve.Layout.PatternOf(0, max - (max / 5)), curve.Layout.PatternOf(0, max - (max / 7)))]);
        Matcher matcher = reduction.ToMatcher();

        List<double> ratios = [];
        bool isAtStart = true;
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < Duration || ratios.Count == 0;)
        {
            if ((!isAtStart || cursor.Seek(0)) && Round(cursor, matcher, curve.MaxKey) is { } ratio)
            {
                ratios.Add(ratio);
                isAtStart = false;
            }
            else if (isAtStart)
            {
                break;
            }
            else
            {
                isAtStart = true;
            }
        }

        return ratios.Count == 0 ? null : ratios.Skip(ratios.Count / 2).Order().ElementAt(ratios.Count / 4);
    }

    private static double? Round<TValue>(IKeyCursor<TValue> cursor, Matcher matcher, UInt128 maxKey)
    {
        UInt128 first = cursor.Key;
        long start = Stopwatch.GetTimestamp();
        for (int step = 0; step < Steps; step++)
        {
            if (!cursor.Scan())
            {
                return null;
            }

            matcher.Match(cursor.Key);
        }

        long middle = Stopwatch.GetTimestamp();
        UInt128 stride = ((cursor.Key - first) / (Steps / Stride)) + 1;
        for (int hop = 0; hop < Hops; hop++)
        {
            UInt128 key = cursor.Key;
            if (matcher.Mismatch(key) != 0)
            {
                matcher.TryHint(key, out _);
            }

            if (key > maxKey || stride > maxKey - key || !cursor.Seek(key + stride))
            {
                return null;
            }
        }

        return (middle - start + 1.0) / Steps / ((Stopwatch.GetTimestamp() - middle + 1.0) / Hops);
    }
}
