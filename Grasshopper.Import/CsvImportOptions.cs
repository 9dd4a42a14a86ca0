using System.Text;

namespace Grasshopper.Import;

/// <summary>Settings for a CSV file. None is needed unless the file leaves something open, and then the error names it.</summary>
public sealed class CsvImportOptions : ImportOptions
{
    /// <summary>
    /// What stands between cells: a tab, a space or ASCII punctuation other than <c>"</c> and <c>#</c>. By default the file's
    /// <c>sep=</c> line says, or else its header shows a comma, a semicolon, a tab or a bar.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is set to any other character.</exception>
    public char? Separator
    {
        get;
        init => field = value is not { } separator || CanSeparate(separator)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Separator), value, "A separator is a tab, a space or ASCII punctuation other than \" and #.");
    }

    /// <summary>The encoding of a file without a byte-order mark. By default UTF-8, UTF-16 or Windows-1252, as its bytes show.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary><c>'.'</c> or <c>','</c>, for every column. By default each column's own numbers decide.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is set to any other character.</exception>
    public char? DecimalSeparator
    {
        get;
        init => field = value is null or '.' or ','
            ? value
            : throw new ArgumentOutOfRangeException(nameof(DecimalSeparator), value, "A decimal separator is a point or a comma.");
    }

    /// <summary>The order of day and month, for every column. By default each column's own dates decide.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is set to no member of the enum.</exception>
    public DateOrder? DateOrder
    {
        get;
        init => field = value is not { } order || Enum.IsDefined(order) ? value : throw new ArgumentOutOfRangeException(nameof(DateOrder));
    }

    /// <summary>
    /// The latest year that two digits can mean, from 100 to 9999: with 2049, <c>49</c> is 2049 and <c>50</c> is 1950. Without it
    /// such a year is an error.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is set outside that range.</exception>
    public int? TwoDigitYearMax
    {
        get;
        init => field = value is null or (>= 100 and <= 9999)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(TwoDigitYearMax), value, "Give a year from 100 to 9999, such as 2049.");
    }

    /// <summary>More spellings of a missing value, such as <c>-999</c>. Unlike the usual ones, they count in string columns too.</summary>
    /// <exception cref="ArgumentException">The list, or a spelling in it, is null.</exception>
    public IReadOnlyList<string> MissingValues
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value, nameof(MissingValues));
            field = value.Any(spelling => spelling is null) ? throw new ArgumentException("A spelling is null.", nameof(MissingValues)) : [.. value];
        }
    } = [];

    /// <summary>
    /// Whether a last row that starts with a word such as <c>Total</c> is left out (true) or is data (false). By default it is an
    /// error, since taking it for data could count everything twice.
    /// </summary>
    public bool? SkipTotalRow { get; init; }

    /// <summary>The most characters in a row, and so in a cell, from 1 to 4,194,304. The default is 1,048,576.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is set outside that range.</exception>
    public int MaxRowLength
    {
        get;
        init => field = value is > 0 and <= 1 << 22
            ? value
            : throw new ArgumentOutOfRangeException(nameof(MaxRowLength), value, "Give a length from 1 to 4,194,304.");
    } = 1 << 20;

    internal static bool CanSeparate(char c) => c == '\t' || (c is >= ' ' and <= '~' and not ('"' or '#') && !char.IsAsciiLetterOrDigit(c));
}
