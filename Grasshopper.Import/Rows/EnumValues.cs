using System.Globalization;

namespace Grasshopper.Import.Rows;

/// <summary>Reads an enum from the name or the number of one of its members, or of a combination of its flags.</summary>
internal static class EnumValues<T>
    where T : struct, Enum
{
    private static readonly bool IsFlags = typeof(T).IsDefined(typeof(FlagsAttribute), inherit: false);

    private static readonly Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> Exact =
        Enum.GetNames<T>().ToDictionary(name => name, Enum.Parse<T>).GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> Loose = Enum.GetNames<T>()
        .GroupBy(name => name.Replace("_", ""), Enum.Parse<T>, StringComparer.OrdinalIgnoreCase)
        .Where(alike => alike.Distinct().Count() == 1)
        .ToDictionary(alike => alike.Key, alike => alike.First(), StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly Dictionary<Int128, T> Numbered = Enum.GetValues<T>().Distinct().ToDictionary(NumberOf);
    private static readonly Int128 AllFlags = Numbered.Keys.Aggregate(Int128.Zero, (all, flag) => all | flag);

    private static MisfitException Unknown => new($"Its members are {string.Join(", ", Enum.GetNames<T>().Take(50))}");

    public static T FromNumber(Int128 number)
    {
        if (Numbered.TryGetValue(number, out T value))
        {
            return value;
        }

        return IsFlags && (number & ~AllFlags) == 0 && Enum.TryParse(number.ToString(CultureInfo.InvariantCulture), out value) ? value : throw Unknown;
    }

    public static T FromText(ReadOnlySpan<char> text)
    {
        if (TryName(text, out T value))
        {
            return value;
        }

        if (Int128.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out Int128 number))
        {
            return FromNumber(number);
        }

        return IsFlags && Enum.TryParse(text, ignoreCase: true, out value) ? value : throw Unknown;
    }

    /// <summary>Ignores case, and what separates words. A sign at the end counts: the grade A- is no A.</summary>
    public static bool TryName(ReadOnlySpan<char> text, out T value)
    {
        if (Exact.TryGetValue(text, out value) || text.Length > 256)
        {
            return text.Length <= 256;
        }

        Span<char> joined = stackalloc char[text.Length];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (!(text[i] is ' ' or '_' || (text[i] == '-' && i > 0 && i < text.Length - 1)))
            {
                joined[length++] = text[i];
            }
        }

        return Loose.TryGetValue(joined[..length], out value);
    }

    private static Int128 NumberOf(T value) => (Int128)Convert.ToDecimal(value, CultureInfo.InvariantCulture);
}
