using System.Linq.Expressions;
using DuckDB.NET.Data;
using Grasshopper.Benchmarks.Queries;
using Grasshopper.Linq;

namespace Grasshopper.Benchmarks.Data;

internal sealed record Call(
    [Dimension] int D1, [Dimension] int D2, [Dimension] int D3, [Dimension] int D4,
    [Dimension] int D5, [Dimension] int D6, [Dimension] int D7, [Dimension] int D8,
    [Dimension] int D9, [Dimension] int D10, [Dimension] int D11, [Dimension] int D12,
    [Dimension] int D13, [Dimension] int D14, [Dimension] int D15, [Dimension] int D16,
    int Seconds);

/// <summary>The paper's call records: 16 uniform dimensions of 116 bits in all. A smaller set is the start of a larger one.</summary>
internal sealed class Calls(long count) : DataSet<Call>("calls", count)
{
    public const long FullSize = 10_000_000;

    public override Dimension<Call>[] Dimensions { get; } =
    [
        new Dimension<Call, int>(nameof(Call.D1), r => r.D1, "SMALLINT"),
        new Dimension<Call, int>(nameof(Call.D2), r => r.D2, "SMALLINT"),
        new Dimension<Call, int>(nameof(Call.D3), r => r.D3, "SMALLINT"),
        new Dimension<Call, int>(nameof(Call.D4), r => r.D4, "SMALLINT"),
        new Dimension<Call, int>(nameof(Call.D5), r => r.D5, "SMALLINT"),
        new Dimension<Call, int>(nameof(Call.D6), r => r.D6, "SMALLINT"),
        new Dimension<Call, int>(nameof(Call.D7), r => r.D7, "UTINYINT"),
        new Dimension<Call, int>(nameof(Call.D8), r => r.D8, "UTINYINT"),
        new Dimension<Call, int>(nameof(Call.D9), r => r.D9, "UTINYINT"),
        new Dimension<Call, int>(nameof(Call.D10), r => r.D10, "UTINYINT"),
        new Dimension<Call, int>(nameof(Call.D11), r => r.D11, "UTINYINT"),
        new Dimension<Call, int>(nameof(Call.D12), r => r.D12, "UTINYINT"),
        new Dimension<Call, int>(nameof(Call.D13), r => r.D13, "UTINYINT"),
        new Dimension<Call, int>(nameof(Call.D14), r => r.D14, "UTINYINT"),
        new Dimension<Call, int>(nameof(Call.D15), r => r.D15, "UTINYINT"),
        new Dimension<Call, int>(nameof(Call.D16), r => r.D16, "UTINYINT"),
    ];

    public override Measure<Call> Measure { get; } = new Measure<Call, long>(nameof(Call.Seconds), r => r.Seconds);

    public override IEnumerable<Call> Rows()
    {
        for (ulong i = 0; i < (ulong)Count; i++)
        {
            (ulong a, ulong b, ulong c) = (Answer.Mix(3 * i), Answer.Mix((3 * i) + 1), Answer.Mix((3 * i) + 2));
            yield return new Call(
                Take(ref a, 14), Take(ref a, 13), Take(ref a, 12), Take(ref a, 11), Take(ref a, 10), Take(ref b, 9), Take(ref b, 8), Take(ref b, 8),
                Take(ref b, 7), Take(ref b, 6), Take(ref b, 5), Take(ref b, 4), Take(ref b, 3), Take(ref b, 3), Take(ref b, 2), Take(ref b, 1),
                1 + (int)(c % 3_600));
        }
    }

    public override DataSet<Call> Resize(long rows) => new Calls(rows);

    public override void Append(IDuckDBAppenderRow target, Call row) => target
        .AppendValue((short)row.D1).AppendValue((short)row.D2).AppendValue((short)row.D3).AppendValue((short)row.D4)
        .AppendValue((short)row.D5).AppendValue((short)row.D6).AppendValue((byte)row.D7).AppendValue((byte)row.D8)
        .AppendValue((byte)row.D9).AppendValue((byte)row.D10).AppendValue((byte)row.D11).AppendValue((byte)row.D12)
        .AppendValue((byte)row.D13).AppendValue((byte)row.D14).AppendValue((byte)row.D15).AppendValue((byte)row.D16)
        .AppendValue(row.Seconds);

    // The seconds of a million calls can overflow an int, so they are added up as longs.
    public override Statement Sum(IQueryable<Call> rows) =>
        Statement.Figure<Call, long>(rows, q => q.Sum(r => (long)r.Seconds), () => q => q.Sum(r => (long)r.Seconds));

    public override Statement SumBy<TKey>(IQueryable<Call> rows, Expression<Func<Call, TKey>> key) =>
        Statement.Groups(rows.GroupBy(key).Select(g => new { g.Key, Total = g.Sum(r => (long)r.Seconds) }), g => Line.OfGroup(g.Key, g.Total));

    public override Statement TopTen(IQueryable<Call> rows) => Statement.Ranking(rows.OrderByDescending(r => r.Seconds).Take(10), r => r.Seconds);

    public override Line[] Statistic(IQueryable<Call> rows, Shape shape) => shape switch
    {
        Shape.Min => Line.Of(rows.Min(r => r.Seconds)),
        Shape.Max => Line.Of(rows.Max(r => r.Seconds)),
        _ => Line.OfAverage(rows.Average(r => r.Seconds)),
    };

    private static int Take(ref ulong bits, int width)
    {
        int taken = (int)(bits & ((1UL << width) - 1));
        bits >>= width;
        return taken;
    }
}
