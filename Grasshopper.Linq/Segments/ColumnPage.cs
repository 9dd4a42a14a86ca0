using System.Runtime.InteropServices;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Segments;

/// <summary>The codes of one column in one page: byte planes in memory, and the same planes bit-packed on disk.</summary>
internal sealed class ColumnPage : IPartContent
{
    private const int CacheLine = 64;
    private const int AlignedFrom = 8192;

    /// <summary>Lays the blocks out, with all their top planes first, since a scan often reads nothing else.</summary>
    public ColumnPage(SlicedBlock[] blocks)
    {
        Blocks = blocks;
        int tops = blocks.Sum(block => block.Stride), length = tops + blocks.Sum(block => block.Stride * block.LowerPlanes);

        // Pinning lets a large page start on a cache line, so that no vector load straddles two.
        bool isAligned = length >= AlignedFrom;
        Planes = GC.AllocateArray<byte>(isAligned ? length + CacheLine : length, pinned: isAligned);
        int top = isAligned ? (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(Planes, 0) & (CacheLine - 1)) : 0, lower = top + tops;
        foreach (ref SlicedBlock block in blocks.AsSpan())
        {
            (block.Top, block.Lower) = (top, lower);
            top += block.Stride;
            lower += block.Stride * block.LowerPlanes;
        }
    }

    public SlicedBlock[] Blocks { get; }

    public byte[] Planes { get; }

    public long Bytes => Planes.Length + (32L * Blocks.Length) + 128;

    public static Func<ByteReader, ColumnPage> Reader(BlockIndex index, int page, ulong maxCode) => reader =>
    {
        var blocks = new SlicedBlock[index.BlocksOf(page)];
        for (int i = 0; i < blocks.Length; i++)
        {
            (ulong min, ulong span) = (reader.ReadNumber(), reader.ReadNumber());
            reader.Require(min <= maxCode && span <= maxCode - min, "a block's bounds lie outside its codes");
            blocks[i] = new SlicedBlock(index.RowsOf((page * BlockIndex.PageBlocks) + i), min, span);
        }

        ColumnPage content = new(blocks);
        content.ForEachPlane((plane, bits) => BitPacking.Unpack(reader.ReadBytes(plane.Length / 8 * bits), bits, plane));
        return content;
    };

    /// <summary>Slices a block's codes into its planes.</summary>
    public void Fill(int index, ReadOnlySpan<ulong> codes)
    {
        SlicedBlock block = Blocks[index];
        if (block.Span == 0)
        {
            return;
        }

        Slice(codes, block.Min, ulong.MaxValue, block.Shift, Planes.AsSpan(block.Top, codes.Length));
        for (int plane = 0; plane < block.LowerPlanes; plane++)
        {
            Slice(codes, block.Min, block.LowerMask, 8 * plane, Planes.AsSpan(block.Lower + (plane * block.Stride), codes.Length));
        }
    }

    /// <summary>Reads the codes of some rows of a block.</summary>
    public void Gather(int index, ReadOnlySpan<ushort> rows, Span<ulong> codes)
    {
        SlicedBlock block = Blocks[index];
        byte[] planes = Planes;
        for (int i = 0; i < rows.Length; i++)
        {
            codes[i] = block.CodeAt(planes, rows[i]);
        }
    }

    public void Write(ByteWriter writer)
    {
        foreach (SlicedBlock block in Blocks)
        {
            writer.WriteNumber(block.Min);
            writer.WriteNumber(block.Span);
        }

        ForEachPlane((plane, bits) => BitPacking.Pack(plane, bits, writer.Reserve(plane.Length / 8 * bits)));
    }

    private static void Slice(ReadOnlySpan<ulong> codes, ulong min, ulong mask, int shift, Span<byte> plane)
    {
        for (int row = 0; row < codes.Length; row++)
        {
            plane[row] = (byte)(((codes[row] - min) & mask) >> shift);
        }
    }

    // Gives each plane, padded to eight rows, and the bits in use in each of its bytes.
    private void ForEachPlane(Action<Span<byte>, int> action)
    {
        foreach (SlicedBlock block in Blocks.Where(block => block.Span > 0))
        {
            int length = (block.Rows + 7) & -8;
            action(Planes.AsSpan(block.Top, length), KeyBits.Head(block.Span) - block.Shift);
            for (int plane = 0; plane < block.LowerPlanes; plane++)
            {
                action(Planes.AsSpan(block.Lower + (plane * block.Stride), length), Math.Min(8, block.Shift - (8 * plane)));
            }
        }
    }
}
