namespace Grasshopper.Import.Cells;

/// <summary>Reads a cell from left to right. A method that finds nothing takes nothing.</summary>
internal ref struct TextCursor(ReadOnlySpan<char> text)
{
    public ReadOnlySpan<char> Rest { get; private set; } = text;

    public readonly bool AtEnd => Rest.IsEmpty;

    /// <summary>NUL at the end.</summary>
    public readonly char Next => Rest.IsEmpty ? '\0' : Rest[0];

    /// <summary>The value of at most 18 digits.</summary>
    public static long ValueOf(ReadOnlySpan<char> digits)
    {
        long value = 0;
        foreach (char digit in digits)
        {
            value = (10 * value) + (digit - '0');
        }

        return value;
    }

    public ReadOnlySpan<char> Take(int count)
    {
        ReadOnlySpan<char> taken = Rest[..count];
        Rest = Rest[count..];
        return taken;
    }

    public bool Skip(char expected) => !AtEnd && Next == expected && !Take(1).IsEmpty;

    /// <summary>Ignores case.</summary>
    public bool Skip(string expected) => Rest.StartsWith(expected, StringComparison.OrdinalIgnoreCase) && !Take(expected.Length).IsEmpty;

    public bool SkipSpaces()
    {
        int before = Rest.Length;
        Rest = Rest.TrimStart();
        return Rest.Length < before;
    }

    /// <returns>-1, 1, or 0 if there is no sign.</returns>
    public int Sign() => Skip('-') || Skip('\u2212') ? -1 : Skip('+') ? 1 : 0;

    public ReadOnlySpan<char> Digits()
    {
        int count = 0;
        while (count < Rest.Length && char.IsAsciiDigit(Rest[count]))
        {
            count++;
        }

        return Take(count);
    }

    public ReadOnlySpan<char> Letters()
    {
        int count = 0;
        while (count < Rest.Length && char.IsAsciiLetter(Rest[count]))
        {
            count++;
        }

        return Take(count);
    }
}
