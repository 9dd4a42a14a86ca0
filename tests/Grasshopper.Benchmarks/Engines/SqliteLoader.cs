using Grasshopper.Benchmarks.Data;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Grasshopper.Benchmarks.Engines;

/// <summary>Writes SQLite's table. Days are day numbers and money is cents, which is exact and its fastest form.</summary>
internal static class SqliteLoader
{
    public static SqliteConnection Connect(string source)
    {
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = source, Pooling = false }.ToString());
        connection.Open();
        connection.Execute($"PRAGMA cache_size = -1000000; PRAGMA temp_store = MEMORY; PRAGMA threads = {Environment.ProcessorCount}");
        return connection;
    }

    /// <summary>Writes a new database file with an index on every dimension, and analyzes it.</summary>
    public static void Load<T>(DataSet<T> data, string file)
    {
        using SqliteConnection connection = Connect(file);
        string columns = string.Concat(data.Dimensions.Select(dimension => $"{dimension.Name} {(dimension.IsText ? "TEXT" : "INTEGER")}, "));
        connection.Execute($"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; CREATE TABLE facts ({columns}{data.Measure.Name} INTEGER)");
        Insert(connection, data, [data.Rows()]);
        foreach (Dimension dimension in data.Dimensions)
        {
            connection.Execute($"CREATE INDEX by_{dimension.Name} ON facts ({dimension.Name})");
        }

        connection.Execute("ANALYZE");
    }

    /// <summary>Commits each batch on its own, through one prepared statement and SQLite's own interface.</summary>
    public static void Insert<T>(SqliteConnection connection, DataSet<T> data, IEnumerable<IEnumerable<T>> batches)
    {
        sqlite3 database = connection.Handle!;
        string sql = $"INSERT INTO facts VALUES ({string.Concat(data.Dimensions.Select(_ => "?, "))}?)";
        Check(raw.sqlite3_prepare_v2(database, sql, out sqlite3_stmt insert));
        using (insert)
        {
            foreach (IEnumerable<T> batch in batches)
            {
                Check(raw.sqlite3_exec(database, "BEGIN"));
                foreach (T row in batch)
                {
                    int place = 1;
                    foreach (Dimension<T> dimension in data.Dimensions)
                    {
                        (string? text, long number) = dimension.SqliteValueOf(row);
                        Check(text is null ? raw.sqlite3_bind_int64(insert, place++, number) : raw.sqlite3_bind_text(insert, place++, text));
                    }

                    Check(raw.sqlite3_bind_int64(insert, place, (long)(data.Measure.IsMoney ? data.Measure.Of(row) * 100 : data.Measure.Of(row))));
                    Check(raw.sqlite3_step(insert));
                    Check(raw.sqlite3_reset(insert));
                }

                Check(raw.sqlite3_exec(database, "COMMIT"));
            }
        }

        void Check(int code) => SqliteException.ThrowExceptionForRC(code, database);
    }
}
