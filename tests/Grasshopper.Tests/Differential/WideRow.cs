using System.Linq.Expressions;
using System.Reflection;

namespace Grasshopper.Tests.Differential;

/// <summary>A row whose columns have random widths and spreads. They share a type, so any can take another's place in a query.</summary>
public sealed record WideRow([Dimension] long? A, [Dimension] long? B, long? C, long? D, long? E, long? F, int Id)
{
    private static readonly string[] Names = [nameof(A), nameof(B), nameof(C), nameof(D), nameof(E), nameof(F)];

    [ThreadStatic]
    private static int _built;

    /// <summary>How many rows this thread has constructed.</summary>
    internal static int Built => _built;

    private int Serial { get; } = ++_built;

    internal static WideRow[] Generate(Random random, int count)
    {
        int[] widths = [random.Next(1, 5), random.Next(5, 13), random.Next(13, 25), random.Next(17, 37), random.Next(33, 57), random.Pick(random.Next(57, 64), 64)];
        random.Shuffle(widths);
        Func<int, long?>[] columns = Array.ConvertAll(widths, bits => Column(random, bits, count));
        return [.. Enumerable.Range(0, count).Select(id => new WideRow(columns[0](id), columns[1](id), columns[2](id), columns[3](id), columns[4](id), columns[5](id), id))];
    }

    /// <summary>Points, ranges and sets, at or beside values that some rows have.</summary>
    internal static Expression<Func<WideRow, bool>> Filter(Random random, WideRow[] rows)
    {
        ParameterExpression row = Expression.Parameter(typeof(WideRow), "r");
        Expression body = random.Next(8) switch
        {
            0 => Expression.Constant(true),
            1 or 2 => Expression.AndAlso(Term(), Term()),
            3 => Expression.OrElse(Term(), Expression.AndAlso(Term(), Term())),
            _ => Term(),
        };
        return Expression.Lambda<Func<WideRow, bool>>(body, row);

        Expression Term()
        {
            MemberExpression column = Expression.Property(row, random.Pick(Names));
            long?[] values = [.. Enumerable.Range(0, random.Pick(2, 3, 8, 40, 5000)).Select(_ =>
                (long?)((PropertyInfo)column.Member).GetValue(random.Pick(rows)) + random.Pick(0, 0, 0, 1, -1))];
            Expression low = Expression.Constant(values[..2].Min(), typeof(long?)), high = Expression.Constant(values[..2].Max(), typeof(long?));
            Expression term = random.Next(6) switch
            {
                0 => Expression.Equal(column, Expression.Constant(values[0], typeof(long?))),
                1 => Expression.LessThan(column, high),
                2 or 3 => Expression.AndAlso(Expression.GreaterThanOrEqual(column, low), Expression.LessThanOrEqual(column, high)),
                _ => Expression.Call(Expression.Constant(values.ToHashSet()), nameof(HashSet<>.Contains), null, column),
            };
            return random.OneIn(5) ? Expression.Not(term) : term;
        }
    }

    internal static Expression Shuffle(Random random, Expression query) => new Renamer([.. Names.OrderBy(_ => random.Next())]).Visit(query);

    private static Func<int, long?> Column(Random random, int bits, int count)
    {
        ulong most = ulong.MaxValue >> (64 - bits), origin = random.Pick(0UL, 0 - (most / 2), Bits(62));
        ulong[] frequent = [.. Enumerable.Range(0, random.Pick(3, 300, 20_000)).Select(_ => Bits(bits))];
        int nullsOneIn = random.Pick(0, 0, 0, 2, 50, 20_000), noise = random.Next(1, bits + 1);
        Func<int, ulong> offset = random.Pick<Func<int, ulong>>(
            _ => Bits(bits),
            _ => Bits(bits),
            _ => Bits(random.Next(1, bits + 1)),
            _ => random.OneIn(3000) ? Bits(bits) : Bits(noise) / 2,
            _ => frequent[random.Next(random.Next(frequent.Length) + 1)],
            id => (ulong)((UInt128)most * (uint)id / (uint)count) ^ (Bits(noise) / 2));
        return id => nullsOneIn > 0 && random.OneIn(nullsOneIn) ? null : (long)(origin + offset(id));

        ulong Bits(int width) => (((ulong)random.Next() << 33) ^ ((ulong)random.Next() << 2) ^ (ulong)random.Next(4)) >> (64 - width);
    }

    private sealed class Renamer(string[] names) : ExpressionVisitor
    {
        protected override Expression VisitMember(MemberExpression node) =>
            node.Member.DeclaringType == typeof(WideRow) && Array.IndexOf(Names, node.Member.Name) is >= 0 and int column
                ? Expression.Property(node.Expression, names[column])
                : base.VisitMember(node);
    }
}
