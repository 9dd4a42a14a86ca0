using System.Collections;
using System.Diagnostics;

namespace Grasshopper.Linq.Aggregation;

/// <summary>Stands in for a group whose rows are never asked for: the calls that would read them are rewritten to <see cref="Value"/>.</summary>
internal sealed class Group<TKey, TElement> : IGrouping<TKey, TElement>
{
    private readonly TKey[] _keys;
    private readonly Accumulator[] _accumulators;
    private int _number;

    private Group(TKey[] keys, Accumulator[] accumulators) => (_keys, _accumulators) = (keys, accumulators);

    public TKey Key => _keys[_number];

    /// <summary>The groups of a sink, in order. Unless they <paramref name="areKept"/>, one object stands for each in turn.</summary>
    public static IEnumerable<IGrouping<TKey, TElement>> All(GroupSink sink, TKey[] keys, bool areKept)
    {
        Group<TKey, TElement>? group = null;
        foreach (int number in sink.Order)
        {
            if (areKept || group is null)
            {
                group = new(keys, sink.Accumulators);
            }

            group._number = number;
            yield return group;
        }
    }

    public TResult Value<TResult>(int aggregate) => ((Accumulator<TResult>)_accumulators[aggregate]).Result(_number);

    public IEnumerator<TElement> GetEnumerator() => throw new UnreachableException();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
