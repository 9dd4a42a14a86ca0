using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Scanning;

/// <summary>A function of some columns of a row. It reads them from arrays, so no row object is built for it.</summary>
internal abstract class RowFunction(Column[] columns, Column? direct, bool isPure)
{
    public Column[] Columns { get; } = columns;

    /// <summary>The column whose value this is, with no change. Such a function can be worked out on codes.</summary>
    public Column? Direct { get; } = direct;

    /// <summary>Whether equal inputs give equal results, so that it need run only once for each.</summary>
    public bool IsPure { get; } = isPure;
}

/// <summary>A function with compiled code.</summary>
internal sealed class RowFunction<T> : RowFunction
{
    private readonly Func<object?[], Array[], int, T> _body;
    private readonly object?[] _constants;

    /// <param name="columns">The columns that the body reads.</param>
    /// <param name="body">Takes the constants, an array of values for each of the cube's columns, and an index into those.</param>
    /// <param name="constants">What was taken out of the expression so that its code could be shared.</param>
    /// <param name="isPure">See <see cref="RowFunction.IsPure"/>.</param>
    public RowFunction(Column[] columns, Func<object?[], Array[], int, T> body, object?[] constants, bool isPure)
        : base(columns, null, isPure) => (_body, _constants) = (body, constants);

    public RowFunction(Column column)
        : base([column], column, isPure: true) =>
        (_body, _constants) = ((_, values, index) => ((T[])values[column.Index])[index], []);

    public T Invoke(Array[] values, int index) => _body(_constants, values, index);
}
