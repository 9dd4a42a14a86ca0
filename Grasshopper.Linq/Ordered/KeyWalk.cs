using Grasshopper.Linq.Matching;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Ordered;

/// <summary>Shows a user's cursor to the hop loop as entries of one key each, and folds the matching ones into a bag.</summary>
internal struct KeyWalk<TValue, TBag>(
    IKeyCursor<TValue> cursor, Matcher matcher, TBag bag, Func<TBag, UInt128, TValue, TBag> add, CancellationToken cancellation) : IEntryCursor
{
    public UInt128 First { get; private set; }

    public readonly UInt128 Last => First;

    public TBag Bag { get; private set; } = bag;

    public bool Seek(UInt128 key)
    {
        cancellation.ThrowIfCancellationRequested();
        return cursor.Seek(key) && Arrive(key);
    }

    public bool Crawl(UInt128 through)
    {
        do
        {
            cancellation.ThrowIfCancellationRequested();
            if (matcher.Match(First))
            {
                Bag = add(Bag, First, cursor.Get());
            }

            if (!cursor.Scan())
            {
                return false;
            }
        }
        while (Arrive(First) && First <= through);

        return true;
    }

    // A store that is out of order would lose matches, or be searched for ever.
    private bool Arrive(UInt128 least) => (First = cursor.Key) >= least ? true : throw OutOfOrder(First, least);

    private static InvalidOperationException OutOfOrder(UInt128 key, UInt128 least) => new(
        $"The cursor moved to the key {key:X}, which is below {least:X}. The store must order its keys as unsigned numbers: as bytes, the senior one first.");
}
