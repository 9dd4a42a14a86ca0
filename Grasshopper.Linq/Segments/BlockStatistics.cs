using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Segments;

/// <summary>For each block of one column: the least and greatest code, the sum of the codes, and how many are null.</summary>
internal sealed class BlockStatistics(BlockIndex blocks) : IPartContent
{
    // The bounds are padded to whole pages, so that a vector can read past the last block.
    public ulong[] Min { get; } = new ulong[blocks.Pages * BlockIndex.PageBlocks];

    public ulong[] Max { get; } = new ulong[blocks.Pages * BlockIndex.PageBlocks];

    public UInt128[] Sum { get; } = new UInt128[blocks.Count];

    public ushort[] Nulls { get; } = new ushort[blocks.Count];

    public long Bytes => 34L * Min.Length;

    public static Func<ByteReader, BlockStatistics> Reader(BlockIndex blocks, ulong maxCode) => reader =>
    {
        BlockStatistics statistics = new(blocks);
        for (int block = 0; block < blocks.Count; block++)
        {
            (ulong min, ulong span, UInt128 offsets) = (reader.ReadNumber(), reader.ReadNumber(), reader.ReadWide());
            uint rows = (uint)blocks.RowsOf(block);
            reader.Require(min <= maxCode && span <= maxCode - min && offsets <= (UInt128)span * rows, "a block's bounds lie outside its codes");
            statistics.Min[block] = min;
            statistics.Max[block] = min + span;
            statistics.Sum[block] = offsets + ((UInt128)min * rows);
            statistics.Nulls[block] = (ushort)reader.ReadInt((int)rows);
        }

        return statistics;
    };

    public void Write(ByteWriter writer)
    {
        for (int block = 0; block < blocks.Count; block++)
        {
            writer.WriteNumber(Min[block]);
            writer.WriteNumber(Max[block] - Min[block]);
            writer.WriteWide(Sum[block] - ((UInt128)Min[block] * (uint)blocks.RowsOf(block)));
            writer.WriteCount(Nulls[block]);
        }
    }
}
