using System.Collections.Concurrent;
using System.Linq.Expressions;

namespace Grasshopper.Tests.Differential;

/// <summary>
/// Calls as the compiler writes them. The first parameter of each takes a value of the row, and the others become constants.
/// Some throw on some values.
/// </summary>
internal static class Functions
{
    private static readonly ConcurrentDictionary<Type, LambdaExpression[]> Known = new();

    private static readonly LambdaExpression[] Specific =
    [
        (bool x) => !x, (bool x) => x ? 1 : 0, (bool? x) => !x, (bool? x, bool? y) => x & y,
        (char x) => char.IsLetter(x), (char x) => char.ToUpperInvariant(x),
        (int x) => x % 3, (int x) => x / 4, (int x) => 100 / x, (int x) => Math.Abs(x), (int x) => -x, (int x) => x >> 1, (int x, int y) => x & y,
        (long x) => x % 5, (long x) => checked(-x), (uint x) => x / 2, (ulong x) => x >> 60,
        (float x) => float.IsNaN(x), (float x) => 1 / x, (double x) => Math.Floor(x), (double x) => double.IsNegative(x), (double x) => Math.Sign(x),
        (decimal x) => x.Scale, (decimal x) => Math.Round(x, 1), (decimal x) => 1 / x, (decimal x) => -x,
        (string x) => x.Length, (string x) => string.IsNullOrEmpty(x), (string x) => x.ToUpperInvariant(), (string x, string y) => x + y,
        (string x, string y) => x ?? y, (string x, string y) => x.StartsWith(y), (string x, string y) => x != null && x.Contains(y ?? "a"),
        (string x, string y) => string.Compare(x, y), (string x, string y) => string.CompareOrdinal(x, y), (string x, string y) => string.Equals(x, y),
        (string x, string y) => string.Equals(x, y, StringComparison.OrdinalIgnoreCase), (string x, string y) => x.Equals(y, StringComparison.Ordinal),
        (string x, string[] y) => y.Contains(x, StringComparer.OrdinalIgnoreCase),
        (Shade x) => x.ToString(), (Rights x, Rights y) => x.HasFlag(y), (Guid x) => x.Version,
        (DateOnly x) => x.Month, (DateOnly x) => x.AddDays(1), (DateOnly x) => x.DayNumber, (TimeOnly x) => x.Second, (TimeOnly x, TimeOnly y, TimeOnly z) => x.IsBetween(y, z),
        (DateTime x) => x.Date, (DateTime x) => (int)x.Kind, (DateTime x) => x.Ticks, (DateTime x, DateTime y) => x - y,
        (DateTimeOffset x) => x.Hour, (DateTimeOffset x) => x.Offset, (DateTimeOffset x) => x.UtcDateTime,
        (TimeSpan x) => x.TotalHours, (TimeSpan x) => x.Duration(),
    ];

    public static LambdaExpression[] Of(Type type) => Known.GetOrAdd(type, _ =>
    [
        .. Specific.Where(function => function.Parameters[0].Type == type),
        .. Generic(nameof(OfAny), type),
        .. Syntax.IsNullable(type) ? Generic(nameof(OfNullable), Syntax.Plain(type)) : type.IsEnum ? [] : Generic(nameof(OfComparable), type).Concat(OwnMethods(type)),
    ]);

    public static LambdaExpression[] OfAny<T>() =>
    [
        (T x, T y) => Equals(x, y), (T x, T y) => x.Equals(y), (T x, T y) => Comparer<T>.Default.Compare(x, y),
        (T x, T[] y) => y.Contains(x), (T x, List<T> y) => y.Contains(x), (T x, HashSet<T> y) => y.Contains(x), (T x, List<T> y) => y.AsEnumerable().Contains(x),
    ];

    public static LambdaExpression[] OfNullable<T>()
        where T : struct => [(T? x) => x.HasValue, (T? x) => x == null, (T? x) => x.Value, (T? x) => (T)x, (T? x) => x.GetValueOrDefault(), (T? x, T y) => x ?? y];

    public static LambdaExpression[] OfComparable<T>()
        where T : IEquatable<T>, IComparable<T> => [(T x, T[] y) => y.Contains(x), (T x, T y) => x.CompareTo(y)];

    // In generic code these calls go through an interface, so the direct ones are built here, in either operand order.
    private static IEnumerable<LambdaExpression> OwnMethods(Type type)
    {
        ParameterExpression x = Expression.Parameter(type, "x"), y = Expression.Parameter(type, "y");
        return from name in new[] { nameof(Equals), nameof(IComparable.CompareTo) }
               let method = type.GetMethod(name, [type])
               from call in new[] { Expression.Call(x, method, y), Expression.Call(y, method, x) }
               select Expression.Lambda(call, x, y);
    }

    private static LambdaExpression[] Generic(string name, Type type) => (LambdaExpression[])typeof(Functions).GetMethod(name).MakeGenericMethod(type).Invoke(null, null);
}
