using System.Data.Common;
using DuckDB.NET.Data;
using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Queries;

namespace Grasshopper.Benchmarks.Engines;

/// <summary>One set-up of DuckDB, on all cores. The text of a query is written before the clock starts.</summary>
internal sealed class DuckDbEngine<T> : IEngine, IDisposable
{
    private readonly DataSet<T> _data;
    private readonly bool _inMemory;
    private readonly DuckDBConnection _connection;

    public DuckDbEngine(DataSet<T> data, string file, bool inMemory = false, string name = "DuckDB")
    {
        (_data, _inMemory, Name) = (data, inMemory, name);
        _connection = DuckDbLoader.Connect(inMemory ? ":memory:" : $"{file};ACCESS_MODE=READ_ONLY");
        if (inMemory)
        {
            _connection.Execute($"ATTACH {Sql.Quote(file)} AS stored (READ_ONLY); COPY FROM DATABASE stored TO memory; DETACH stored");
        }

        // Finding the top ten first and fetching their columns afterwards, as is the default, is slower on rows this narrow.
        _connection.Execute("SET late_materialization_max_rows = 0");
    }

    public string Name { get; }

    public Func<IEnumerable<Line>> Prepare(Query query)
    {
        // A sum is 128 bits wide, which DuckDB.NET reads slowly, through BigInteger.
        string sum = $"sum({_data.Measure.Name})::{(_data.Measure.IsMoney ? "DECIMAL(18, 2)" : "BIGINT")}";

        // IS TRUE moves a set's test into the scan, where it runs on compressed data. That pays in a file, and not in memory.
        string sql = Sql.Select(_data, query, sum, Literal, testsSets: !_inMemory);
        Func<DbDataReader, decimal> total = _data.Measure.IsMoney ? reader => reader.GetDecimal(1) : reader => reader.GetInt64(1);
        return () =>
        {
            using DbCommand command = _connection.CreateCommand();
            command.CommandText = sql;
            using DbDataReader reader = command.ExecuteReader();
            return query.Shape switch
            {
                Shape.GroupBy => _data.Dimensions[query.GroupBy].ReadGroups(reader, total),
                Shape.Top => Line.Ranked(reader.ReadMeasures()),
                Shape.Average => Line.OfAverage((double)reader.ReadFigure()),
                _ => Line.Of(reader.ReadFigure()),
            };
        };
    }

    public void Dispose() => _connection.Dispose();

    private static string Literal(Dimension dimension, string value) =>
        dimension.IsText || dimension.IsDate ? $"{Sql.Quote(value)}::{dimension.DuckDbType}" : value;
}
