using Grasshopper.Cluster.Wire;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Cluster.Client;

/// <summary>Runs the user's functions of one column on the distinct values of one region. A null result means that those are too many.</summary>
/// <param name="distinct">The values of each column that has few enough.</param>
/// <param name="width">The number of the cube's columns.</param>
/// <param name="cancellation">Checked for each value.</param>
internal sealed class Evaluator(Dictionary<Column, Array> distinct, int width, CancellationToken cancellation)
{
    /// <summary>The columns whose values some filters need.</summary>
    public static IEnumerable<Column> Needs(IEnumerable<Filter> filters) =>
        filters.SelectMany(filter => filter.Leaves()).OfType<Filter.Term>().Where(term => term.Test is ValueTest.Function).Select(term => term.Column).Distinct();

    public ValueMap? Decide(RowFunction<bool> predicate) => Map(predicate.Columns[0], (values, index) => predicate.Invoke(values, index) ? 1 : 0);

    /// <summary>Sends each value to the first for which all the functions give the very same results.</summary>
    public ValueMap? Classify(Column column, RowFunction[] functions)
    {
        Action<ByteWriter, Array[], int>[] writers = Array.ConvertAll(
            functions, function => ColumnTypes.Find(function.GetType().GenericTypeArguments[0])!.Accept(new ResultWriter(function)));
        Dictionary<string, int> firsts = [];
        ByteWriter results = new();
        return Map(column, (values, index) =>
        {
            results.Clear();
            Array.ForEach(writers, write => write(results, values, index));
            string key = Convert.ToBase64String(results.Written);
            return firsts.TryAdd(key, index) ? index : firsts[key];
        });
    }

    private ValueMap? Map(Column column, Func<Array[], int, int> number)
    {
        if (!distinct.TryGetValue(column, out Array? present))
        {
            return null;
        }

        var values = new Array[width];
        values[column.Index] = present;
        int[] numbers = new int[present.Length];
        for (int i = 0; i < numbers.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                numbers[i] = number(values, i);
            }
            catch (Exception)
            {
                // If a selected row has this value, the region sends rows, and the function throws on them in its turn.
                numbers[i] = ValueMap.Unknown;
            }
        }

        return new(column, present, numbers);
    }

    private sealed class ResultWriter(RowFunction function) : IColumnTypeVisitor<Action<ByteWriter, Array[], int>>
    {
        public Action<ByteWriter, Array[], int> Visit<T>(ColumnType<T> type) => (writer, values, index) => type.Write(writer, ((RowFunction<T>)function).Invoke(values, index));
    }
}
