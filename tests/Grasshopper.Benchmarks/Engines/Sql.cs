using System.Data.Common;
using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Queries;

namespace Grasshopper.Benchmarks.Engines;

/// <summary>The SQL that DuckDB and SQLite have in common. The table is called facts.</summary>
internal static class Sql
{
    public static string Quote(string text) => $"'{text.Replace("'", "''")}'";

    /// <param name="sum">The expression that adds up the measure.</param>
    /// <param name="literal">Writes a value of a dimension.</param>
    /// <param name="testsSets">Writes a set as (x IN (...)) IS TRUE.</param>
    public static string Select<T>(DataSet<T> data, Query query, string sum, Func<Dimension, string, string> literal, bool testsSets = false)
    {
        IEnumerable<string> terms = query.Filters.Select(filter =>
        {
            Dimension dimension = data.Dimensions[filter.Dimension];
            string[] values = Array.ConvertAll(filter.Values, value => literal(dimension, value));
            return filter.Kind switch
            {
                FilterKind.Point => $"{dimension.Name} = {values[0]}",
                FilterKind.Range => $"{dimension.Name} BETWEEN {values[0]} AND {values[1]}",
                _ when testsSets && values.Length > 1 => $"({dimension.Name} IN ({string.Join(", ", values)})) IS TRUE",
                _ => $"{dimension.Name} IN ({string.Join(", ", values)})",
            };
        });
        string rows = query.Filters.Length == 0 ? "FROM facts" : $"FROM facts WHERE {string.Join(" AND ", terms)}";
        (string key, string measure) = (data.Dimensions[query.GroupBy].Name, data.Measure.Name);
        return query.Shape switch
        {
            Shape.Sum => $"SELECT {sum} {rows}",
            Shape.Count => $"SELECT count(*) {rows}",
            Shape.GroupBy => $"SELECT {key}, {sum} {rows} GROUP BY {key}",
            Shape.Top => $"SELECT * {rows} ORDER BY {measure} DESC LIMIT 10",
            Shape.Min => $"SELECT min({measure}) {rows}",
            Shape.Max => $"SELECT max({measure}) {rows}",
            _ => $"SELECT avg({measure}) {rows}",
        };
    }

    public static void Execute(this DbConnection connection, string sql)
    {
        using DbCommand command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    /// <summary>The one value of a result. A sum of no rows is zero, as in LINQ.</summary>
    public static decimal ReadFigure(this DbDataReader reader) => reader.Read() && !reader.IsDBNull(0) ? Convert.ToDecimal(reader.GetValue(0)) : 0;

    /// <summary>Fetches whole rows, as the cube does, and gives the last column of each, which is the measure.</summary>
    public static IEnumerable<decimal> ReadMeasures(this DbDataReader reader)
    {
        List<object[]> rows = [];
        while (reader.Read())
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }

        return rows.Select(row => Convert.ToDecimal(row[^1]));
    }
}
