using System.Linq.Expressions;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Querying.Parsing;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying.Operations;

/// <summary>A query that ends in one aggregate of the selected rows.</summary>
internal static class TotalOperation
{
    public static Operation? Plan(QueryHead head)
    {
        // An order does not change a total, unless its keys turn out not to be comparable, or it picks among equal extremes.
        if (head.Rest is not [var last]
            || (head.Orderings.Count > 0 && (last.Name is nameof(Queryable.Min) or nameof(Queryable.Max) || head.Orderings.Exists(by => ColumnTypes.Find(by.Key.Type) is null))))
        {
            return null;
        }

        // LINQ counts the rows of an order without computing its keys.
        RiskyValues risky = head.Risky;
        foreach (Ordering by in head.EndsSorted && last is { Name: nameof(Queryable.Count), Arguments: [] } ? [] : head.Orderings)
        {
            risky = risky.With(by.Key, head.Schema);
        }

        Operation? operation = Aggregates.Includes(last.Name) ? Aggregate(head, last, risky)
            : last.Arguments is [] ? head.IsOpen ? Count(head, last, risky) : null
            : head.HasTakenPredicate ? Count(head, last, risky) : null;
        return risky.IsEmpty || operation is null ? operation : operation with { IsSpeculative = true };
    }

    private static Operation? Aggregate(QueryHead head, Operator last, RiskyValues risky)
    {
        Expression? value = last.Arguments is [] ? head.Element : head.IsOpen && last.OnlyLambda is { } selector ? head.Resolve(selector) : null;
        if (value is null)
        {
            return null;
        }

        (Accumulator accumulator, Column[] columns) = Aggregates.Of(last.Name, risky.Then(value), last.Method.ReturnType, head.Schema);
        return Total(last.Name, columns, accumulator, Typed.Of(last.Method.ReturnType).Result);
    }

    private static Operation? Count(QueryHead head, Operator last, RiskyValues risky)
    {
        if (last.Name is nameof(Queryable.Count) or nameof(Queryable.LongCount))
        {
            (Accumulator<long> count, Column[] columns) = Aggregates.Count(risky, head.Schema);
            return Total("Count", columns, count, last.Name == nameof(Queryable.Count) ? _ => checked((int)count.Result(0)) : _ => count.Result(0));
        }

        return last.Name is nameof(Queryable.Any) or nameof(Queryable.All) && risky.IsEmpty
            ? new("Any", [], (rows, request) => rows.Stream(request, []).Any() == (last.Name == nameof(Queryable.Any)), [])
            {
                // In the order asked for, the row that settles it may come before any row that throws.
                IsSpeculative = head.Orderings.Count > 0,
            }
            : null;
    }

    private static Operation Total(string name, Column[] columns, Accumulator accumulator, Func<Accumulator, object?> result) =>
        Operation.Into(new TotalSink(accumulator), name, columns, () => result(accumulator), []);
}
