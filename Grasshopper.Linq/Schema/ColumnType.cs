using System.Buffers;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Schema;

/// <summary>Lets code that holds a <see cref="ColumnType"/> enter a generic method.</summary>
internal interface IColumnTypeVisitor<out TResult>
{
    TResult Visit<T>(ColumnType<T> type);
}

/// <summary>How the values of one .NET type are ordered, numbered and written.</summary>
internal abstract class ColumnType(string name)
{
    /// <summary>The name under which the type is stored.</summary>
    public string Name { get; } = name;

    public abstract Type ClrType { get; }

    /// <summary>The bytes of one value in an array.</summary>
    public abstract int Size { get; }

    /// <summary>Whether the stored order is LINQ's default order. Strings are stored ordinally, but sort by culture.</summary>
    public bool SortsLikeLinq => ClrType != typeof(string);

    /// <summary>Whether equal values always have the same bits, so that distinct codes are distinct keys.</summary>
    public bool HasOneRepresentation => (Nullable.GetUnderlyingType(ClrType) ?? ClrType) is var plain
        && Type.GetTypeCode(plain) is not (TypeCode.Single or TypeCode.Double or TypeCode.Decimal or TypeCode.DateTime) && plain != typeof(DateTimeOffset);

    public abstract TResult Accept<TResult>(IColumnTypeVisitor<TResult> visitor);

    public abstract Array NewArray(int length);

    public abstract int CompareAt(Array values, int left, int right);

    /// <summary>Copies the values at these indexes to the start of another array.</summary>
    public abstract void Pick(Array values, ReadOnlySpan<int> indexes, Array target);

    public abstract void WriteAt(ByteWriter writer, Array values, int index);

    public abstract void WriteAll(ByteWriter writer, Array values, int count);

    public abstract void ReadAll(ByteReader reader, Array values, int start, int count);

    /// <summary>
    /// For integers and decimals whose numbers in this form are <see cref="Numbers.FromSigned"/> of a count of units,
    /// the decimal places of a unit. Such numbers can be summed without being decoded.
    /// </summary>
    public virtual int? ScaleOf(int form) => null;

    /// <summary>Whether stored data may hold this number. The valid numbers of a form make one interval.</summary>
    public virtual bool IsValid(ulong number, int form) => false;
}

/// <summary>
/// <see cref="Compare"/> orders by value, with null and then NaN first. <see cref="Equals(T, T)"/> tells representations
/// apart, such as <c>3m</c> and <c>3.00m</c>.
/// </summary>
internal abstract class ColumnType<T>(string name) : ColumnType(name), IComparer<T>, IEqualityComparer<T>
{
    public sealed override Type ClrType => typeof(T);

    public sealed override int Size => Unsafe.SizeOf<T>();

    public sealed override TResult Accept<TResult>(IColumnTypeVisitor<TResult> visitor) => visitor.Visit(this);

    public sealed override Array NewArray(int length) => new T[length];

    public sealed override int CompareAt(Array values, int left, int right) => Compare(((T[])values)[left], ((T[])values)[right]);

    /// <summary>Moves the values at these indexes to the start, in this order.</summary>
    public static void Keep(Span<T> values, ReadOnlySpan<int> indexes)
    {
        T[] kept = ArrayPool<T>.Shared.Rent(indexes.Length);
        Pick(values, indexes, kept.AsSpan());
        kept.AsSpan(0, indexes.Length).CopyTo(values);
        ArrayPool<T>.Shared.Return(kept, RuntimeHelpers.IsReferenceOrContainsReferences<T>());
    }

    public sealed override void Pick(Array values, ReadOnlySpan<int> indexes, Array target) => Pick((T[])values, indexes, ((T[])target).AsSpan());

    public sealed override void WriteAt(ByteWriter writer, Array values, int index) => Write(writer, ((T[])values)[index]);

    public sealed override void WriteAll(ByteWriter writer, Array values, int count)
    {
        foreach (T value in ((T[])values).AsSpan(0, count))
        {
            Write(writer, value);
        }
    }

    public sealed override void ReadAll(ByteReader reader, Array values, int start, int count)
    {
        foreach (ref T value in ((T[])values).AsSpan(start, count))
        {
            value = Read(reader);
        }
    }

    public virtual int Compare(T? x, T? y) => Comparer<T>.Default.Compare(x, y);

    public virtual bool Equals(T? x, T? y) => EqualityComparer<T>.Default.Equals(x, y);

    public virtual int GetHashCode(T obj) => obj?.GetHashCode() ?? 0;

    /// <summary>The memory that a value holds outside its array.</summary>
    public virtual long HeapBytes(T value) => 0;

    public abstract void Write(ByteWriter writer, T value);

    public abstract T Read(ByteReader reader);

    /// <summary>
    /// Maps values to 64-bit numbers that keep their order and their representation. The numbers of nulls mean nothing.
    /// </summary>
    /// <param name="values">The values to number.</param>
    /// <param name="numbers">Receives a number for each value.</param>
    /// <param name="form">What all the values share and the numbers leave out, such as a decimal's scale.</param>
    public virtual bool TryNumber(ReadOnlySpan<T> values, Span<ulong> numbers, out int form)
    {
        form = 0;
        return false;
    }

    public virtual T FromNumber(ulong number, int form) => throw new UnreachableException();

    public virtual void FromNumbers(ReadOnlySpan<ulong> numbers, int form, Span<T> values)
    {
        for (int i = 0; i < numbers.Length; i++)
        {
            values[i] = FromNumber(numbers[i], form);
        }
    }

    /// <summary>An integer or a decimal as a count of units, each of <paramref name="scale"/> decimal places.</summary>
    public virtual Int128 ToUnits(T value, out int scale) => throw new UnreachableException();

    private static void Pick(ReadOnlySpan<T> values, ReadOnlySpan<int> indexes, Span<T> target)
    {
        for (int i = 0; i < indexes.Length; i++)
        {
            target[i] = values[indexes[i]];
        }
    }
}
