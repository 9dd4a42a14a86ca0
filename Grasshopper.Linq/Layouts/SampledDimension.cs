using System.Runtime.InteropServices;
using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Segments.Building;

namespace Grasshopper.Linq.Layouts;

/// <summary>One dimension of a sample of rows, with the codes and coordinates that a segment of those rows would give it.</summary>
internal sealed class SampledDimension
{
    private readonly ColumnCodes _codes = new();

    // The rows in the order of their codes, and where each code starts among them.
    private readonly int[] _order;
    private readonly List<int> _starts = [];

    private readonly Axis _axis;
    private readonly RankTable? _ranks;
    private readonly SampledDimension? _parent;

    /// <param name="sample">At least one row.</param>
    /// <param name="column">A dimension.</param>
    /// <param name="parent">The dimension that it is ranked within, if any.</param>
    public SampledDimension(RowBatch sample, Column column, SampledDimension? parent)
    {
        Array values = sample.Values[column.Index];
        _order = [.. Enumerable.Range(0, sample.Count)];
        Array.Sort(_order, (left, right) => column.Type.CompareAt(values, left, right));
        ulong[] codes = new ulong[sample.Count];
        for (int i = 0; i < _order.Length; i++)
        {
            if (i == 0 || column.Type.CompareAt(values, _order[i - 1], _order[i]) != 0)
            {
                _starts.Add(i);
            }

            codes[_order[i]] = (ulong)_starts.Count - 1;
        }

        _starts.Add(sample.Count);
        _codes.Assign(codes, MaxCode);
        _parent = parent;
        _ranks = parent is null ? null : Ranking.TryTable(_codes, MaxCode, parent._codes, parent.MaxCode, sample.Count, RankTable.MaxPairs);
        Array.Sort(codes);
        _axis = _ranks is null ? Axis.Fit(codes, MaxCode) : Axis.Plain(_ranks.Width);
    }

    public int Width => _axis.Width;

    private ulong MaxCode => (ulong)_starts.Count - 2;

    /// <summary>Makes up a filter of some shape: its first run holds the anchor's value, and each other that of a random row.</summary>
    public CodeSet Imitate(TermShape term, int anchor, Random random)
    {
        int values = (int)MaxCode + 1, runs = term.Share > 0.5 ? 1 : Math.Max(1, term.Runs);
        int length = Math.Clamp((int)Math.Round(term.Share * values / runs), 1, values);
        List<CodeRange> ranges = [];
        for (int run = 0; run < runs; run++)
        {
            int first = Math.Clamp((int)_codes[run == 0 ? anchor : random.Next(_order.Length)] - random.Next(length), 0, values - length);
            ranges.Add(new((ulong)first, (ulong)(first + length - 1)));
        }

        return CodeSet.Of(ranges);
    }

    public ReadOnlySpan<int> RowsIn(CodeRange range) => _order.AsSpan(_starts[(int)range.Low].._starts[(int)range.High + 1]);

    /// <summary>Parts the rows by the senior bits of their coordinates and, for a child, by their parents.</summary>
    /// <returns>The cell of each row, and the rows in each cell.</returns>
    public (int[] CellOf, int[] Sizes) Cells(int bits)
    {
        Dictionary<(ulong Parent, ulong Prefix), int> ids = [];
        int[] cellOf = new int[_order.Length];
        List<int> sizes = [];
        for (int row = 0; row < cellOf.Length; row++)
        {
            ulong parent = _parent?._codes[row] ?? 0, coordinate = _ranks?.CoordinateOf(_codes[row], parent) ?? _axis.CoordinateOf(_codes[row]);
            ref int id = ref CollectionsMarshal.GetValueRefOrAddDefault(ids, (parent, coordinate >> (Width - bits)), out bool isKnown);
            if (!isKnown)
            {
                id = sizes.Count;
                sizes.Add(0);
            }

            sizes[cellOf[row] = id]++;
        }

        return (cellOf, [.. sizes]);
    }
}
