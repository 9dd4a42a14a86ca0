using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq.Layouts;

/// <summary>
/// A reservoir sample of the shapes of the filters that a cube has served. It takes no lock. The more it has seen, the fewer
/// queries it takes, but never fewer than one in <see cref="MaxStride"/>, so that old habits fade. The rest pay for one random number.
/// </summary>
internal sealed class FilterSummary
{
    public const int Capacity = 512;

    private const int MaxStride = 32;

    private readonly FilterShape?[] _slots = new FilterShape?[Capacity];
    private long _served;

    /// <summary>An estimate, since each query taken counts for those that were passed over.</summary>
    public long Served => Volatile.Read(ref _served);

    /// <summary>The request, with a shape to fill in if this query is one of the sample.</summary>
    /// <param name="request">A user's query.</param>
    /// <param name="operation">As in <see cref="QueryPlan.Operation"/>.</param>
    public ScanRequest Watch(ScanRequest request, string operation)
    {
        int stride = (int)Math.Clamp(Served / Capacity, 1, MaxStride);
        if (request.Conjuncts.Length == 0 || (stride > 1 && Random.Shared.Next(stride) != 0))
        {
            return request;
        }

        // Any fixed order of branches would fall in with some cycle of queries, so the count is scrambled.
        int turn = (int)(((ulong)Served * 0x9E3779B97F4A7C15) >> 33);
        if (FilterShape.Of(request.Conjuncts, operation is "Count" or "Sum" or "Min" or "Max" or "Average", turn) is not { } shape)
        {
            return request;
        }

        long served = Interlocked.Add(ref _served, stride);
        Volatile.Write(ref _slots[served <= Capacity ? (int)served - 1 : Random.Shared.Next(Capacity)], shape);
        return request with { Shape = shape };
    }

    /// <summary>Copies of the shapes that say something.</summary>
    public FilterShape[] Shapes() => [.. _slots.OfType<FilterShape>().Select(shape => shape.Measured()).Where(shape => shape.Terms.Length > 0)];

    /// <summary>Only before the first query.</summary>
    public void Restore(long served, FilterShape[] shapes)
    {
        _served = served;
        shapes.CopyTo(_slots, 0);
    }
}
