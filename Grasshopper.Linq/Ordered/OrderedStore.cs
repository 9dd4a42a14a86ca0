using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Threading;

namespace Grasshopper.Linq.Ordered;

/// <summary>
/// Runs the grasshopper over a store of your own, whose keys lie on a <see cref="KeyCurve"/>. It holds no data and is immutable,
/// so change a setting with <c>with</c>. Any number of threads may search at once, if the store allows that.
/// </summary>
/// <typeparam name="TValue">What the store keeps under a key.</typeparam>
public sealed record OrderedStore<TValue>
{
    // Fewer steps than this are over before a helper has woken.
    private const int ParallelSteps = 1 << 13;

    private readonly KeyCurve _curve;
    private readonly Func<IKeyCursor<TValue>> _openCursor;
    private readonly KeyPartition[] _partitions;

    /// <param name="curve">The curve that made the keys.</param>
    /// <param name="openCursor">Called once for each partition that a search enters.</param>
    /// <param name="partitions">At least one, in rising order and not overlapping, as from <see cref="KeyCurve.Split"/>. A key in none is never found.</param>
    /// <exception cref="ArgumentException">The partitions are not so, one has a negative count, or one ends beyond the curve.</exception>
    public OrderedStore(KeyCurve curve, Func<IKeyCursor<TValue>> openCursor, params IEnumerable<KeyPartition> partitions)
    {
        ArgumentNullException.ThrowIfNull(curve);
        ArgumentNullException.ThrowIfNull(openCursor);
        ArgumentNullException.ThrowIfNull(partitions);
        (_curve, _openCursor, _partitions) = (curve, openCursor, [.. partitions]);
        if (FaultOfPartitions() is { } fault)
        {
            throw new ArgumentException(fault, nameof(partitions));
        }
    }

    /// <summary>R, the cost of a step over the cost of a hop; above 0 and finite. The default is 0.1, and <see cref="MeasureScanToSeek"/> gives the store's own.</summary>
    public double ScanToSeek
    {
        get;
        init => field = CostModel.CheckRatio(value, nameof(ScanToSeek))!.Value;
    } = 0.1;

    /// <summary>
    /// Only a mismatch above this bit causes a hop: 0 is the frog, and the key's length, or any more up to 128, is the crawler. Null,
    /// the default, is the grasshopper, with a threshold for each partition from <see cref="ScanToSeek"/>.
    /// </summary>
    public int? Threshold
    {
        get;
        init => field = value is int threshold ? CostModel.CheckThreshold(threshold, nameof(Threshold)) : null;
    }

    /// <summary>The most partitions that one search enters at once; at least 1, which is the default. A short search uses one thread anyway.</summary>
    public int MaxDegreeOfParallelism
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, nameof(MaxDegreeOfParallelism));
            field = value;
        }
    } = 1;

    /// <summary>
    /// Times steps and short hops for half a second, and returns their ratio for <see cref="ScanToSeek"/>. A store of less than about
    /// a thousand keys cannot be measured, and gets the present value back.
    /// </summary>
    public double MeasureScanToSeek()
    {
        using IKeyCursor<TValue> cursor = OpenCursor();
        return StoreProbe.Measure(_curve, cursor) ?? ScanToSeek;
    }

    /// <summary>The partitions that a search would enter, in order. The rest are trivial mismatches. It does not touch the store.</summary>
    /// <exception cref="ArgumentException">The matcher comes from another curve.</exception>
    public IReadOnlyList<PartitionPlan> Explain(KeyMatcher matcher)
    {
        KeyMatcher.Of(_curve, matcher, nameof(matcher));
        return [.. _partitions.Select(partition => PartitionPlan.Of(partition, matcher, Threshold, ScanToSeek)).OfType<PartitionPlan>()];
    }

    /// <summary>Collects the matching entries. Each partition fills a bag of its own, in key order, and the bags are merged in key order.</summary>
    /// <param name="matcher">From this store's curve.</param>
    /// <param name="newBag">Makes an empty bag, such as a zero or a new list.</param>
    /// <param name="add">Adds a key and its value to a bag. With more than one thread, it may run for several bags at once.</param>
    /// <param name="merge">Adds the second bag to the first.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="ArgumentException">The matcher comes from another curve.</exception>
    /// <exception cref="InvalidOperationException">A cursor gave a key out of order.</exception>
    public TBag Search<TBag>(
        KeyMatcher matcher, Func<TBag> newBag, Func<TBag, UInt128, TValue, TBag> add, Func<TBag, TBag, TBag> merge, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(newBag);
        ArgumentNullException.ThrowIfNull(add);
        ArgumentNullException.ThrowIfNull(merge);
        IReadOnlyList<PartitionPlan> plans = Explain(matcher);
        cancellationToken.ThrowIfCancellationRequested();
        var bags = new TBag[plans.Count];
        new SharedWork(plans.Count, SearchPartition).Run(plans.Sum(plan => plan.Steps) >= ParallelSteps ? MaxDegreeOfParallelism : 1);
        return bags.Length == 0 ? newBag() : bags.Aggregate(merge);

        void SearchPartition(int i)
        {
            using IKeyCursor<TValue> cursor = OpenCursor();
            KeyWalk<TValue, TBag> walk = new(cursor, plans[i].Matcher, newBag(), add, cancellationToken);
            HopLoop.Run(plans[i].Matcher, plans[i].Threshold, plans[i].Bounds, ref walk);
            bags[i] = walk.Bag;
        }
    }

    private IKeyCursor<TValue> OpenCursor() => _openCursor() ?? throw new InvalidOperationException("The function that opens a cursor returned null.");

    private string? FaultOfPartitions()
    {
        foreach ((int i, (UInt128 first, UInt128 last, long entries)) in _partitions.Index())
        {
            string? fault = first > last ? "ends before it starts"
                : last > _curve.MaxKey ? $"ends beyond the curve's {_curve.Length} bits"
                : i > 0 && first <= _partitions[i - 1].Last ? "does not start after the one before it"
                : entries < 0 ? "has a negative number of entries"
                : null;
            if (fault is not null)
            {
                return $"Partition {i} {fault}.";
            }
        }

        return _partitions.Length == 0 ? $"There are no partitions. {nameof(KeyCurve)}.{nameof(KeyCurve.Split)} makes one that spans the curve." : null;
    }
}
