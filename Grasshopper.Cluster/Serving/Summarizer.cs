using System.Collections;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Querying;
using Grasshopper.Linq.Querying.Filters;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Cluster.Serving;

/// <summary>Builds the sink that a summary describes, runs the scan into it, and cuts what it gathered into pages.</summary>
internal static class Summarizer
{
    /// <summary>The scan is over when this returns.</summary>
    public static IEnumerable<PageWriter> Run(StoredSegment[] segments, ScanRequest request, Question question)
    {
        Column[] schema = request.Context.Columns;
        switch (question.Summary)
        {
            case Summary.Top top:
                SortKey[] keys = Array.ConvertAll(top.Order, part => TypedOf(part.Column).SortKey(Direct(part.Column), part.IsDescending, part.NullsLast));
                TopSink best = new(keys, [.. question.Columns.Union(top.Order.Select(part => part.Column))], schema, top.Limit);
                Scanner.Run(segments, request, best);
                best.Finish();
                return RowPages(best, question.Columns);
            case Summary.Groups groups:
                GroupSink sink = new(GrouperOf(groups.Key), Array.ConvertAll(groups.Aggregates, AccumulatorOf));
                Scanner.Run(segments, request, sink);
                return GroupPages(sink.Finish(), groups.Key, schema);
            default:
                TotalSink total = new(AccumulatorOf(((Summary.Total)question.Summary!).Aggregate));
                Scanner.Run(segments, request, total);
                PageWriter page = new([], hasStates: true) { IsLast = true };
                total.Accumulator.Write(page.States, 0);
                return [page];
        }
    }

    private static Typed TypedOf(Column column) => Typed.Of(column.Type.ClrType);

    private static RowFunction Direct(Column column) => TypedOf(column).Direct(column);

    // The client works out the result, so a sum's result type does not matter here.
    private static Accumulator AccumulatorOf(AggregateDescription aggregate) => aggregate is not { Column: { } column } ? new CountAccumulator()
        : (aggregate.Kind, Type.GetTypeCode(ColumnOperand.Plain(column.Type.ClrType))) switch
        {
            (AggregateKind.Sum, TypeCode.Single or TypeCode.Double) => TypedOf(column).FloatSum(Direct(column), isAverage: false),
            (AggregateKind.Sum, >= TypeCode.Char and <= TypeCode.Decimal) => TypedOf(column).ExactSum(Direct(column), Typed.Of(typeof(decimal)), isAverage: false),
            (not AggregateKind.Sum, not TypeCode.String) => TypedOf(column).Extreme(Direct(column), aggregate.Kind == AggregateKind.Max),
            _ => throw new CubeException($"A region cannot work out the {aggregate.Kind} of '{column.Name}'."),
        };

    private static Grouper GrouperOf(KeyPart[] key)
    {
        if (key is [{ Map: null, Column: var only }])
        {
            return TypedOf(only).Grouper(Direct(only), []);
        }

        RowFunction<int>?[] maps = Array.ConvertAll(key, part => part.Map?.AsFunction(number => number));
        RowFunction<Key> whole = new(
            Array.ConvertAll(key, part => part.Column),
            (_, values, index) => new([.. key.Select((part, i) => maps[i]?.Invoke(values, index) ?? values[part.Column.Index].GetValue(index))]),
            [],
            isPure: true);
        return new Grouper<Key>(whole, [.. key.Select((part, i) => maps[i] is { } map ? new Grouper<int>(map, []) : GrouperOf([part]))]);
    }

    private static IEnumerable<PageWriter> RowPages(TopSink sink, Column[] columns)
    {
        int sent = 0;
        do
        {
            PageWriter page = new(columns, hasStates: false);
            page.IsLast = (sent = page.Add(sink.Values, sent, sink.Count)) == sink.Count;
            yield return page;
        }
        while (sent < sink.Count);
    }

    private static IEnumerable<PageWriter> GroupPages(GroupSink sink, KeyPart[] key, Column[] schema)
    {
        Column[] columns = Array.ConvertAll(key, part => part.Column);
        Array[] row = Array.ConvertAll(schema, column => column.Type.NewArray(1));
        IEnumerable keys = (key is [{ Map: null, Column: var only }] ? TypedOf(only) : Typed.Of(typeof(Key))).Keys(sink);
        PageWriter page = new(columns, hasStates: true);
        foreach ((int group, object? value) in sink.Order.Zip(keys.Cast<object?>()))
        {
            if (page.IsFull)
            {
                yield return page;
                page = new(columns, hasStates: true);
            }

            for (int i = 0; i < columns.Length; i++)
            {
                object? part = value is Key parts ? parts.Values[i] : value;
                row[columns[i].Index].SetValue(key[i].Map is { } map ? map.Values.GetValue((int)part!) : part, 0);
            }

            page.Add(row, 0, 1);
            foreach (Accumulator accumulator in sink.Accumulators)
            {
                accumulator.Write(page.States, group);
            }
        }

        page.IsLast = true;
        yield return page;
    }

    // For each part, its column's value or its map's number.
    private sealed record Key(object?[] Values)
    {
        public bool Equals(Key? other) => other is not null && Values.SequenceEqual(other.Values);

        public override int GetHashCode() => Values.Aggregate(0, HashCode.Combine);
    }
}
