using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Matching;

namespace Grasshopper.Linq.Scanning;

/// <summary>
/// A forward walk over entries that each cover an interval of keys, in rising order. <see cref="First"/> and
/// <see cref="Last"/> may be read only after a move has returned true.
/// </summary>
internal interface IEntryCursor
{
    UInt128 First { get; }

    UInt128 Last { get; }

    /// <summary>Moves on to the first entry whose last key is at or above this one. False if there is none.</summary>
    bool Seek(UInt128 key);

    /// <summary>Takes this entry and those after it that start at or below the key, and moves past them. False at the end.</summary>
    bool Crawl(UInt128 through);
}

/// <summary>The crawler, the frog and the grasshopper, which differ only in their threshold.</summary>
internal static class HopLoop
{
    /// <param name="matcher">Says which keys are wanted.</param>
    /// <param name="threshold">Only a mismatch above this position causes a hop: 0 for the frog, the key's length for the crawler.</param>
    /// <param name="bounds">The keys to visit: the matcher's bounding interval, or the part of it in one partition.</param>
    /// <param name="cursor">Not yet moved.</param>
    /// <returns>The number of seeks to a hint.</returns>
    public static long Run<TCursor>(Matcher matcher, int threshold, (UInt128 Min, UInt128 Max) bounds, ref TCursor cursor)
        where TCursor : IEntryCursor
    {
        (UInt128 floor, UInt128 max) = bounds;
        UInt128 region = KeyBits.UpTo(Math.Max(threshold, matcher.Tail));
        long hops = 0;
        for (bool more = cursor.Seek(floor); more && cursor.First <= max;)
        {
            UInt128 key = UInt128.Max(cursor.First, floor);
            if (matcher.Mismatch(key) > threshold)
            {
                if (!matcher.TryHint(key, out floor) || floor > max)
                {
                    break;
                }

                if (floor > cursor.Last)
                {
                    hops++;
                    more = cursor.Seek(floor);
                    continue;
                }

                key = floor;
            }

            // No key with the same bits above the threshold can cause a hop, so the matcher is not asked about them.
            more = cursor.Crawl(UInt128.Min(max, key | region));
        }

        return hops;
    }
}
