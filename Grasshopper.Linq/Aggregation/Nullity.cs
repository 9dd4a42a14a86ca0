using System.Runtime.CompilerServices;

namespace Grasshopper.Linq.Aggregation;

/// <summary>Tests a value of any type for null. The plain test would box each value in code that the JIT does not optimize.</summary>
internal static class Nullity
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsNull<T>(T value) => typeof(T).IsValueType ? Of<T>.IsNullable && EqualityComparer<T>.Default.Equals(value, default) : value is null;

    private static class Of<T>
    {
        public static readonly bool IsNullable = default(T) is null;
    }
}
