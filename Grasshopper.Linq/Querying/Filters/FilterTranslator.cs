using System.Linq.Expressions;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Querying.Parsing;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying.Filters;

/// <summary>Turns conditions on the row into filters, reading captured values as it goes.</summary>
internal sealed class FilterTranslator(RowSchema schema)
{
    private readonly ComparisonTranslator _comparisons = new(schema);

    public Conjunct[] Translate(QueryHead head)
    {
        List<Conjunct> conjuncts = new(head.Terms.Count);
        foreach (Logic term in head.Terms)
        {
            (Filter filter, int index) = (TranslateConjunct(term), conjuncts.Count);
            conjuncts.Add(new(filter, new(() => Compile(head.Check(index)), LazyThreadSafetyMode.None)));
            if (ReferenceEquals(filter, Filter.None))
            {
                break;
            }
        }

        return [.. conjuncts];
    }

    /// <summary>A filter stops at the first part that settles it. <c>&amp;</c> and <c>|</c> do not, so if a part might throw, the rows decide.</summary>
    public Filter TranslateConjunct(Logic term) =>
        (term.IsOr || term.Body is ConditionalExpression) && RowUsage.Of(term.Body, schema) is { HasEagerLogic: true, MayThrow: true }
            ? new Filter.And([Filter.Unknown, Translate(term)])
            : Translate(term);

    public Filter Translate(Logic term)
    {
        if (term.IsAnd || term.IsOr)
        {
            return TranslateJunction(term, term.IsAnd);
        }

        if (term.Body is ConditionalExpression choice && _comparisons.TryValue(choice.Test, out object? chosen))
        {
            return Translate(new Logic((bool)chosen! ? choice.IfTrue : choice.IfFalse, term.IsNegated));
        }

        Filter? filter = _comparisons.Translate(term.Body) ?? TranslateOther(term.Body);
        return filter switch
        {
            null => Filter.Unknown,
            Filter.Term test => term.IsNegated ? test with { IsNegated = !test.IsNegated } : test,
            _ => ReferenceEquals(filter, Filter.All) != term.IsNegated ? Filter.All : Filter.None,
        };
    }

    // Stops where C# would, so that a value behind a guard is not read.
    private Filter TranslateJunction(Logic junction, bool isAnd)
    {
        List<Filter> parts = [];
        foreach (Logic term in junction.Flatten(isAnd, []))
        {
            parts.Add(Translate(term));
            if (ReferenceEquals(parts[^1], isAnd ? Filter.None : Filter.All))
            {
                break;
            }
        }

        return parts.Count == 1 ? parts[0] : isAnd ? new Filter.And([.. parts]) : new Filter.Or([.. parts]);
    }

    private Filter? TranslateOther(Expression term) =>
        _comparisons.TryValue(term, out object? value) ? ((bool)value! ? Filter.All : Filter.None)
        : RowUsage.Of(term, schema).OnlyDimension is { } dimension ? new Filter.Term(dimension, new ValueTest.Function(Compile(term)))
        : null;

    private RowFunction<bool> Compile(Expression condition) => (RowFunction<bool>)RowCompiler.Compile(condition, schema);
}
