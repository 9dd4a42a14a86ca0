using System.Data.Common;
using System.Globalization;
using System.Linq.Expressions;
using Grasshopper.Benchmarks.Queries;

namespace Grasshopper.Benchmarks.Data;

/// <param name="duckDbType">The narrowest type that holds the values, or null for text, which becomes an enum.</param>
internal abstract class Dimension(string name, Type type, string? duckDbType)
{
    public string Name => name;

    public bool IsText => type == typeof(string);

    public bool IsDate => type == typeof(DateOnly);

    public string DuckDbType => duckDbType ?? $"{name}_enum";

    /// <summary>A value that no row has.</summary>
    public string Absent => IsText ? "Mm" : IsDate ? "1999-12-31" : "-1";
}

/// <summary>What the benchmark does with one dimension of a row type, whatever the type of its values.</summary>
internal abstract class Dimension<T>(string name, Type type, string? duckDbType) : Dimension(name, type, duckDbType)
{
    public abstract string TextOf(T row);

    /// <summary>Starts to collect distinct values: one function sees each row, and the other then lists them in order.</summary>
    public abstract (Action<T> See, Func<string[]> List) Collect();

    /// <summary>The number of rows that sort before each row on this dimension.</summary>
    public abstract Func<T, int> RowsBefore(IEnumerable<T> rows);

    /// <summary>A row's value as SQLite keeps it: text, or else an integer.</summary>
    public abstract (string? Text, long Number) SqliteValueOf(T row);

    public abstract Term TermOf(Filter filter);

    public abstract Statement Group(DataSet<T> data, IQueryable<T> rows);

    public abstract IEnumerable<Line> Group(Measure<T> measure, IEnumerable<T> rows);

    public abstract IEnumerable<Line> ReadGroups(DbDataReader reader, Func<DbDataReader, decimal> total);
}

internal sealed class Dimension<T, TValue>(string name, Func<T, TValue> read, string? duckDbType = null)
    : Dimension<T>(name, typeof(TValue), duckDbType)
    where TValue : IParsable<TValue>
{
    private static readonly IComparer<TValue> s_order = StringComparer.Ordinal as IComparer<TValue> ?? Comparer<TValue>.Default;

    private readonly RuntimeMethodHandle _getter = typeof(T).GetProperty(name)!.GetMethod!.MethodHandle;

    public override string TextOf(T row) => Format(read(row));

    public override (Action<T> See, Func<string[]> List) Collect()
    {
        HashSet<TValue> seen = [];
        return (row => seen.Add(read(row)), () => [.. seen.Order(s_order).Select(Format)]);
    }

    public override Func<T, int> RowsBefore(IEnumerable<T> rows)
    {
        Dictionary<TValue, int> before = [];
        int total = 0;
        foreach ((TValue value, int count) in rows.CountBy(read).OrderBy(pair => pair.Key, s_order))
        {
            before[value] = total;
            total += count;
        }

        return row => before[read(row)];
    }

    public override (string? Text, long Number) SqliteValueOf(T row) => read(row) switch
    {
        int number => (null, number),
        DateOnly day => (null, day.DayNumber),
        var text => (text.ToString(), 0),
    };

    public override Term TermOf(Filter filter) => new Term<TValue>(
        _getter, filter.Kind, new Closure<TValue>(Array.ConvertAll(filter.Values, text => TValue.Parse(text, CultureInfo.InvariantCulture))));

    public override Statement Group(DataSet<T> data, IQueryable<T> rows)
    {
        ParameterExpression row = Expression.Parameter(typeof(T), "r");
        return data.SumBy(rows, Expression.Lambda<Func<T, TValue>>(Term.Read(row, _getter), row));
    }

    public override IEnumerable<Line> Group(Measure<T> measure, IEnumerable<T> rows) => measure.SumBy(rows, read);

    public override IEnumerable<Line> ReadGroups(DbDataReader reader, Func<DbDataReader, decimal> total)
    {
        List<(TValue Key, decimal Total)> groups = [];
        while (reader.Read())
        {
            groups.Add((reader.GetFieldValue<TValue>(0), total(reader)));
        }

        return groups.Select(group => Line.OfGroup(group.Key, group.Total));
    }

    private static string Format(TValue value) => value is DateOnly day ? day.ToString("O") : value.ToString()!;
}
