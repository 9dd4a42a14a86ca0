using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Wire;

/// <summary>
/// What the caller's code made of the distinct values of one column, as a number for each. It stands in for that code on a
/// silo. Values are told apart by representation, as <c>3m</c> is from <c>3.00m</c>.
/// </summary>
/// <param name="Column">The column.</param>
/// <param name="Values">An array of the column's type.</param>
/// <param name="Numbers">For each value a number that is no greater than their count, or <see cref="Unknown"/>.</param>
internal sealed record ValueMap(Column Column, Array Values, int[] Numbers)
{
    /// <summary>For a value on which the code threw.</summary>
    public const int Unknown = -1;

    public static ValueMap Read(ByteReader reader, Column column)
    {
        Array values = reader.ReadValues(column);
        int[] numbers = new int[values.Length];
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = reader.ReadInt(numbers.Length + 1) - 1;
        }

        return new(column, values, numbers);
    }

    public void Write(ByteWriter writer)
    {
        writer.WriteValues(Column, Values);
        Array.ForEach(Numbers, number => writer.WriteCount(number + 1));
    }

    /// <summary>A function that throws <see cref="InexactException"/> for a value that is unknown, or newer than the map.</summary>
    public RowFunction<TResult> AsFunction<TResult>(Func<int, TResult> result)
    {
        Func<Array, int, int> find = Column.Type.Accept(new Finder(this));
        return new([Column], (_, values, index) => find(values[Column.Index], index) is >= 0 and int number ? result(number) : throw new InexactException(), [], isPure: true);
    }

    private sealed class Finder(ValueMap map) : IColumnTypeVisitor<Func<Array, int, int>>
    {
        public Func<Array, int, int> Visit<T>(ColumnType<T> type)
        {
            // The tuple lets null be a key.
            Dictionary<ValueTuple<T>, int> numbers = new(EqualityComparer<ValueTuple<T>>.Create((x, y) => type.Equals(x.Item1, y.Item1), x => type.GetHashCode(x.Item1)));
            foreach ((T value, int number) in ((T[])map.Values).Zip(map.Numbers))
            {
                numbers[new(value)] = number;
            }

            return (values, index) => numbers.GetValueOrDefault(new(((T[])values)[index]), Unknown);
        }
    }
}
