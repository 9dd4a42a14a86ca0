using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Tests.Schema;

[TestFixtureSource(typeof(EveryType))]
public sealed class ColumnTypeTests<T>
{
    private static readonly ColumnType<T> Column = ColumnTypes.Of<T>();
    private static readonly T[] Values = EdgeValues.Of<T>();
    private static readonly (T, T)[] Pairs = [.. Values.SelectMany(_ => Values, (a, b) => (a, b))];

    [Test]
    public void Values_are_read_back_exactly()
    {
        var writer = new ByteWriter();
        Column.WriteAll(writer, Values, Values.Length);
        var reader = new ByteReader(writer.Written.ToArray(), "test");
        var read = new T[Values.Length];
        Column.ReadAll(reader, read, 0, read.Length);
        Assert.That(Text.Exact(read), Is.EqualTo(Text.Exact(Values)));
        Assert.That(reader.Remaining, Is.Zero);
    }

    [Test]
    public void Order_is_by_value_and_equality_by_representation()
    {
        IComparer<T> order = StringComparer.Ordinal as IComparer<T> ?? Comparer<T>.Default;
        foreach ((T a, T b) in Pairs)
        {
            Assert.That(Math.Sign(Column.Compare(a, b)), Is.EqualTo(Math.Sign(order.Compare(a, b))), Text.Exact((a, b)));
            Assert.That(Column.Equals(a, b), Is.EqualTo(Text.Exact(a) == Text.Exact(b)), Text.Exact((a, b)));
        }
    }

    [Test]
    public void Numbers_keep_order_and_representation()
    {
        int numbered = 0;
        ulong[] numbers = new ulong[2];
        foreach ((T a, T b) in Pairs)
        {
            if (a is null || b is null || !Column.TryNumber([a, b], numbers, out int form))
            {
                continue;
            }

            numbered++;
            Assert.That(Text.Exact(numbers.Select(number => Column.FromNumber(number, form))), Is.EqualTo(Text.Exact(new[] { a, b })));
            Assert.That(numbers.All(number => Column.IsValid(number, form)), Text.Exact((a, b)));
            Assert.That(Column.Compare(a, b) >= 0 || numbers[0] < numbers[1], Text.Exact((a, b)));
        }

        Assert.That(numbered == 0, Is.EqualTo(Values[^1] is string or Guid), "Only strings and GUIDs have no numbers.");
    }
}
