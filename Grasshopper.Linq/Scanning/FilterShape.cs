using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Scanning;

/// <summary>How much of one dimension a filter admitted.</summary>
/// <param name="Column">The dimension.</param>
/// <param name="Rows">The rows of the segments on which it was measured.</param>
/// <param name="Admitted">The sum, over those, of the rows times the share of the codes admitted.</param>
/// <param name="Runs">The most separate runs of codes: 1 for a point or a range.</param>
internal readonly record struct TermShape(Column Column, double Rows, double Admitted, int Runs)
{
    public const int MaxRuns = 64;

    public double Share => Math.Min(1, Admitted / Rows);
}

/// <summary>
/// What one query asked of the dimensions, without its values. It is measured on the codes as the scan binds each segment, so
/// a function of a dimension is measured like any other filter and runs no more often.
/// </summary>
/// <param name="terms">One for each dimension.</param>
/// <param name="isTotal">Whether blocks that match whole are answered from their statistics.</param>
internal sealed class FilterShape(TermShape[] terms, bool isTotal)
{
    public const int MaxTerms = 8;

    public TermShape[] Terms { get; } = terms;

    public bool IsTotal { get; } = isTotal;

    /// <summary>Null if no dimension is restricted. A union costs what its branches do, so one of them, by turns, stands for it.</summary>
    public static FilterShape? Of(Conjunct[] conjuncts, bool isTotal, int turn)
    {
        List<TermShape> terms = [];
        foreach (Conjunct conjunct in conjuncts)
        {
            Collect(conjunct.Filter, terms, turn);
        }

        return terms.Count == 0 ? null : new([.. terms], isTotal);
    }

    /// <summary>Notes the filter as it was bound to a segment of so many rows.</summary>
    public void Bound(CodeFilter filter, int rows)
    {
        foreach (ref TermShape term in filter == CodeFilter.None ? [] : Terms.AsSpan())
        {
            CodeFilter.Leaf? leaf = Find(filter, term.Column.Index);
            int runs = Math.Clamp(leaf?.Codes.Ranges.Length ?? 1, term.Runs, TermShape.MaxRuns);
            term = new(term.Column, term.Rows + rows, term.Admitted + (rows * (leaf?.Share ?? 1)), runs);
        }
    }

    /// <summary>Notes that one condition ruled out a whole segment, which says nothing about the others.</summary>
    public void Missed(Filter condition, int rows)
    {
        foreach (ref TermShape term in Terms.AsSpan())
        {
            term = Mentions(condition, term.Column.Index) ? term with { Rows = term.Rows + rows } : term;
        }
    }

    /// <summary>A copy with the terms that have been measured so far.</summary>
    public FilterShape Measured() => new([.. Terms.Where(term => term.Rows > 0)], IsTotal);

    private static void Collect(Filter filter, List<TermShape> terms, int turn)
    {
        if (filter is Filter.Term { Column: { IsDimension: true } column })
        {
            bool isNew = terms.Count < MaxTerms;
            foreach (TermShape term in terms)
            {
                isNew &= term.Column.Index != column.Index;
            }

            if (isNew)
            {
                terms.Add(new(column, 0, 0, 1));
            }
        }
        else if (filter is Filter.Or { Parts: [_, ..] branches })
        {
            Collect(branches[turn % branches.Length], terms, turn / branches.Length);
        }
        else if (filter is Filter.And and)
        {
            foreach (Filter part in and.Parts)
            {
                Collect(part, terms, turn);
            }
        }
    }

    private static CodeFilter.Leaf? Find(CodeFilter filter, int column)
    {
        foreach (CodeFilter part in (filter as CodeFilter.And)?.Parts ?? (filter as CodeFilter.Or)?.Parts ?? [])
        {
            if (Find(part, column) is { } found)
            {
                return found;
            }
        }

        return filter is CodeFilter.Leaf leaf && leaf.Index == column ? leaf : null;
    }

    private static bool Mentions(Filter filter, int column)
    {
        foreach (Filter part in (filter as Filter.And)?.Parts ?? (filter as Filter.Or)?.Parts ?? [])
        {
            if (Mentions(part, column))
            {
                return true;
            }
        }

        return filter is Filter.Term term && term.Column.Index == column;
    }
}
