using System.Linq.Expressions;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Querying.Parsing;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Querying.Operations;

/// <summary>Returns the projection of each selected row: as the scan finds them, or in order, keeping only as many as are asked for.</summary>
internal static class RowsOperation
{
    public static Operation Plan(QueryHead head)
    {
        RowFunction projection = RowCompiler.Compile(head.Element, head.Schema);
        var element = Typed.Of(head.Element.Type);
        List<SortKey> keys = head.Orderings.ConvertAll(by => KeyOf(head, by.Key, by.IsDescending));
        Operator[] rest = head.Rest;
        long limit = LimitOf(rest, head);
        if (head.IsOpen && rest is [{ Name: nameof(Queryable.MinBy) or nameof(Queryable.MaxBy), OnlyLambda: { } selector } extreme]
            && head.Resolve(selector) is var key && head.IsTransparent(key))
        {
            bool isMax = extreme.Name == nameof(Queryable.MaxBy);
            keys.Insert(0, KeyOf(head, key, isMax, nullsLast: !isMax));
            limit = 1;
        }
        else if (head.IsOpen && rest is [{ Name: nameof(Queryable.Order) or nameof(Queryable.OrderDescending), Arguments: [] } order, .. not [{ IsThenBy: true }, ..]])
        {
            keys.Insert(0, KeyOf(head, head.Element, order.Name == nameof(Queryable.OrderDescending)));
            limit = LimitOf(rest = rest[1..], head);
        }

        if (keys.Count == 0)
        {
            return new("Rows", projection.Columns, (segments, request) => element.Project(projection, Stream(segments, request, projection.Columns)), rest);
        }

        Column[] kept = [.. projection.Columns.Union(keys.SelectMany(by => by.Function.Columns))];
        TopSink sink = new([.. keys], kept, head.Schema.Columns, Math.Max(1, limit));
        return new(limit == long.MaxValue ? "Rows, sorted" : $"Top {limit}", kept, (segments, request) => element.Project(projection, Sort(segments, request, sink)), rest);
    }

    private static SortKey KeyOf(QueryHead head, Expression key, bool isDescending, bool nullsLast = false) =>
        Typed.Of(key.Type).SortKey(RowCompiler.Compile(key, head.Schema), isDescending, nullsLast);

    // How many rows of a sequence the operators can look at. They still run, on that many.
    private static long LimitOf(Operator[] operators, QueryHead head)
    {
        long skipped = 0;
        foreach (Operator next in operators)
        {
            long? number = next.Arguments is [var argument, ..] && argument.Type == typeof(int) ? Math.Max(0, (int)CapturedValues.Evaluate(argument)!) : null;
            switch (next.Name)
            {
                case nameof(Queryable.Skip):
                    skipped += number!.Value;
                    break;
                case nameof(Queryable.Select) when next.OnlyLambda is not null:
                    break;
                case nameof(Queryable.Take) when number is { } count:
                    return skipped + count;
                case nameof(Queryable.ElementAt) or nameof(Queryable.ElementAtOrDefault) when number is { } index:
                    return skipped + index + 1;
                case nameof(Queryable.First) or nameof(Queryable.FirstOrDefault) when next.Lambda is null || head.HasTakenPredicate:
                    return skipped + 1;
                default:
                    return long.MaxValue;
            }
        }

        return long.MaxValue;
    }

    private static IEnumerable<(Array[] Values, int Count)> Stream(StoredSegment[] segments, ScanRequest request, Column[] columns)
    {
        foreach (Selection selection in Scanner.Stream(segments, request))
        {
            for (RowReader rows = selection.Rows(); rows.Next();)
            {
                yield return (rows.Load(columns), rows.Count);
            }
        }
    }

    private static IEnumerable<(Array[] Values, int Count)> Sort(StoredSegment[] segments, ScanRequest request, TopSink sink)
    {
        Scanner.Run(segments, request, sink);
        sink.Finish();
        yield return (sink.Values, sink.Count);
    }
}
