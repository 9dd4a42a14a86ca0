using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Segments;

/// <summary>
/// What the codes of one column of one segment stand for. Codes run from 0 to <see cref="MaxCode"/> in the order of their
/// values. Equal values with different representations have adjacent codes, and null, if present, has code 0.
/// </summary>
internal abstract class CodeBook(ulong maxCode, bool hasNull)
{
    /// <summary>Leaves room to count the codes in 64 bits.</summary>
    public const ulong CodeLimit = ulong.MaxValue - 2;

    public ulong MaxCode { get; } = maxCode;

    public bool HasNull { get; } = hasNull;

    /// <summary>The first code that is not null.</summary>
    public ulong FirstValue => HasNull ? 1UL : 0;

    /// <summary>Whether every code fits in 32 bits.</summary>
    public bool IsNarrow => MaxCode <= uint.MaxValue;

    /// <summary>Whether each code stands for a value that some row has.</summary>
    public abstract bool IsDense { get; }

    /// <summary>For integers and decimals that can be summed as codes: how a code maps to a count of units.</summary>
    public virtual UnitScale? Units => null;

    public static CodeBook Read(ByteReader reader, ColumnType type, SegmentFile file) => type.Accept(new Reader(reader, file));

    /// <summary>The number of codes whose value is below this one or, with <paramref name="orEqual"/>, not above it.</summary>
    public abstract ulong Rank(object? value, bool orEqual);

    /// <summary>The codes whose values equal any in an array of the column's type.</summary>
    public abstract CodeSet Find(Array members);

    /// <summary>Puts the codes' values into an array of the column's type.</summary>
    public abstract void Decode(ReadOnlySpan<ulong> codes, Array values, int start);

    public abstract void Write(ByteWriter writer);

    private sealed class Reader(ByteReader reader, SegmentFile file) : IColumnTypeVisitor<CodeBook>
    {
        public CodeBook Visit<T>(ColumnType<T> type) =>
            reader.ReadFlag() ? DictionaryBook<T>.Read(reader, type, file) : OffsetBook<T>.Read(reader, type);
    }
}

/// <summary>A code that is not null stands for <c>Origin + Step * code</c> units, each of <paramref name="Scale"/> decimal places.</summary>
internal readonly record struct UnitScale(Int128 Origin, ulong Step, int Scale);

/// <inheritdoc/>
internal abstract class CodeBook<T>(ColumnType<T> type, ulong maxCode, bool hasNull) : CodeBook(maxCode, hasNull)
{
    protected ColumnType<T> Type { get; } = type;

    public abstract T ValueOf(ulong code);

    public sealed override ulong Rank(object? value, bool orEqual) => Rank((T)value!, orEqual, 0, MaxCode + 1);

    public sealed override CodeSet Find(Array members)
    {
        var values = (T[])members;
        List<CodeRange> ranges = [];
        if ((ulong)values.Length * 4 > MaxCode && values.Length > 16)
        {
            // A column type's default equality agrees with its order.
            HashSet<T> wanted = [.. values];
            for (ulong code = 0; code <= MaxCode; code++)
            {
                if (wanted.Contains(ValueOf(code)))
                {
                    ranges.Add(new(code, code));
                }
            }

            return CodeSet.Of(ranges);
        }

        foreach (T value in values)
        {
            // Nearly always one code or none is equal, which one more probe settles.
            ulong first = Rank(value, orEqual: false, 0, MaxCode + 1);
            if (Holds(first, value))
            {
                ranges.Add(new(first, Holds(first + 1, value) ? Rank(value, orEqual: true, first, MaxCode + 1) - 1 : first));
            }
        }

        return CodeSet.Of(ranges);
    }

    private bool Holds(ulong code, T value) => code <= MaxCode && Type.Compare(ValueOf(code), value) == 0;

    private ulong Rank(T value, bool orEqual, ulong low, ulong high)
    {
        while (low < high)
        {
            ulong middle = low + ((high - low) / 2);
            (low, high) = Type.Compare(ValueOf(middle), value) < (orEqual ? 1 : 0) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
