using System.Reflection;

namespace Grasshopper.Import.Rows;

/// <summary>Calls generic code for a member's type, once for each column, so that no cell needs reflection or boxing.</summary>
internal static class Generics
{
    public static TResult Call<TResult>(Type owner, string method, Type[] types, params object?[] arguments) => (TResult)owner
        .GetMethod(method, BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)!
        .MakeGenericMethod(types)
        .Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;

    public static bool IsInteger(Type type) => !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.UInt64;

    public static bool IsFloat(Type type) => type == typeof(float) || type == typeof(double);
}
