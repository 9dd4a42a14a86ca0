using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning;

/// <summary>Walks a segment's key index, and marks the blocks that it crawls in a number for each page.</summary>
internal struct BlockCursor(BlockIndex index, uint[] pages) : IEntryCursor
{
    private int _block;

    public readonly UInt128 First => index.FirstKeys[_block];

    public readonly UInt128 Last => index.LastKeys[_block];

    public static void Mark(uint[] pages, int start, int end)
    {
        for (int page = start / BlockIndex.PageBlocks; page * BlockIndex.PageBlocks < end; page++)
        {
            int first = page * BlockIndex.PageBlocks;
            pages[page] |= (uint)((1UL << Math.Min(end - first, BlockIndex.PageBlocks)) - (1UL << Math.Max(start - first, 0)));
        }
    }

    /// <summary>The number of blocks that may hold a key of an interval.</summary>
    public static int Count(BlockIndex index, UInt128 min, UInt128 max)
    {
        int first = min == 0 ? 0 : FirstAbove(index.LastKeys, 0, index.Count, min - 1);
        return FirstAbove(index.FirstKeys, first, index.Count, max) - first;
    }

    public bool Seek(UInt128 key)
    {
        _block = key == 0 ? _block : FirstAbove(index.LastKeys, _block, key - 1);
        return _block < index.Count;
    }

    public bool Crawl(UInt128 through)
    {
        int start = _block;
        _block = FirstAbove(index.FirstKeys, start + 1, through);
        Mark(pages, start, _block);
        return _block < index.Count;
    }

    // Gallops, since most moves are short.
    private static int FirstAbove(UInt128[] keys, int low, UInt128 key)
    {
        int high = low;
        for (int step = 1; high < keys.Length && keys[high] <= key; step *= 4)
        {
            (low, high) = (high + 1, Math.Min(keys.Length, high + step));
        }

        return FirstAbove(keys, low, high, key);
    }

    private static int FirstAbove(UInt128[] keys, int low, int high, UInt128 key)
    {
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = keys[middle] <= key ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
