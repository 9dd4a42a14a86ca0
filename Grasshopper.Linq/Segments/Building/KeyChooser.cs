using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Segments.Building;

/// <summary>Fits a key to the rows of a segment: an axis for each dimension, a rank table for each child, and the layout.</summary>
/// <param name="schema">The cube's columns.</param>
/// <param name="tuning">The cube's sizes.</param>
/// <param name="codes">The codes of each column, which the builder fills in anew for each segment.</param>
internal sealed class KeyChooser(Column[] schema, Tuning tuning, ColumnCodes[] codes)
{
    private const int SampleRows = 1 << 14;

    private readonly ColumnCodes?[] _ranks = new ColumnCodes?[schema.Length];

    /// <summary>For each column, what the last key's axis takes: the codes or, for a child, its ranks.</summary>
    public ColumnCodes[] Inputs { get; } = [.. codes];

    /// <summary>The greatest of each column's <see cref="Inputs"/>.</summary>
    public ulong[] MaxInputs { get; } = new ulong[schema.Length];

    /// <param name="books">The code book of each column.</param>
    /// <param name="layout">The layout in force.</param>
    /// <param name="file">Where rank tables go, or null to keep them in memory.</param>
    /// <param name="scratch">As long as there are rows.</param>
    public SegmentKey Choose(CodeBook[] books, CubeLayout layout, SegmentFile? file, Span<ulong> scratch)
    {
        int[] columns = [.. schema.Where(column => column.IsDimension).Select(column => column.Index).OrderByDescending(index => books[index].MaxCode)];
        int[] parents = Array.ConvertAll(columns, index => Array.IndexOf(columns, schema[index].Parent));
        var axes = new Axis[columns.Length];
        var tables = new Part<RankTable>?[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            (int own, int parent) = (columns[i], schema[columns[i]].Parent);
            (Inputs[own], MaxInputs[own]) = (codes[own], books[own].MaxCode);
            if (parent >= 0 && TryTable(own, parent, books, scratch.Length) is { } table)
            {
                Ranking.Fill(table, codes[own], codes[parent], scratch);
                (Inputs[own], MaxInputs[own]) = (_ranks[own] ??= new(), (1UL << table.Width) - 1);
                Inputs[own].Assign(scratch, MaxInputs[own]);
                tables[i] = Part<RankTable>.Store(file, table, RankTable.Reader(table.Width, books[own].MaxCode, books[parent].MaxCode));
                axes[i] = Axis.Plain(table.Width);
            }
            else
            {
                axes[i] = Axis.Fit(Sample(codes[own], scratch), books[own].MaxCode);
            }
        }

        KeyLayout bits = layout.Deal(
            Array.ConvertAll(columns, index => schema[index].Name),
            Array.ConvertAll(axes, axis => axis.Width),
            [.. parents.Select((parent, i) => tables[i] is null ? -1 : parent)]);
        return new SegmentKey(columns, axes, bits, layout.Uncut, parents, tables);
    }

    // One block has nothing to hop over, and under one parent an axis splits the rows more evenly than ranks do.
    private RankTable? TryTable(int child, int parent, CodeBook[] books, int rows) => rows > tuning.BlockRows && books[parent].MaxCode > 0 && books[child].IsDense
        ? Ranking.TryTable(codes[child], books[child].MaxCode, codes[parent], books[parent].MaxCode, rows, Ranking.PairLimit(rows, tuning))
        : null;

    private Span<ulong> Sample(ColumnCodes column, Span<ulong> scratch)
    {
        // Steps of the golden ratio spread evenly and fall in with no period of the data.
        int rows = scratch.Length;
        Span<ulong> sample = scratch[..Math.Clamp(rows / tuning.BlockRows * 64, 1, Math.Min(rows, SampleRows))];
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = column[(int)Math.BigMul((ulong)i * 0x9E3779B97F4A7C15, (ulong)rows, out _)];
        }

        sample.Sort();
        return sample;
    }
}
