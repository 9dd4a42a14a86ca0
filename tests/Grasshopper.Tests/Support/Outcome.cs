using System.Collections;

namespace Grasshopper.Tests.Support;

/// <summary>What a query gave: a value, the items of a sequence, or an exception.</summary>
internal sealed record Outcome(object Value, Exception Error)
{
    public List<object> Items => Value as List<object>;

    public static Outcome Of(Func<object> query)
    {
        try
        {
            object value = query();
            return new Outcome(value is IEnumerable items and not string ? items.Cast<object>().ToList() : value, null);
        }
        catch (Exception error)
        {
            return new Outcome(null, error);
        }
    }

    public override string ToString() => Error?.GetType().Name ?? Text.Exact(Value);

    /// <summary>Leaves out the order of items, and which of several equal values stands for them.</summary>
    public string ToUnorderedString() =>
        Error?.GetType().Name ?? (Items is null ? Text.ByValue(Value) : string.Join("; ", Items.Select(Text.ByValue).Order(StringComparer.Ordinal)));
}
