using System.Linq.Expressions;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Querying.Parsing;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying.Operations;

/// <summary>A query that ends in one aggregate of the selected rows.</summary>
internal static class TotalOperation
{
    public static Operation? Plan(QueryHead head)
    {
        if (head.Rest is not [var last])
        {
            return null;
        }

        if (Aggregates.Includes(last.Name))
        {
            Expression? value = last.Arguments is [] ? head.Element : head.IsOpen && last.OnlyLambda is { } selector ? head.Resolve(selector) : null;
            if (value is null)
            {
                return null;
            }

            (Accumulator accumulator, Column[] columns) = Aggregates.Of(last.Name, value, last.Method.ReturnType, head.Schema);
            return Total(last.Name, columns, accumulator, Typed.Of(last.Method.ReturnType).Result);
        }

        // LINQ runs a projection even to count its results, so one that could throw is not left out.
        if (last.Arguments is [] ? !head.IsOpen || RowUsage.Of(head.Element, head.Schema).Computes : !head.HasTakenPredicate)
        {
            return null;
        }

        CountAccumulator count = new();
        return last.Name switch
        {
            nameof(Queryable.Count) => Total("Count", [], count, _ => checked((int)count.Result(0))),
            nameof(Queryable.LongCount) => Total("Count", [], count, _ => count.Result(0)),
            nameof(Queryable.Any) or nameof(Queryable.All) =>
                new("Any", [], (segments, request) => Scanner.Stream(segments, request).Any() == (last.Name == nameof(Queryable.Any)), []),
            _ => null,
        };
    }

    private static Operation Total(string name, Column[] columns, Accumulator accumulator, Func<Accumulator, object?> result) =>
        new(name, columns, (segments, request) =>
        {
            Scanner.Run(segments, request, new TotalSink(accumulator));
            return result(accumulator);
        }, []);
}
