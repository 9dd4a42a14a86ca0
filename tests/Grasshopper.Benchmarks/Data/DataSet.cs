using System.Linq.Expressions;
using DuckDB.NET.Data;
using Grasshopper.Benchmarks.Queries;

namespace Grasshopper.Benchmarks.Data;

/// <summary>Rows, their columns, and the ends of the queries on them as a user would write them.</summary>
internal abstract class DataSet<T>(string name, long count)
{
    public string Name => name;

    public long Count => count;

    public abstract Dimension<T>[] Dimensions { get; }

    public abstract Measure<T> Measure { get; }

    /// <summary>The same rows each time. Generated rows are streamed, and never held.</summary>
    public abstract IEnumerable<T> Rows();

    /// <summary>Data of the same kind with another number of rows.</summary>
    public abstract DataSet<T> Resize(long rows);

    /// <summary>Appends the dimensions in their order, and then the measure.</summary>
    public abstract void Append(IDuckDBAppenderRow target, T row);

    public abstract Statement Sum(IQueryable<T> rows);

    public abstract Statement SumBy<TKey>(IQueryable<T> rows, Expression<Func<T, TKey>> key);

    public abstract Statement TopTen(IQueryable<T> rows);

    /// <summary>The minimum, the maximum or the average of the measure.</summary>
    public abstract Line[] Statistic(IQueryable<T> rows, Shape shape);

    public Term[] TermsOf(Query query) => Array.ConvertAll(query.Filters, filter => Dimensions[filter.Dimension].TermOf(filter));

    public override string ToString() => $"{name} ({count / 1e6:0.###}M)";
}
