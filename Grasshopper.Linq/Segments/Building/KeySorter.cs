using System.Runtime.CompilerServices;
using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Segments.Building;

/// <summary>
/// Orders rows by key and cuts them into blocks. An entry is a chunk of a row's key above the row's number, so the sort moves
/// eight bytes a row however long the key is; rows that tie on a chunk are given their next one. Blocks end where a key
/// prefix changes, which makes each a box in the space, with tight bounds on every dimension.
/// </summary>
internal sealed class KeySorter(SegmentKey key, ColumnCodes[] codes, ulong[] maxCodes, ulong[] entries, ulong[] spare, int blockRows)
{
    private const int ChunkBits = 64 - Segment.RowBits;
    private const int DigitBits = 8;

    // Order among fewer rows than one mask covers does not help a scan.
    private readonly int _unsortedRows = Math.Min(blockRows, SlicedBlock.WordRows / 2);
    private readonly List<int> _starts = [];
    private readonly List<UInt128> _firstKeys = [];
    private readonly List<UInt128> _lastKeys = [];

    public static int RowOf(ulong entry) => (int)entry & (Segment.MaxRows - 1);

    /// <summary>Leaves the entries in key order.</summary>
    public BlockIndex Sort(int rows)
    {
        for (int row = 0; row < rows; row++)
        {
            entries[row] = (ulong)row;
        }

        SortByChunk(0, rows, 0, key.Layout.Length);
        return new BlockIndex([.. _starts, rows], [.. _firstKeys], [.. _lastKeys]);
    }

    // The rows share the prefix, and their keys may differ in the junior bits that are left.
    private void SortByChunk(int start, int end, UInt128 prefix, int bitsLeft)
    {
        int bits = Math.Min(ChunkBits, bitsLeft), below = bitsLeft - bits;
        Span<ulong> range = entries.AsSpan(start..end);
        foreach (ref ulong entry in range)
        {
            entry = (ulong)RowOf(entry);
        }

        for (int dimension = 0; dimension < key.Columns.Length; dimension++)
        {
            AddChunks(range, dimension, below, bits);
        }

        Partition(range, spare.AsSpan(start..end), bits);
        Cut(start, end, bits, prefix, below);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddChunks(Span<ulong> range, int dimension, int below, int bits)
    {
        UInt128 window = KeyBits.UpTo(bits) << below, mask = key.Layout.MaskOf(dimension);
        if (bits == 0 || (mask & window) == 0)
        {
            return;
        }

        Axis axis = key.Axes[dimension];
        ColumnCodes column = codes[key.Columns[dimension]];
        ulong maxCode = maxCodes[key.Columns[dimension]], target = (ulong)((mask & window) >> below) << Segment.RowBits;
        int skipped = key.Layout.DroppedBits(dimension) + (int)UInt128.PopCount(mask & KeyBits.UpTo(below));
        if (maxCode >= (ulong)range.Length / 4)
        {
            foreach (ref ulong entry in range)
            {
                entry |= KeyBits.Deposit(axis.CoordinateOf(column[RowOf(entry)]) >> skipped, target);
            }

            return;
        }

        ulong[] table = new ulong[maxCode + 1];
        for (ulong code = 0; code <= maxCode; code++)
        {
            table[code] = KeyBits.Deposit(axis.CoordinateOf(code) >> skipped, target);
        }

        foreach (ref ulong entry in range)
        {
            entry |= table[column[RowOf(entry)]];
        }
    }

    // A radix sort from the senior end, on the chunk's lowest bits.
    private void Partition(Span<ulong> range, Span<ulong> scratch, int bits)
    {
        if (range.Length <= _unsortedRows || bits == 0)
        {
            return;
        }

        int digitBits = Math.Min(Math.Min(bits, DigitBits), int.Log2(range.Length / _unsortedRows) + 2);
        int shift = Segment.RowBits + bits - digitBits, digitMask = (1 << digitBits) - 1;
        Span<int> ends = stackalloc int[digitMask + 1];
        foreach (ulong entry in range)
        {
            ends[(int)(entry >> shift) & digitMask]++;
        }

        for (int digit = 0, total = 0; digit < ends.Length; digit++)
        {
            (ends[digit], total) = (total, total + ends[digit]);
        }

        foreach (ulong entry in range)
        {
            scratch[ends[(int)(entry >> shift) & digitMask]++] = entry;
        }

        scratch.CopyTo(range);
        int from = 0;
        foreach (int to in ends)
        {
            Partition(range[from..to], scratch[from..to], bits - digitBits);
            from = to;
        }
    }

    // Halves the rows at each bit of the chunk in turn, until they fit in a block.
    private void Cut(int start, int end, int bits, UInt128 prefix, int below)
    {
        if (end - start <= blockRows)
        {
            AddBlock(start, end, prefix, below);
        }
        else if (bits > 0)
        {
            int low = start, high = end;
            while (low < high)
            {
                int middle = (low + high) >>> 1;
                (low, high) = ((entries[middle] >> (Segment.RowBits + bits - 1)) & 1) == 0 ? (middle + 1, high) : (low, middle);
            }

            Cut(start, low, bits - 1, prefix, below);
            Cut(low, end, bits - 1, prefix, below);
        }
        else if (below > 0)
        {
            SortByChunk(start, end, prefix | ((UInt128)(entries[start] >> Segment.RowBits) << below), below);
        }
        else
        {
            for (; start < end; start += blockRows)
            {
                AddBlock(start, Math.Min(end, start + blockRows), prefix, below);
            }
        }
    }

    private void AddBlock(int start, int end, UInt128 prefix, int below)
    {
        if (start == end)
        {
            return;
        }

        ulong min = ulong.MaxValue, max = 0;
        foreach (ulong entry in entries.AsSpan(start..end))
        {
            min = Math.Min(min, entry);
            max = Math.Max(max, entry);
        }

        // A small block costs as much to consider as a full one, so it joins the one before it if they fit together.
        UInt128 last = prefix | ((UInt128)(max >> Segment.RowBits) << below) | KeyBits.UpTo(below);
        if (_starts.Count > 0 && end - _starts[^1] <= blockRows && Math.Min(start - _starts[^1], end - start) <= blockRows / 4)
        {
            _lastKeys[^1] = last;
            return;
        }

        _starts.Add(start);
        _firstKeys.Add(prefix | ((UInt128)(min >> Segment.RowBits) << below));
        _lastKeys.Add(last);
    }
}
