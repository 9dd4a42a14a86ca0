using System.Numerics;
using System.Runtime.CompilerServices;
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

    private readonly ushort[] _places = GC.AllocateUninitializedArray<ushort>(BatchRows);
    private readonly ushort[] _words = GC.AllocateUninitializedArray<ushort>(PageMask.ListLength);
    private readonly ColumnPage?[] _pages = new ColumnPage?[selection.Request.Context.Columns.Length];
    private readonly ulong[]?[] _codes = new ulong[]?[selection.Request.Context.Columns.Length];
    private readonly Array[] _values = new Array[selection.Request.Context.Columns.Length];

    // For each column: 0 if it has not been read for this batch, 1 if its codes have, 2 if its values have too.
    private readonly byte[] _stages = new byte[selection.Request.Context.Columns.Length];

    // The blocks not yet begun, those being read, and how far the words of those have been taken.
    private uint _waiting;
    private uint _blocks;
    private int _wordCount;
    private int _nextWord;

    public Selection Selection => selection;

    public int Count { get; private set; }

    // Such a batch is one block, read straight through.
    private bool IsWholeBlock => _wordCount == 0;

    public RowReader Start(uint blocks)
    {
        (_waiting, _wordCount, _nextWord) = (blocks, 0, 0);
        return this;
    }

    /// <summary>Moves to the next batch, in the rows' stored order. False if there are no more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        selection.Request.ThrowIfStopped();
        Array.Clear(_stages);
        if (_nextWord == _wordCount)
        {
            if (_waiting == 0)
            {
                return false;
            }

            TakeBlocks();
        }

        (ulong[] bits, int count, int next) = (selection.MaskOf(0).AllWords, 0, _nextWord);
        for (; next < _wordCount && count <= BatchRows - SlicedBlock.WordRows; next++)
        {
            count = GatherKernel.ListRows(_words[next], bits[_words[next]], _places, count);
        }

        _nextWord = next;
        Count = IsWholeBlock ? selection.Segment.Blocks.RowsOf(selection.FirstBlock + BitOperations.TrailingZeroCount(_blocks)) : count;
        return true;
    }

    /// <summary>The block, within the page, and the row, within the block, of one row of the batch.</summary>
    public (int Block, int Row) PlaceOf(int index) => IsWholeBlock ? (BitOperations.TrailingZeroCount(_blocks), index) : int.DivRem(_places[index], Tuning.MaxBlockRows);

    public CodeBook BookOf(Column column) => selection.Segment.Columns[column.Index].Book;

    public ReadOnlySpan<ulong> Codes(Column column)
    {
        ulong[] codes = _codes[column.Index] ??= GC.AllocateUninitializedArray<ulong>(BatchRows);
        if (_stages[column.Index] == 0)
        {
            ColumnPage page = _pages[column.Index] ??= selection.Read(selection.Segment.Columns[column.Index], _blocks, selection.MaskOf(_blocks));
            if (IsWholeBlock)
            {
                GatherKernel.Unslice(page, BitOperations.TrailingZeroCount(_blocks), codes);
            }
            else
            {
                GatherKernel.Gather(page, _places.AsSpan(0, Count), codes);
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

    // Takes the next block if it is whole, and otherwise all the blocks before the next whole one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeBlocks()
    {
        uint whole = _waiting & selection.Whole, firstWhole = whole & (0 - whole), before = _waiting & (firstWhole - 1);
        (_blocks, _wordCount, _nextWord) = (before == 0 ? firstWhole : before, 0, 0);
        _waiting &= ~_blocks;
        Array.Clear(_pages);
        PageMask mask = selection.MaskOf(_blocks);
        foreach (int block in new SetBits(before))
        {
            _wordCount = PageMask.ListWords(block, mask.Live[block], _words, _wordCount);
        }
    }
}
