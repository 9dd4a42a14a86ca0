using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Segments;

/// <summary>
/// The ordered key index of a segment: for each block, its rows and an interval that holds their keys. Intervals rise, and
/// neighbours share a key only where its rows fill several blocks. Each run of <see cref="PageBlocks"/> blocks is a page.
/// </summary>
internal sealed class BlockIndex(int[] starts, UInt128[] firstKeys, UInt128[] lastKeys)
{
    public const int PageBlocks = 32;

    /// <summary>The position of each block's first row, and then the number of rows.</summary>
    public int[] Starts { get; } = starts;

    public UInt128[] FirstKeys { get; } = firstKeys;

    public UInt128[] LastKeys { get; } = lastKeys;

    public int Count => FirstKeys.Length;

    public int Pages => (Count + PageBlocks - 1) / PageBlocks;

    public int Rows => Starts[^1];

    public static BlockIndex Read(ByteReader reader, int keyLength)
    {
        int count = reader.ReadCount();
        reader.Require(count > 0, "a segment has no blocks");
        BlockIndex index = new(new int[count + 1], new UInt128[count], new UInt128[count]);
        UInt128 previous = 0;
        for (int block = 0; block < count; block++)
        {
            int rows = reader.ReadInt(Tuning.MaxBlockRows);
            (UInt128 first, UInt128 last) = (reader.ReadWide(), reader.ReadWide());
            index.Starts[block + 1] = index.Starts[block] + rows;
            reader.Require(rows > 0 && index.Starts[block + 1] <= Segment.MaxRows, "a block has an impossible number of rows");
            reader.Require(previous <= first && first <= last && last <= KeyBits.UpTo(keyLength), "the key index is out of order");
            (index.FirstKeys[block], index.LastKeys[block], previous) = (first, last, last);
        }

        return index;
    }

    public int RowsOf(int block) => Starts[block + 1] - Starts[block];

    public int BlocksOf(int page) => Math.Min(PageBlocks, Count - (page * PageBlocks));

    public void Write(ByteWriter writer)
    {
        writer.WriteCount(Count);
        for (int block = 0; block < Count; block++)
        {
            writer.WriteCount(RowsOf(block));
            writer.WriteWide(FirstKeys[block]);
            writer.WriteWide(LastKeys[block]);
        }
    }
}
