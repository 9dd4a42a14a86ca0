using System.Numerics;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning;

/// <summary>
/// Reads a selection's rows in batches, a column at a time and only when asked. What it returns lives until the next batch.
/// </summary>
internal sealed class RowReader(Selection selection)
{
    public const int BatchRows = Tuning.MaxBlockRows;

    private readonly ushort[] _rows = new ushort[BatchRows];
    private readonly int[] _ends = new int[BlockIndex.PageBlocks];
    private readonly ulong[]?[] _codes = new ulong[]?[selection.Request.Context.Columns.Length];
    private readonly Array[] _values = new Array[selection.Request.Context.Columns.Length];

    // For each column: 0 if it has not been read for this batch, 1 if its codes have, 2 if its values have too.
    private readonly byte[] _stages = new byte[selection.Request.Context.Columns.Length];
    private uint _waiting;
    private uint _blocks;

    public Selection Selection => selection;

    public int Count { get; private set; }

    public RowReader Start(uint blocks)
    {
        _waiting = blocks;
        return this;
    }

    /// <summary>Moves to the next batch: the rows of as many blocks as fit. False if there are no more.</summary>
    public bool Next()
    {
        selection.Request.ThrowIfStopped();
        Array.Clear(_stages);
        _blocks = 0;
        int count = 0;
        ushort[] rows = _rows;
        foreach (int block in new SetBits(_waiting))
        {
            PageMask mask = selection.MaskOf(1u << block);
            if (count > 0 && count + mask.Count(block) > BatchRows)
            {
                break;
            }

            foreach (int row in new MaskRows(mask.Words(block), mask.Live[block]))
            {
                rows[count++] = (ushort)row;
            }

            _ends[block] = count;
            _blocks |= 1u << block;
        }

        _waiting &= ~_blocks;
        Count = count;
        return count > 0;
    }

    /// <summary>The block, within the page, and the row, within the block, of one row of the batch.</summary>
    public (int Block, int Row) PlaceOf(int index)
    {
        uint blocks = _blocks;
        while (_ends[BitOperations.TrailingZeroCount(blocks)] <= index)
        {
            blocks &= blocks - 1;
        }

        return (BitOperations.TrailingZeroCount(blocks), _rows[index]);
    }

    public CodeBook BookOf(Column column) => selection.Segment.Columns[column.Index].Book;

    public ReadOnlySpan<ulong> Codes(Column column)
    {
        ulong[] codes = _codes[column.Index] ??= GC.AllocateUninitializedArray<ulong>(BatchRows);
        if (_stages[column.Index] == 0)
        {
            ColumnPage page = selection.Read(selection.Segment.Columns[column.Index], _blocks, selection.MaskOf(_blocks));
            int start = 0;
            foreach (int block in new SetBits(_blocks))
            {
                page.Gather(block, _rows.AsSpan(start.._ends[block]), codes.AsSpan(start));
                start = _ends[block];
            }

            _stages[column.Index] = 1;
        }

        return codes.AsSpan(0, Count);
    }

    /// <summary>An array for each of the cube's columns, in which these columns have the batch's values.</summary>
    public Array[] Load(Column[] columns)
    {
        foreach (Column column in columns)
        {
            if (_stages[column.Index] < 2)
            {
                BookOf(column).Decode(Codes(column), _values[column.Index] ??= column.Type.NewArray(BatchRows), 0);
                _stages[column.Index] = 2;
            }
        }

        return _values;
    }

    /// <summary>Appends the batch to rows that have all the cube's columns.</summary>
    public void AppendTo(RowBatch batch)
    {
        int start = batch.Extend(Count);
        foreach (Column column in batch.Columns)
        {
            BookOf(column).Decode(Codes(column), batch.Values[column.Index], start);
        }

        batch.CountStrings(start);
    }
}
