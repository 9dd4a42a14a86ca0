using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Text;

namespace Grasshopper.Tests.Support;

/// <summary>Writes values, rows and sequences as text, so that results of any type can be compared and shown.</summary>
internal static class Text
{
    private static readonly ConcurrentDictionary<Type, FieldInfo[]> Fields = new();

    /// <summary>Tells apart every representation: a decimal's scale, the two zeros, NaN payloads, kinds and offsets.</summary>
    public static string Exact(object value) => Append(new StringBuilder(), value, exact: true).ToString();

    /// <summary>Gives values that are equal by <c>Equals</c> the same text.</summary>
    public static string ByValue(object value) => Append(new StringBuilder(), value, exact: false).ToString();

    private static StringBuilder Append(StringBuilder text, object value, bool exact) => value switch
    {
        null => text.Append("null"),
        string word => text.Append('"').Append(word.Replace("\"", "\"\"")).Append('"'),
        double number when double.IsNaN(number) => text.Append("NaN").Append(exact ? BitConverter.DoubleToInt64Bits(number) : 0),
        float number when float.IsNaN(number) => text.Append("NaN").Append(exact ? BitConverter.SingleToInt32Bits(number) : 0),
        double number when number == 0 && !exact => text.Append('0'),
        float number when number == 0 && !exact => text.Append('0'),
        decimal number when number == 0 => text.Append(exact ? (decimal.IsNegative(number) ? "-0e-" : "0e-") + number.Scale : "0"),
        decimal number when !exact => text.Append(number.ToString("G29", CultureInfo.InvariantCulture)),
        DateTime time => text.Append(time.Ticks).Append(exact ? time.Kind : null),
        DateTimeOffset time => exact ? text.Append(time.ToString("O")) : text.Append(time.UtcTicks),
        TimeOnly time => text.Append(time.ToString("O")),
        char letter => text.Append("U+").Append((int)letter),
        bool flag => text.Append(flag),
        IFormattable other => text.Append(other.ToString(null, CultureInfo.InvariantCulture)),
        IEnumerable items => AppendAll(AppendKey(text, items, exact).Append('['), items.Cast<object>(), exact).Append(']'),
        _ => AppendAll(text.Append('('), Fields.GetOrAdd(value.GetType(), FieldsOf).Select(field => field.GetValue(value)), exact).Append(')'),
    };

    private static StringBuilder AppendKey(StringBuilder text, IEnumerable group, bool exact) =>
        group.GetType().GetInterface(typeof(IGrouping<,>).Name) is { } grouping
            ? Append(text, grouping.GetProperty("Key").GetValue(group), exact)
            : text;

    private static StringBuilder AppendAll(StringBuilder text, IEnumerable<object> items, bool exact)
    {
        string separator = "";
        foreach (object item in items)
        {
            Append(text.Append(separator), item, exact);
            separator = ", ";
        }

        return text;
    }

    private static FieldInfo[] FieldsOf(Type type) => type is null
        ? []
        : [.. FieldsOf(type.BaseType), .. type.GetFields(BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)];
}
