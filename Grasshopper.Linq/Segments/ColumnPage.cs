using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Segments;

/// <summary>
/// The codes of one column in one page: byte planes in memory, and the same planes bit-packed on disk. Each word of a top plane
/// has its least and greatest byte. They let a filter pass over the word, and the word be packed in fewer bits.
/// </summary>
internal sealed class ColumnPage : IPartContent
{
    /// <summary>The most words in a block. Its word bounds are this many least bytes, and then as many greatest ones.</summary>
    public const int BlockWords = Tuning.MaxBlockRows / SlicedBlock.WordRows;

    private const int CacheLine = 64;
    private const int AlignedFrom = 8192;

    // A kernel may read a largest block's worth from the start of any plane, and from one plane past a block's last.
    private const int Padding = 2 * Tuning.MaxBlockRows;

    // Serves every page whose blocks each hold one code.
    private static readonly byte[] Zeros = new byte[Padding];

    private readonly int _wordBounds;
    private readonly int _count;
    private int _narrowWords;

    // Held in place, to spare a scan a cache miss.
    private PageOfBlocks _blocks;

    /// <summary>Lays the blocks out, with all their top planes first, since a scan often reads nothing else.</summary>
    public ColumnPage(SlicedBlock[] blocks)
    {
        _count = blocks.Length;
        blocks.CopyTo(_blocks);
        int tops = 0, lowers = 0;
        for (int i = 0; i < blocks.Length; i++)
        {
            Bounds = new(i == 0 ? blocks[i].Min : Math.Min(Bounds.Low, blocks[i].Min), Math.Max(Bounds.High, blocks[i].Min + blocks[i].Span));
            LowerPlanes = Math.Max(LowerPlanes, blocks[i].LowerPlanes);
            (tops, lowers) = (tops + blocks[i].Stride, lowers + (blocks[i].Stride * blocks[i].LowerPlanes));
        }

        // Pinning lets a large page start on a cache line, so that no vector load straddles two.
        int bounds = tops == 0 ? 0 : blocks.Length * 2 * BlockWords;
        bool isAligned = tops >= AlignedFrom;
        Planes = tops == 0 ? Zeros : GC.AllocateArray<byte>(CacheLine + bounds + tops + lowers + Padding, pinned: isAligned);
        _wordBounds = isAligned ? (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(Planes, 0) & (CacheLine - 1)) : 0;
        int top = _wordBounds + bounds, lower = top + tops, zeros = lower + lowers;
        foreach (ref SlicedBlock block in _blocks[.._count])
        {
            (block.Top, block.Lower) = (block.Span == 0 ? zeros : top, lower);
            top += block.Stride;
            lower += block.Stride * block.LowerPlanes;
        }
    }

    public ReadOnlySpan<SlicedBlock> Blocks => MemoryMarshal.CreateReadOnlySpan(in _blocks[0], _count);

    public byte[] Planes { get; }

    /// <summary>Whether enough words cover so little of their block's span that their bounds repay the reading.</summary>
    public bool HasNarrowWords => _narrowWords >= 4 * _count;

    public CodeRange Bounds { get; }

    /// <summary>The most that any block has.</summary>
    public int LowerPlanes { get; }

    public long Bytes => (Planes == Zeros ? 0 : Planes.Length) + (32 * BlockIndex.PageBlocks) + 256;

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
        for (int i = 0; i < blocks.Length; i++)
        {
            content.Unpack(i, reader);
        }

        return content;
    };

    /// <summary>Where in <see cref="Planes"/> a block's word bounds are.</summary>
    public int WordBoundsAt(int block) => _wordBounds + (block * 2 * BlockWords);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> WordBounds(int block) => Planes.AsSpan(WordBoundsAt(block), 2 * BlockWords);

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

        // The padding repeats the last row, which leaves the last word's bounds as they are.
        Span<byte> top = Planes.AsSpan(block.Top, block.Stride), bounds = WordBounds(index);
        top[codes.Length..].Fill(top[codes.Length - 1]);
        for (int word = 0; word < block.Words; word++)
        {
            (bounds[word], bounds[BlockWords + word]) = BoundsOf(top.Slice(word * SlicedBlock.WordRows, SlicedBlock.WordRows));
        }

        CountNarrowWords(block, bounds);
    }

    public void Write(ByteWriter writer)
    {
        foreach (SlicedBlock block in Blocks)
        {
            writer.WriteNumber(block.Min);
            writer.WriteNumber(block.Span);
        }

        for (int i = 0; i < Blocks.Length; i++)
        {
            Pack(i, writer);
        }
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (byte Min, byte Max) BoundsOf(ReadOnlySpan<byte> word)
    {
        ReadOnlySpan<Vector128<byte>> four = MemoryMarshal.Cast<byte, Vector128<byte>>(word);
        Vector128<byte> min = Vector128.Min(Vector128.Min(four[0], four[1]), Vector128.Min(four[2], four[3]));
        Vector128<byte> max = Vector128.Max(Vector128.Max(four[0], four[1]), Vector128.Max(four[2], four[3]));
        for (int distance = 8; distance > 0; distance /= 2)
        {
            Vector128<byte> partners = Vector128<byte>.Indices ^ Vector128.Create((byte)distance);
            (min, max) = (Vector128.Min(min, Vector128.ShuffleNative(min, partners)), Vector128.Max(max, Vector128.ShuffleNative(max, partners)));
        }

        return (min[0], max[0]);
    }

    // A block on disk: its word bounds, each word of its top plane as offsets from the least byte, and its lower planes.
    private void Pack(int index, ByteWriter writer)
    {
        SlicedBlock block = Blocks[index];
        Span<byte> bounds = WordBounds(index);
        bounds[..block.Words].CopyTo(writer.Reserve(block.Words));
        bounds.Slice(BlockWords, block.Words).CopyTo(writer.Reserve(block.Words));
        Span<byte> packed = writer.Reserve(PackedLength(block, bounds));
        for (int word = 0; word < block.Words; word++)
        {
            packed = packed[BitPacking.Pack(TopWord(block, word), BitsOf(bounds, word), bounds[word], packed)..];
        }

        for (int plane = 0; plane < block.LowerPlanes; plane++)
        {
            packed = packed[BitPacking.Pack(LowerPlane(block, plane), block.BitsOf(plane), 0, packed)..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unpack(int index, ByteReader reader)
    {
        SlicedBlock block = Blocks[index];
        Span<byte> bounds = WordBounds(index);
        reader.ReadBytes(block.Words).CopyTo(bounds);
        reader.ReadBytes(block.Words).CopyTo(bounds[BlockWords..]);
        CountNarrowWords(block, bounds);
        ReadOnlySpan<byte> packed = reader.ReadBytes(PackedLength(block, bounds));
        for (int word = 0; word < block.Words; word++)
        {
            packed = packed[BitPacking.Unpack(packed, BitsOf(bounds, word), bounds[word], TopWord(block, word))..];
        }

        for (int plane = 0; plane < block.LowerPlanes; plane++)
        {
            packed = packed[BitPacking.Unpack(packed, block.BitsOf(plane), 0, LowerPlane(block, plane))..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int PackedLength(SlicedBlock block, ReadOnlySpan<byte> bounds)
    {
        int length = block.Stride / 8 * block.Shift;
        for (int word = 0; word < block.Words; word++)
        {
            length += SlicedBlock.WordRows / 8 * BitsOf(bounds, word);
        }

        return length;
    }

    private static int BitsOf(ReadOnlySpan<byte> bounds, int word) => KeyBits.Head((ulong)(byte)(bounds[BlockWords + word] - bounds[word]));

    private void CountNarrowWords(SlicedBlock block, ReadOnlySpan<byte> bounds)
    {
        int limit = (int)(block.Span >> block.Shift) * 3 / 4;
        for (int word = 0; word < block.Words; word++)
        {
            _narrowWords += bounds[BlockWords + word] - bounds[word] <= limit ? 1 : 0;
        }
    }

    private Span<byte> TopWord(SlicedBlock block, int word) => Planes.AsSpan(block.Top + (word * SlicedBlock.WordRows), SlicedBlock.WordRows);

    private Span<byte> LowerPlane(SlicedBlock block, int plane) => Planes.AsSpan(block.Lower + (plane * block.Stride), block.Stride);

    [InlineArray(BlockIndex.PageBlocks)]
    private struct PageOfBlocks
    {
        private SlicedBlock _first;
    }
}
