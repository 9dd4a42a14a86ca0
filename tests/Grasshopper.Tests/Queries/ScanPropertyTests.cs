using System.Linq.Expressions;
using CsCheck;
using Grasshopper.Linq.Format;

namespace Grasshopper.Tests.Queries;

/// <summary>Each strategy, store and vector width against LINQ to Objects, on random points, ranges and sets.</summary>
[Category("Kernel")]
public sealed class ScanPropertyTests
{
    // The bits of each of the four dimensions. Offsets keep those widths in the key.
    private static readonly Dictionary<string, (int Rows, int[] Bits)> Shapes = new()
    {
        ["empty"] = (0, [3, 3, 3, 3]),
        ["one row"] = (1, [3, 3, 3, 3]),
        ["all equal"] = (300, [0, 0, 0, 0]),
        ["dense"] = (1200, [5, 3, 2, 1]),
        ["every lane width"] = (700, [7, 15, 31, 40]),
        ["116 bits"] = (700, [29, 29, 29, 29]),
        ["wider than the key"] = (700, [62, 62, 62, 62]),
    };

    private static IEnumerable<string> ShapeNames => Shapes.Keys;

    [Test]
    public void Answers_equal_linq([ValueSource(nameof(ShapeNames))] string shape, [Values] Store store, [Values(512, 256, 128, 0)] int vectorBits)
    {
        (int count, int[] bits) = Shapes[shape];
        var random = new Random(count);
        long Next(int dimension) => random.NextInt64(1L << bits[dimension]) - 3;
        Row[] rows = [.. Enumerable.Range(0, count).Select(id => new Row(Next(0), Next(1), Next(2), Next(3), Next(id / 300 % 4) >> 12, id))];

        // A block of 100 rows fills the widest vector and leaves a remainder.
        Tuning tuning = Tunings.Small with { BlockRows = 100, DictionaryValues = 64, VectorBits = vectorBits };
        using var cube = new TestCube<Row>(store, tuning.Options());
        cube.Cube.AddRange(rows);
        cube.Reopen();

        Filters(rows).ForAll(15, filter =>
        {
            Row[] expected = [.. rows.Where(filter.Compile())];
            foreach (ScanStrategy strategy in Enum.GetValues<ScanStrategy>())
            {
                IQueryable<Row> query = cube.Cube.WithStrategy(strategy).Where(filter);
                Assert.That(query.AsEnumerable().OrderBy(r => r.Id).SequenceEqual(expected), $"The rows of the {strategy}");
                Assert.That(
                    (query.Count(), query.Sum(r => r.Value), query.Max(r => (long?)r.Value)),
                    Is.EqualTo((expected.Length, expected.Sum(r => r.Value), expected.Max(r => (long?)r.Value))),
                    $"The totals of the {strategy}");
            }
        });
    }

    private static Gen<Expression<Func<Row, bool>>> Filters(Row[] rows)
    {
        ParameterExpression row = Expression.Parameter(typeof(Row), "r");
        Gen<Expression> term = Gen.OneOf("A", "B", "C", "D", "Value").SelectMany(name =>
        {
            Gen<long> stored = Gen.OneOf<long>([0, .. rows.Select(r => (long)typeof(Row).GetProperty(name).GetValue(r))]);
            Gen<long> value = Gen.Select(stored, Gen.OneOf(0, 0, 0, -1, 1), (at, step) => at + step);
            return Gen.Select(Gen.Int[0, 3], value, value, value.Array[0, 30], (kind, a, b, set) => Syntax.Inline(Term(kind, a, b, set), Expression.Property(row, name)));
        });
        return term.Array[1, 3].Array[1, 2].Select(branches =>
            Expression.Lambda<Func<Row, bool>>(branches.Select(terms => terms.Aggregate(Expression.AndAlso)).Aggregate(Expression.OrElse), row));
    }

    private static Expression<Func<long, bool>> Term(int kind, long a, long b, long[] set) => kind switch
    {
        0 => x => x == a,
        1 => x => x >= a && x <= b,
        2 => x => x < a,
        _ => x => set.Contains(x),
    };

    public sealed record Row([Dimension] long A, [Dimension] long B, [Dimension] long C, [Dimension] long D, long Value, int Id);
}
