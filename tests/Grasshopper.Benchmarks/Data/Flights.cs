using System.Data.Common;
using System.Linq.Expressions;
using DuckDB.NET.Data;
using Grasshopper.Benchmarks.Engines;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;

namespace Grasshopper.Benchmarks.Data;

internal sealed record Flight(
    [Dimension] DateOnly Day, [Dimension] string Origin, [Dimension] string Destination, [Dimension] int Distance, [Dimension] int Hour, int Delay);

/// <summary>Real US flights in time order. Beyond the end of the file they start again, on later days.</summary>
internal sealed class Flights(string path, long count) : DataSet<Flight>("flights", count)
{
    public const long FullSize = 3_000_000;

    private List<Flight>? _rows;

    public override Dimension<Flight>[] Dimensions { get; } =
    [
        new Dimension<Flight, DateOnly>(nameof(Flight.Day), r => r.Day, "DATE"),
        new Dimension<Flight, string>(nameof(Flight.Origin), r => r.Origin),
        new Dimension<Flight, string>(nameof(Flight.Destination), r => r.Destination),
        new Dimension<Flight, int>(nameof(Flight.Distance), r => r.Distance, "SMALLINT"),
        new Dimension<Flight, int>(nameof(Flight.Hour), r => r.Hour, "UTINYINT"),
    ];

    public override Measure<Flight> Measure { get; } = new Measure<Flight, int>(nameof(Flight.Delay), r => r.Delay);

    public override IEnumerable<Flight> Rows() => _rows ??= Read();

    public override DataSet<Flight> Resize(long rows) => new Flights(path, rows);

    public override void Append(IDuckDBAppenderRow target, Flight row) => target
        .AppendValue(row.Day).AppendValue(row.Origin).AppendValue(row.Destination)
        .AppendValue((short)row.Distance).AppendValue((byte)row.Hour).AppendValue(row.Delay);

    public override Statement Sum(IQueryable<Flight> rows) =>
        Statement.Figure<Flight, int>(rows, q => q.Sum(r => r.Delay), () => q => q.Sum(r => r.Delay));

    public override Statement SumBy<TKey>(IQueryable<Flight> rows, Expression<Func<Flight, TKey>> key) =>
        Statement.Groups(rows.GroupBy(key).Select(g => new { g.Key, Total = g.Sum(r => r.Delay) }), g => Line.OfGroup(g.Key, g.Total));

    public override Statement TopTen(IQueryable<Flight> rows) => Statement.Ranking(rows.OrderByDescending(r => r.Delay).Take(10), r => r.Delay);

    public override Line[] Statistic(IQueryable<Flight> rows, Shape shape) => shape switch
    {
        Shape.Min => Line.Of(rows.Min(r => r.Delay)),
        Shape.Max => Line.Of(rows.Max(r => r.Delay)),
        _ => Line.OfAverage(rows.Average(r => r.Delay)),
    };

    private DbDataReader Open(DbCommand command)
    {
        try
        {
            return command.ExecuteReader();
        }
        catch (DuckDBException error)
        {
            throw new InvalidDataException($"'{path}' cannot be read as flights: {error.Message}", error);
        }
    }

    private List<Flight> Read()
    {
        using DuckDBConnection connection = DuckDbLoader.Connect(":memory:");
        using DbCommand command = connection.CreateCommand();
        command.CommandText = $"SELECT date, origin, destination, distance::INT, delay::INT FROM read_parquet({Sql.Quote(path)}) LIMIT {Count}";
        using DbDataReader reader = Open(command);
        List<Flight> rows = [];
        while (reader.Read())
        {
            DateTime time = reader.GetDateTime(0);
            (string origin, string destination) = (string.Intern(reader.GetString(1)), string.Intern(reader.GetString(2)));
            rows.Add(new Flight(DateOnly.FromDateTime(time), origin, destination, reader.GetInt32(3), time.Hour, reader.GetInt32(4)));
        }

        int days = rows[^1].Day.DayNumber - rows[0].Day.DayNumber + 1;
        for (int i = 0; rows.Count < Count; i++)
        {
            rows.Add(rows[i] with { Day = rows[i].Day.AddDays(days) });
        }

        return rows;
    }
}
