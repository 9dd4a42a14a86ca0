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

    private readonly ColumnPage?[] _pages = new ColumnPage?[selection.Request.Context.Columns.Length];
    private readonly ulong[]?[] _codes = new ulong[]?[selection.Request.Context.Columns.Length];
    private readonly Array[] _values = new Array[selection.Request.Context.Columns.Length];

    // For each column: 0 if it has not been read for this batch, 1 if its codes have, 2 if its values have too.
    private readonly byte[] _stages = new byte[selection.Request.Context.Columns.Length];

    private ushort[] _places = Scratch.Rent<ushort>(BatchRows);
    private ushort[] _words = Scratch.Rent<ushort>(PageMask.ListLength);
    private uint[] _narrow = Scratch.Rent<uint>(BatchRows);

    // The blocks not yet begun, those being read, and how far the words of those have been taken.
    private uint _waiting;
    private uint _blocks;
    private int _wordCount;
    private int _firstWord;
    private int _nextWord;
    private bool _hasPlaces;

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
            count += BitOperations.PopCount(bits[_words[next]]);
        }

        (_firstWord, _nextWord, _hasPlaces) = (_nextWord, next, false);
        Count = IsWholeBlock ? selection.Segment.Blocks.RowsOf(selection.FirstBlock + BitOperations.TrailingZeroCount(_blocks)) : count;
        return true;
    }

    /// <summary>The block, within the page, and the row, within the block, of one row of the batch.</summary>
    public (int Block, int Row) PlaceOf(int index) => IsWholeBlock ? (BitOperations.TrailingZeroCount(_blocks), index) : int.DivRem(Places()[index], Tuning.MaxBlockRows);

    public CodeBook BookOf(Column column) => selection.Segment.Columns[column.Index].Book;

    public ReadOnlySpan<ulong> Codes(Column column)
    {
        ulong[] codes = _codes[column.Index] ??= Scratch.Rent<ulong>(BatchRows);
        if (_stages[column.Index] == 0)
        {
            Read(column, codes);
            _stages[column.Index] = 1;
        }

        return codes.AsSpan(0, Count);
    }

    /// <summary>The codes of a column whose book <see cref="CodeBook.IsNarrow"/>, until the next call.</summary>
    public ReadOnlySpan<uint> NarrowCodes(Column column)
    {
        Read(column, _narrow);
        return _narrow.AsSpan(0, Count);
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

    /// <summary>Gives the memory back. The reader cannot be used again.</summary>
    public void Release()
    {
        Scratch.Return(ref _places);
        Scratch.Return(ref _words);
        Scratch.Return(ref _narrow);
        foreach (ref ulong[]? codes in _codes.AsSpan())
        {
            if (codes is not null)
            {
                Scratch.Return(ref codes);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<ushort> Places()
    {
        if (!_hasPlaces)
        {
            RowPlaces.List(_words.AsSpan(_firstWord.._nextWord), selection.MaskOf(0).AllWords, _places);
            _hasPlaces = true;
        }

        return _places.AsSpan(0, Count);
    }

    private void Read<TCode>(Column column, TCode[] codes)
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        ColumnPage page = _pages[column.Index] ??= selection.Read(selection.Segment.Columns[column.Index], _blocks, selection.MaskOf(_blocks));
        if (IsWholeBlock)
        {
            GatherKernel<TCode>.Unslice(page, BitOperations.TrailingZeroCount(_blocks), codes);
        }
        else if (codes is uint[] narrow && page.LowerPlanes <= 2 && selection.Request.Context.Kernels.CanCompress)
        {
            CompressKernel.Gather(page, _words.AsSpan(_firstWord.._wordCount), _nextWord - _firstWord, selection.MaskOf(0).AllWords, narrow);
        }
        else
        {
            RowPlaces.Prefetch(page, _words.AsSpan(_firstWord.._nextWord));
            GatherKernel<TCode>.Gather(page, Places(), codes);
        }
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
