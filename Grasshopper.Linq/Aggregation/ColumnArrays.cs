using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Aggregation;

/// <summary><see cref="LargeArrays"/> for the values of a column, whose type is known only at run time.</summary>
internal abstract class ColumnArrays
{
    private static readonly Finder Types = new();

    public static ColumnArrays Of(Column column) => column.Type.Accept(Types);

    public abstract Array Resize(Array values, int length, ScanRequest? request);

    public abstract Array Pick(Array values, ReadOnlySpan<int> indexes, ScanRequest? request);

    private sealed class Finder : IColumnTypeVisitor<ColumnArrays>
    {
        public ColumnArrays Visit<T>(ColumnType<T> type) => Typed<T>.Instance;
    }

    private sealed class Typed<T> : ColumnArrays
    {
        public static readonly Typed<T> Instance = new();

        public override Array Resize(Array values, int length, ScanRequest? request) => LargeArrays.Resize((T[])values, length, request);

        public override Array Pick(Array values, ReadOnlySpan<int> indexes, ScanRequest? request) => LargeArrays.Pick((T[])values, indexes, request);
    }
}
