using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Scanning;

/// <summary>
/// A predicate as data: it names columns and values, not codes or the row type, so one filter serves every segment.
/// Negations sit only on the terms. It may admit rows that the predicate does not, but then says so when it is bound.
/// </summary>
internal abstract record Filter
{
    public static readonly Filter All = new And([]);
    public static readonly Filter None = new Or([]);

    /// <summary>Admits every row, for the original predicate to decide.</summary>
    public static readonly Filter Unknown = new Opaque();

    /// <summary>Its terms, and <see cref="Unknown"/> wherever that occurs.</summary>
    public IEnumerable<Filter> Leaves() => ((this as And)?.Parts ?? (this as Or)?.Parts)?.SelectMany(part => part.Leaves()) ?? [this];

    public sealed record And(Filter[] Parts) : Filter;

    public sealed record Or(Filter[] Parts) : Filter;

    /// <summary>A test of one column. With <paramref name="ThrowsOnNull"/>, nulls are left to the original predicate.</summary>
    public sealed record Term(Column Column, ValueTest Test, bool IsNegated = false, bool ThrowsOnNull = false) : Filter;

    private sealed record Opaque : Filter;
}

/// <summary>What a term asks of a value. Values are boxed values of the column's type, and compare in the column's order.</summary>
internal abstract record ValueTest
{
    public sealed record IsNull : ValueTest;

    /// <summary>Never matches null. An end that is null is open.</summary>
    public sealed record Range(object? Low, bool IncludesLow, object? High, bool IncludesHigh) : ValueTest;

    /// <summary>Matches what equals any value in an array of the column's type.</summary>
    public sealed record Members(Array Values) : ValueTest;

    /// <summary>The user's own pure expression of this one column, to be run on each distinct value.</summary>
    public sealed record Function(RowFunction<bool> Predicate) : ValueTest;
}

/// <summary>One of the conditions that a row must meet, in the order in which LINQ would try them.</summary>
/// <param name="Filter">The condition, as far as it can be told from columns.</param>
/// <param name="Check">The condition itself. It is compiled only if some segment cannot settle the filter exactly.</param>
internal sealed record Conjunct(Filter Filter, Lazy<RowFunction<bool>>? Check = null)
{
    private static readonly Lazy<RowFunction<bool>> Admit = new(new RowFunction<bool>([], static (_, _, _) => true, [], isPure: true));

    /// <summary>Selects whatever the filter admits, for someone else to check.</summary>
    public static Conjunct Unchecked(Filter filter) => new(filter, Admit);
}
