using DuckDB.NET.Data;

namespace Grasshopper.Import.Tests.Support;

/// <summary>DuckDB, which writes the Parquet files of these tests and is the judge of what the real files hold.</summary>
internal static class Duck
{
    private static readonly DuckDBConnection Connection = Open();

    public static byte[] Parquet(string query, string settings = "")
    {
        using TempDirectory directory = new();
        string path = directory.File("out.parquet");
        Rows($"COPY ({query}) TO {Literal(path)} (FORMAT parquet{(settings.Length > 0 ? ", " : "")}{settings})");
        return File.ReadAllBytes(path);
    }

    /// <summary>Each row of the result as its cells with bars between them.</summary>
    public static List<string> Rows(string query)
    {
        using DuckDBCommand command = Connection.CreateCommand();
        command.CommandText = query;
        using DuckDBDataReader reader = command.ExecuteReader();
        List<string> rows = [];
        while (reader.Read())
        {
            rows.Add(string.Join('|', Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)));
        }

        return rows;
    }

    public static string Literal(string text) => $"'{text.Replace("'", "''")}'";

    private static DuckDBConnection Open()
    {
        DuckDBConnection connection = new("DataSource=:memory:;threads=1;autoinstall_known_extensions=false");
        connection.Open();
        return connection;
    }
}
