using DuckDB.NET.Data;
using Grasshopper.Benchmarks.Data;

namespace Grasshopper.Benchmarks.Engines;

internal static class DuckDbLoader
{
    public static DuckDBConnection Connect(string source)
    {
        var connection = new DuckDBConnection($"Data Source={source}");
        connection.Open();
        return connection;
    }

    /// <summary>Writes the rows to a new database file.</summary>
    /// <param name="keys">A sort key for each row, or null to keep their order.</param>
    public static void Load<T>(DataSet<T> data, Survey survey, IEnumerable<T> rows, ulong[]? keys, string file)
    {
        // A file uses the newest format, with all its ways to compress, only if asked to.
        using DuckDBConnection connection = Connect(":memory:");
        connection.Execute($"SET temp_directory = {Sql.Quote(file + ".spill")}; ATTACH {Sql.Quote(file)} AS stored (STORAGE_VERSION 'latest')");

        // The appender is several times faster on text than on enums, so the cast comes afterwards.
        IEnumerable<string> staged = data.Dimensions
            .Select(dimension => $"{dimension.Name} {(dimension.IsText ? "VARCHAR" : dimension.DuckDbType)}")
            .Append($"{data.Measure.Name} {(data.Measure.IsMoney ? "DECIMAL(9, 2)" : "INTEGER")}");
        connection.Execute($"CREATE TABLE staged ({string.Join(", ", keys is null ? staged : staged.Append("z UBIGINT"))})");
        Append(connection, data, rows, keys);

        connection.Execute("USE stored");
        foreach ((Dimension dimension, string[] values) in survey.Dimensions.Zip(survey.Values).Where(pair => pair.First.IsText))
        {
            connection.Execute($"CREATE TYPE {dimension.DuckDbType} AS ENUM ({string.Join(", ", values.Select(Sql.Quote))})");
        }

        string columns = string.Concat(data.Dimensions.Select(dimension => $"{dimension.Name}::{dimension.DuckDbType} AS {dimension.Name}, "));
        connection.Execute($"CREATE TABLE facts AS SELECT {columns}{data.Measure.Name} FROM memory.staged{(keys is null ? "" : " ORDER BY z")}");
        connection.Execute("CHECKPOINT stored");
    }

    private static void Append<T>(DuckDBConnection connection, DataSet<T> data, IEnumerable<T> rows, ulong[]? keys)
    {
        int next = 0;
        Action<IDuckDBAppenderRow, T> write = keys is null ? data.Append : (target, row) =>
        {
            data.Append(target, row);
            target.AppendValue(keys[next++]);
        };
        using DuckDBAppender appender = connection.CreateAppender("staged");
        foreach (T row in rows)
        {
            appender.AppendRow(row, write);
        }
    }
}
