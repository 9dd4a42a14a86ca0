using System.Numerics;
using Grasshopper.Benchmarks.Queries;

namespace Grasshopper.Benchmarks.Data;

/// <summary>The column that queries add up, and its aggregates in LINQ to Objects.</summary>
internal abstract class Measure<T>(string name, bool isMoney)
{
    public string Name => name;

    /// <summary>True for a decimal with two places, and false for an integer.</summary>
    public bool IsMoney => isMoney;

    public abstract decimal Of(T row);

    public abstract decimal Sum(IEnumerable<T> rows);

    public abstract IEnumerable<Line> SumBy<TKey>(IEnumerable<T> rows, Func<T, TKey> key)
        where TKey : notnull;

    public abstract IEnumerable<Line> TopTen(IEnumerable<T> rows);
}

internal sealed class Measure<T, TValue>(string name, Func<T, TValue> read) : Measure<T>(name, typeof(TValue) == typeof(decimal))
    where TValue : INumber<TValue>
{
    public override decimal Of(T row) => decimal.CreateChecked(read(row));

    public override decimal Sum(IEnumerable<T> rows) => decimal.CreateChecked(rows.Aggregate(TValue.Zero, (total, row) => total + read(row)));

    // Unlike GroupBy, AggregateBy keeps no rows.
    public override IEnumerable<Line> SumBy<TKey>(IEnumerable<T> rows, Func<T, TKey> key) => rows
        .AggregateBy(key, TValue.Zero, (total, row) => total + read(row)).ToList()
        .Select(group => Line.OfGroup(group.Key, decimal.CreateChecked(group.Value)));

    public override IEnumerable<Line> TopTen(IEnumerable<T> rows) => Line.Ranked(rows.OrderByDescending(read).Take(10).ToList().Select(Of));
}
