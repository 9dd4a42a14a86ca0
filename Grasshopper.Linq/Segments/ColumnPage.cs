using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Segments;

/// <summary>The codes of one column in one page: byte planes in memory, and the same planes bit-packed on disk.</summary>
internal sealed class ColumnPage : IPartContent
{
    private const int CacheLine = 64;
    private const int AlignedFrom = 8192;

    // A kernel may read a largest block's worth from the start of any plane, and from one plane past a block's last.
    private const int Padding = 2 * Tuning.MaxBlockRows;

    // Serves every page whose blocks each hold one code.
    private static readonly byte[] Zeros = new byte[Padding];

    /// <summary>Lays the blocks out, with all their top planes first, since a scan often reads nothing else.</summary>
    public ColumnPage(SlicedBlock[] blocks)
    {
        Blocks = blocks;
        int tops = 0, lowers = 0;
        for (int i = 0; i < blocks.Length; i++)
        {
            (Min[i], Max[i]) = (blocks[i].Min, blocks[i].Min + blocks[i].Span);
            Bounds = new(i == 0 ? Min[i] : Math.Min(Bounds.Low, Min[i]), Math.Max(Bounds.High, Max[i]));
            LowerPlanes = Math.Max(LowerPlanes, blocks[i].LowerPlanes);
            (tops, lowers) = (tops + blocks[i].Stride, lowers + (blocks[i].Stride * blocks[i].LowerPlanes));
        }

        // Pinning lets a large page start on a cache line, so that no vector load straddles two.
        bool isAligned = tops >= AlignedFrom;
        Planes = tops == 0 ? Zeros : GC.AllocateArray<byte>(CacheLine + tops + lowers + Padding, pinned: isAligned);
        int top = isAligned ? (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(Planes, 0) & (CacheLine - 1)) : 0, lower = top + tops;
        int zeros = lower + lowers;
        foreach (ref SlicedBlock block in blocks.AsSpan())
        {
            (block.Top, block.Lower) = (block.Span == 0 ? zeros : top, lower);
            top += block.Stride;
            lower += block.Stride * block.LowerPlanes;
        }
    }

    public SlicedBlock[] Blocks { get; }

    public byte[] Planes { get; }

    /// <summary>The blocks' least codes again, side by side for a vector to compare.</summary>
    public ulong[] Min { get; } = new ulong[BlockIndex.PageBlocks];

    public ulong[] Max { get; } = new ulong[BlockIndex.PageBlocks];

    public CodeRange Bounds { get; }

    /// <summary>The most that any block has.</summary>
    public int LowerPlanes { get; }

    public long Bytes => (Planes == Zeros ? 0 : Planes.Length) + (32L * Blocks.Length) + 768;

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

    public void Write(ByteWriter writer)
    {
        foreach (SlicedBlock block in Blocks)
        {
            writer.WriteNumber(block.Min);
            writer.WriteNumber(block.Span);
        }

        ForEachPlane((plane, bits) => BitPacking.Pack(plane, bits, writer.Reserve(plane.Length / 8 * bits)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Slice(Vector<ulong> left, Vector<ulong> right, ulong min, ulong mask, int shift) =>
        Vector.Narrow(((left - new Vector<ulong>(min)) & new Vector<ulong>(mask)) >>> shift, ((right - new Vector<ulong>(min)) & new Vector<ulong>(mask)) >>> shift);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Slice(ReadOnlySpan<ulong> codes, ulong min, ulong mask, int shift, Span<byte> plane)
    {
        ReadOnlySpan<Vector<ulong>> vectors = MemoryMarshal.Cast<ulong, Vector<ulong>>(codes);
        Span<Vector<byte>> bytes = MemoryMarshal.Cast<byte, Vector<byte>>(plane);
        for (int i = 0; i < bytes.Length; i++)
        {
            ReadOnlySpan<Vector<ulong>> eight = vectors.Slice(8 * i, 8);
            bytes[i] = Vector.Narrow(
                Vector.Narrow(Slice(eight[0], eight[1], min, mask, shift), Slice(eight[2], eight[3], min, mask, shift)),
                Vector.Narrow(Slice(eight[4], eight[5], min, mask, shift), Slice(eight[6], eight[7], min, mask, shift)));
        }

        for (int row = bytes.Length * Vector<byte>.Count; row < codes.Length; row++)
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
