using System.Diagnostics;
using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Queries;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Grasshopper.Benchmarks.Engines;

/// <summary>SQLite on a copy of its file in memory, so that no query waits for a page.</summary>
internal sealed class SqliteEngine<T> : IEngine, IDisposable
{
    private readonly DataSet<T> _data;
    private readonly SqliteConnection _connection = SqliteLoader.Connect(":memory:");

    public SqliteEngine(DataSet<T> data, string file)
    {
        _data = data;
        using SqliteConnection stored = SqliteLoader.Connect(file);
        stored.BackupDatabase(_connection);
    }

    public string Name => "SQLite";

    public Func<IEnumerable<Line>> Prepare(Query query)
    {
        string sql = Sql.Select(_data, query, $"sum({_data.Measure.Name})", (dimension, value) =>
            dimension.IsText ? Sql.Quote(value) : dimension.IsDate ? $"{DateOnly.Parse(value).DayNumber}" : value);
        decimal unit = _data.Measure.IsMoney ? 0.01m : 1;
        return () =>
        {
            using var command = new SqliteCommand(sql, _connection);
            using SqliteDataReader reader = command.ExecuteReader();
            return query.Shape switch
            {
                Shape.Sum => Line.Of(reader.ReadFigure() * unit),
                Shape.Count => Line.Of(reader.ReadFigure()),
                Shape.GroupBy => ReadGroups(reader, _data.Dimensions[query.GroupBy].IsText, unit),
                Shape.Top => Line.Ranked(reader.ReadMeasures().Select(measure => measure * unit)),
                _ => throw new NotSupportedException($"{query.Shape} is not a shape of the workload."),
            };
        };
    }

    /// <summary>Does some work on this engine, or gives null if a query is still running when the time is up.</summary>
    public TResult? Within<TResult>(TimeSpan limit, Func<TResult> work)
        where TResult : class
    {
        long start = Stopwatch.GetTimestamp();
        raw.sqlite3_progress_handler(_connection.Handle, 10_000, _ => Stopwatch.GetElapsedTime(start) > limit ? 1 : 0, null);
        try
        {
            return work();
        }
        catch (SqliteException error) when (error.SqliteErrorCode == raw.SQLITE_INTERRUPT)
        {
            return null;
        }
        finally
        {
            raw.sqlite3_progress_handler(_connection.Handle, 0, null, null);
        }
    }

    public void Dispose() => _connection.Dispose();

    private static IEnumerable<Line> ReadGroups(SqliteDataReader reader, bool isText, decimal unit)
    {
        List<(string? Text, int Number, long Total)> groups = [];
        while (reader.Read())
        {
            groups.Add(isText ? (reader.GetString(0), 0, reader.GetInt64(1)) : (null, reader.GetInt32(0), reader.GetInt64(1)));
        }

        return groups.Select(group => isText ? Line.OfGroup(group.Text, group.Total * unit) : Line.OfGroup(group.Number, group.Total * unit));
    }
}
