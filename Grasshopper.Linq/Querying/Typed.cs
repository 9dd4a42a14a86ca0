using System.Collections;
using System.Collections.Concurrent;
using System.Linq.Expressions;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying;

/// <summary>The way from a type that is known only at run time into generic code, without reflection on each query.</summary>
internal abstract class Typed
{
    private static readonly ConcurrentDictionary<Type, Typed> Known = new();

    public abstract Type ArrayType { get; }

    /// <summary>The delegate type of the body of a <see cref="RowFunction{T}"/>.</summary>
    public abstract Type BodyType { get; }

    public static Typed Of(Type type) =>
        Known.GetOrAdd(type, static type => (Typed)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(type))!);

    public abstract IQueryable Query(CubeProvider provider, Expression expression);

    public abstract RowFunction Direct(Column column);

    public abstract RowFunction Function(Column[] columns, Delegate body, object?[] constants, bool isPure);

    public abstract SortKey SortKey(RowFunction key, bool isDescending, bool nullsLast);

    public abstract Grouper Grouper(RowFunction key, Grouper[] parts);

    /// <summary>A sum with this type as its operand's.</summary>
    public abstract Accumulator ExactSum(RowFunction operand, Typed result, bool isAverage);

    /// <summary>A sum with this type as its result's.</summary>
    public abstract Accumulator ExactSum<TValue>(RowFunction<TValue> operand, bool isAverage);

    public abstract Accumulator FloatSum(RowFunction operand, bool isAverage);

    public abstract Accumulator Extreme(RowFunction operand, bool isMax);

    public abstract Accumulator Conditional(RowFunction<bool> condition, Accumulator inner);

    public abstract object? Result(Accumulator accumulator);

    /// <summary>Runs a function on each row of each batch, as it is enumerated.</summary>
    public abstract IEnumerable Project(RowFunction function, IEnumerable<(Array[] Values, Range Rows)> batches);

    /// <summary>Runs a function on those of some rows that are asked for: LINQ can skip or count them without it.</summary>
    public abstract IEnumerable Project(RowFunction function, Array[] values, Range rows);

    /// <summary>The groups, with this type as their key's.</summary>
    public abstract IEnumerable Groups(GroupSink sink, Typed element, bool areKept);

    /// <summary>The groups, with this type as their elements'.</summary>
    public abstract IEnumerable Groups<TKey>(GroupSink sink, TKey[] keys, bool areKept);

    public abstract IEnumerable Keys(GroupSink sink);

    /// <summary>What <c>CountBy</c> returns.</summary>
    public abstract IEnumerable Counts(GroupSink sink);
}

/// <inheritdoc/>
internal sealed class Typed<T> : Typed
{
    public override Type ArrayType => typeof(T[]);

    public override Type BodyType => typeof(Func<object?[], Array[], int, T>);

    public override IQueryable Query(CubeProvider provider, Expression expression) => new CubeQuery<T>(provider, expression);

    public override RowFunction Direct(Column column) => new RowFunction<T>(column);

    public override RowFunction Function(Column[] columns, Delegate body, object?[] constants, bool isPure) =>
        new RowFunction<T>(columns, (Func<object?[], Array[], int, T>)body, constants, isPure);

    public override SortKey SortKey(RowFunction key, bool isDescending, bool nullsLast) => new SortKey<T>((RowFunction<T>)key, isDescending, nullsLast);

    public override Grouper Grouper(RowFunction key, Grouper[] parts) => new Grouper<T>((RowFunction<T>)key, parts);

    public override Accumulator ExactSum(RowFunction operand, Typed result, bool isAverage) => result.ExactSum((RowFunction<T>)operand, isAverage);

    public override Accumulator ExactSum<TValue>(RowFunction<TValue> operand, bool isAverage) => new ExactSum<TValue, T>(operand, isAverage);

    public override Accumulator FloatSum(RowFunction operand, bool isAverage) => new FloatSum<T>((RowFunction<T>)operand, isAverage);

    public override Accumulator Extreme(RowFunction operand, bool isMax) => new Extreme<T>((RowFunction<T>)operand, isMax);

    public override Accumulator Conditional(RowFunction<bool> condition, Accumulator inner) => new ConditionalAccumulator<T>(condition, (Accumulator<T>)inner);

    public override object? Result(Accumulator accumulator) => ((Accumulator<T>)accumulator).Result(0);

    public override IEnumerable Project(RowFunction function, IEnumerable<(Array[] Values, Range Rows)> batches) => Project((RowFunction<T>)function, batches);

    public override IEnumerable Project(RowFunction function, Array[] values, Range rows) =>
        Enumerable.Range(rows.Start.Value, rows.End.Value - rows.Start.Value).Select(i => ((RowFunction<T>)function).Invoke(values, i));

    public override IEnumerable Groups(GroupSink sink, Typed element, bool areKept) => element.Groups(sink, KeysOf(sink), areKept);

    public override IEnumerable Groups<TKey>(GroupSink sink, TKey[] keys, bool areKept) => Group<TKey, T>.All(sink, keys, areKept);

    public override IEnumerable Keys(GroupSink sink) => sink.Order.Select(number => KeysOf(sink)[number]);

    // LINQ counts in a dictionary, which refuses a null key.
    public override IEnumerable Counts(GroupSink sink) => KeysOf(sink).Take(sink.Grouper.Count).Any(key => key is null)
        ? throw new ArgumentNullException(paramName: null, "CountBy cannot count a null key.")
        : sink.Order.Select(number => KeyValuePair.Create(KeysOf(sink)[number], checked((int)((Accumulator<long>)sink.Accumulators[0]).Result(number))));

    private static T[] KeysOf(GroupSink sink) => ((Grouper<T>)sink.Grouper).Keys;

    private static IEnumerable<T> Project(RowFunction<T> function, IEnumerable<(Array[] Values, Range Rows)> batches)
    {
        foreach ((Array[] values, Range rows) in batches)
        {
            for (int i = rows.Start.Value; i < rows.End.Value; i++)
            {
                yield return function.Invoke(values, i);
            }
        }
    }
}
