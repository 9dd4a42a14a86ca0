using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Aggregation;

/// <summary>One key of an ordering, with its value for each row that a <see cref="TopSink"/> holds.</summary>
internal abstract class SortKey(RowFunction function, bool isDescending)
{
    public RowFunction Function { get; } = function;

    public bool IsDescending { get; } = isDescending;

    /// <summary>For <c>MinBy</c>, which passes over null keys.</summary>
    public abstract bool NullsLast { get; }

    /// <summary>The column whose codes are in this key's order, if there is one.</summary>
    public Column? Ordered => Function.Direct is { Type.SortsLikeLinq: true } column ? column : null;

    public abstract SortKey Fork();

    /// <summary>Makes room for the slots below this.</summary>
    public abstract void Grow(int capacity, ScanRequest? request);

    /// <summary>Works out the key of a row, and keeps it in a slot.</summary>
    public abstract void Set(int slot, Array[] values, int index);

    public abstract object? Get(int slot);

    public abstract int Compare(int left, int right);

    /// <summary>Keeps these slots, in this order.</summary>
    public abstract void Keep(ReadOnlySpan<int> slots, ScanRequest? request);
}

/// <summary>LINQ's default order.</summary>
internal sealed class SortKey<T>(RowFunction<T> function, bool isDescending, bool nullsLast) : SortKey(function, isDescending)
{
    private T[] _values = [];

    public override bool NullsLast => nullsLast;

    public override SortKey Fork() => new SortKey<T>((RowFunction<T>)Function, IsDescending, nullsLast);

    public override void Grow(int capacity, ScanRequest? request) => _values = LargeArrays.Resize(_values, capacity, request);

    public override void Set(int slot, Array[] values, int index) => _values[slot] = ((RowFunction<T>)Function).Invoke(values, index);

    public override object? Get(int slot) => _values[slot];

    public override int Compare(int left, int right)
    {
        (T first, T second) = (_values[left], _values[right]);
        return IsDescending || (nullsLast && (Nullity.IsNull(first) || Nullity.IsNull(second)))
            ? Comparer<T>.Default.Compare(second, first)
            : Comparer<T>.Default.Compare(first, second);
    }

    public override void Keep(ReadOnlySpan<int> slots, ScanRequest? request) => _values = LargeArrays.Pick(_values, slots, request);
}
