using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning;

/// <summary>Turns the values of a filter into the codes of one segment. Negation happens here, on exact codes.</summary>
internal sealed class FilterBinder(Segment segment, ScanRequest request)
{
    private const int BatchValues = 256;

    // For each column, the codes that the conditions before the present one let through. Null stands for all.
    private CodeSet?[] _reachable = new CodeSet?[segment.Columns.Length];
    private bool _isExact;

    /// <summary>The conditions that the bound filter does not settle, which each row that it admits must still meet.</summary>
    public List<RowFunction<bool>>? Checks { get; private set; }

    public CodeFilter Bind()
    {
        List<CodeFilter> parts = new(request.Conjuncts.Length);
        foreach (Conjunct conjunct in request.Conjuncts)
        {
            _isExact = true;
            CodeFilter part = Bind(conjunct.Filter);
            if (part == CodeFilter.None)
            {
                request.Shape?.Missed(conjunct.Filter, segment.Rows);
                return part;
            }

            if (!_isExact)
            {
                (Checks ??= []).Add(conjunct.Check!.Value);
            }

            parts.Add(part);
            Narrow(part, passed: true);
        }

        CodeFilter bound = CodeFilter.Every(parts);
        request.Shape?.Bound(bound, segment.Rows);
        return Ancestry.Trace(segment, bound);
    }

    private CodeFilter Bind(Filter filter) => filter switch
    {
        Filter.Term term => BindTerm(term),
        Filter.And and => BindParts(and.Parts, isAnd: true),
        Filter.Or or => BindParts(or.Parts, isAnd: false),
        _ => Doubt(),
    };

    private CodeFilter BindParts(Filter[] filters, bool isAnd)
    {
        CodeSet?[] outer = _reachable;
        _reachable = [.. outer];
        List<CodeFilter> parts = [];
        int lastGuarded = Array.FindLastIndex(filters, filter => filter is not Filter.Term { ThrowsOnNull: false, Test: not ValueTest.Function });
        foreach (Filter filter in filters)
        {
            request.ThrowIfStopped();
            CodeFilter part = Bind(filter);
            parts.Add(part);
            if (part == (isAnd ? CodeFilter.None : CodeFilter.All))
            {
                break;
            }

            if (parts.Count <= lastGuarded)
            {
                Narrow(part, passed: isAnd);
            }
        }

        _reachable = outer;
        return isAnd ? CodeFilter.Every(parts) : CodeFilter.Any(parts);
    }

    // What a later term makes of the other codes cannot matter, so it is not run on them: a guard keeps it from throwing.
    private void Narrow(CodeFilter part, bool passed)
    {
        if (part is CodeFilter.Leaf leaf)
        {
            CodeSet codes = passed ? leaf.Codes : leaf.Codes.Complement(leaf.Column.Book.MaxCode);
            _reachable[leaf.Index] = _reachable[leaf.Index]?.Intersect(codes) ?? codes;
        }
    }

    private CodeFilter BindTerm(Filter.Term term)
    {
        int index = term.Column.Index;
        CodeBook book = segment.Columns[index].Book;
        CodeSet codes;
        if (term.Test is ValueTest.Function function)
        {
            if (!book.IsDense || (_reachable[index]?.Count ?? book.MaxCode + 1) > (ulong)request.Tuning.DictionaryValues)
            {
                return Doubt();
            }

            codes = Evaluate(function.Predicate, term, book);
        }
        else
        {
            codes = term.Test switch
            {
                ValueTest.Range range => CodeSet.Between(
                    range.Low is null ? book.FirstValue : book.Rank(range.Low, orEqual: !range.IncludesLow),
                    range.High is null ? book.MaxCode + 1 : book.Rank(range.High, orEqual: range.IncludesHigh)),
                ValueTest.Members members => book.Find(members.Values),
                _ => CodeSet.Between(0, book.FirstValue),
            };
            codes = term.IsNegated ? codes.Complement(book.MaxCode) : codes;
        }

        if (term.ThrowsOnNull && book.HasNull && _reachable[index]?.Contains(0) != false)
        {
            _isExact = false;
            codes = codes.Union(CodeSet.Between(0, 1));
        }

        return CodeFilter.Of(index, segment.Columns[index], codes);
    }

    private CodeSet Evaluate(RowFunction<bool> predicate, Filter.Term term, CodeBook book)
    {
        var values = new Array[segment.Columns.Length];
        values[term.Column.Index] = term.Column.Type.NewArray(BatchValues);
        Span<ulong> batch = stackalloc ulong[BatchValues];
        List<CodeRange> admitted = [];
        foreach (CodeRange range in (_reachable[term.Column.Index] ?? CodeSet.Between(0, book.MaxCode + 1)).Ranges)
        {
            for (ulong first = range.Low; first <= range.High; first += BatchValues)
            {
                int count = (int)Math.Min(BatchValues, range.High - first + 1);
                for (int i = 0; i < count; i++)
                {
                    batch[i] = first + (ulong)i;
                }

                book.Decode(batch[..count], values[term.Column.Index], 0);
                for (int i = 0; i < count; i++)
                {
                    request.ThrowIfStopped();
                    if (Admits(predicate, values, i, term.IsNegated))
                    {
                        admitted.Add(new(batch[i], batch[i]));
                    }
                }
            }
        }

        return CodeSet.Of(admitted);
    }

    // A value on which the expression throws may belong only to rows that something else excludes, so the rows decide.
    private bool Admits(RowFunction<bool> predicate, Array[] values, int index, bool isNegated)
    {
        try
        {
            return predicate.Invoke(values, index) != isNegated;
        }
        catch (Exception)
        {
            _isExact = false;
            return true;
        }
    }

    private CodeFilter Doubt()
    {
        _isExact = false;
        return CodeFilter.All;
    }
}
