using System.Linq.Expressions;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Querying.Parsing;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying.Operations;

/// <summary>Returns the projection of each selected row: as the scan finds them, or in order, keeping only as many as are asked for.</summary>
internal static class RowsOperation
{
    public static Operation Plan(QueryHead head)
    {
        (List<Ordering> order, Operator[] rest, bool isExtreme) = OrderOf(head);
        (Window window, Expression element, rest) = Cut(head, rest, isSorted: order.Count > 0);
        RowFunction projection = RowCompiler.Compile(element, head.Schema);
        var typed = Typed.Of(element.Type);
        if (order.Count == 0 || window.Start == window.End)
        {
            return new("Rows", projection.Columns, (rows, request) => typed.Project(projection, Stream(rows, request, projection.Columns, window)), rest);
        }

        // LINQ computes these for every row, and so also for those that are not returned.
        RiskyValues unused = (isExtreme || order.Count > head.Orderings.Count ? head.Risky : head.RiskyBeforeSort).Except(order.Select(by => by.Key));
        order.AddRange(unused.IsEmpty ? [] : [new(unused.Then(Expression.Constant(0)), false)]);

        SortKey[] keys = [.. order.Select(by => Typed.Of(by.Key.Type).SortKey(RowCompiler.Compile(by.Key, head.Schema), by.IsDescending, by.NullsLast))];
        Column[] kept = [.. projection.Columns.Union(keys.SelectMany(by => by.Function.Columns))];
        long limit = isExtreme ? 1 : window.Reach(rest, head);
        TopSink sink = new(keys, kept, head.Schema.Columns, Math.Max(1, limit));
        return Operation.Into(sink, limit == long.MaxValue ? "Rows, sorted" : $"Top {limit}", kept, Sorted, rest) with { IsSpeculative = true };

        object Sorted()
        {
            sink.Finish();
            return typed.Project(projection, sink.Values, (int)Math.Min(window.Start, sink.Count)..sink.Count);
        }
    }

    // MinBy and MaxBy are the first row of an order. They stay, to settle what happens when there is none.
    private static (List<Ordering> Order, Operator[] Left, bool IsExtreme) OrderOf(QueryHead head) => head.Rest switch
    {
        [{ Name: nameof(Queryable.MinBy) or nameof(Queryable.MaxBy), OnlyLambda: { } selector } extreme]
            when head.IsOpen && head.Resolve(selector) is var key && head.IsTransparent(key) =>
            ([new(key, extreme.Name == nameof(Queryable.MaxBy), NullsLast: extreme.Name == nameof(Queryable.MinBy)), .. head.Orderings], head.Rest, true),
        [{ Name: nameof(Queryable.Order) or nameof(Queryable.OrderDescending), Arguments: [] } order, .. var rest] when head.IsOpen && rest is not [{ IsThenBy: true }, ..] =>
            ([new(head.Element, order.Name == nameof(Queryable.OrderDescending)), .. head.Orderings], rest, false),
        _ => ([.. head.Orderings], head.Rest, false),
    };

    // Takes in the limits and projections that come next, so that only rows inside the limits are built, and only from the columns named.
    private static (Window Window, Expression Element, Operator[] Left) Cut(QueryHead head, Operator[] rest, bool isSorted)
    {
        (Window window, Expression element, RiskyValues risky, bool isOpen) = (Window.All, head.Element, head.Risky, head.IsOpen);

        // After a filter, LINQ projects the rows that it skips. If that might throw, LINQ gets all the limits, since it reads them together.
        bool takesLimits = isSorted || risky.IsEmpty || !Array.Exists(rest, next => next.Name == nameof(Queryable.Skip));
        for (; rest is [var next, ..]; rest = rest[1..])
        {
            if (next is { Name: nameof(Queryable.Select), OnlyLambda: { } selector } && isOpen)
            {
                element = QueryHead.Substitute(selector, element);
                isOpen = head.IsTransparent(element);
                risky = isOpen ? risky.With(element, head.Schema) : risky;
            }
            else if (takesLimits && window.After(next) is { } narrower)
            {
                window = narrower;
            }
            else
            {
                break;
            }
        }

        return (window, risky.Then(element), rest);
    }

    private static IEnumerable<(Array[] Values, Range Rows)> Stream(IRowSource source, ScanRequest request, Column[] columns, Window window)
    {
        long passed = 0;
        foreach (Selection selection in source.Stream(window.Start < window.End ? request : request with { Conjuncts = [new(Filter.None)] }, columns))
        {
            for (RowReader rows = selection.Rows(); rows.Next();)
            {
                (long start, long end) = (Math.Max(window.Start - passed, 0), Math.Min(window.End - passed, rows.Count));
                if (start < end)
                {
                    yield return (rows.Load(columns), (int)start..(int)end);
                }

                if ((passed += rows.Count) >= window.End)
                {
                    yield break;
                }
            }
        }
    }
}
