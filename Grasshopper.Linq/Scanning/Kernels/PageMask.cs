using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>
/// A bit for each row of a page, in words of 64 rows. Every block has room for <see cref="BlockWords"/> words, so that work on a
/// block has a fixed length and no branch to mispredict. A block's words mean nothing until it has been filled or cleared.
/// </summary>
internal sealed class PageMask
{
    public const int BlockWords = ColumnPage.BlockWords;
    public const int PageWords = BlockIndex.PageBlocks * BlockWords;

    /// <summary>The length of a list of words. Both <see cref="ListWords"/> and prefetching go past the last.</summary>
    public const int ListLength = PageWords + WordPlanes.Ahead;

    // For each byte, the positions of its set bits.
    private static readonly Vector128<ushort>[] Positions = [.. Enumerable.Range(0, 256).Select(PositionsOf)];

    private ulong[] _words = Scratch.Rent<ulong>(PageWords);

    /// <summary>The words of all blocks. A word's number is its block's times <see cref="BlockWords"/>, plus its own.</summary>
    public ulong[] AllWords => _words;

    /// <summary>For each block, a bit for each word that is not zero.</summary>
    public uint[] Live { get; } = new uint[BlockIndex.PageBlocks];

    /// <summary>How many words of planes filters have read to narrow this mask, since someone last reset the count.</summary>
    public long WordsRead { get; set; }

    private static ReadOnlySpan<ulong> Powers => [1, 2, 4, 8, 16, 32, 64, 128];

    private static ReadOnlySpan<ulong> OnesThenZeros =>
    [
        ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL,
        ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL, ~0UL,
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    ];

    /// <summary>Appends the numbers of some words of a block to a list, without a branch, and returns its new length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ListWords(int block, uint live, Span<ushort> list, int count)
    {
        ref ushort next = ref MemoryMarshal.GetReference(list.Slice(count, BlockWords));
        ref Vector128<ushort> positions = ref MemoryMarshal.GetArrayDataReference(Positions);
        Vector128<ushort> first = Vector128.Create((ushort)(block * BlockWords)), eight = Vector128.Create((ushort)8);
        (Unsafe.Add(ref positions, (byte)live) + first).StoreUnsafe(ref next);
        (Unsafe.Add(ref positions, (byte)(live >> 8)) + (first += eight)).StoreUnsafe(ref next, uint.PopCount(live << 24));
        (Unsafe.Add(ref positions, (byte)(live >> 16)) + (first += eight)).StoreUnsafe(ref next, uint.PopCount(live << 16));
        (Unsafe.Add(ref positions, (byte)(live >> 24)) + (first + eight)).StoreUnsafe(ref next, uint.PopCount(live << 8));
        return count + BitOperations.PopCount(live);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ulong> Words(int block) => AllWords.AsSpan(block * BlockWords, BlockWords);

    /// <summary>Selects every row of a block but those in a bitmap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(int block, int rows, ulong[]? except)
    {
        Span<ulong> words = Words(block);
        int last = (rows - 1) >>> 6;
        OnesThenZeros.Slice(BlockWords - last, BlockWords).CopyTo(words);
        words[last] = ulong.MaxValue >> -rows;
        Live[block] = (2u << last) - 1;
        if (except is not null)
        {
            Remove(block, except);
        }
    }

    /// <summary>Clears the words of a block whose bit is not set, and returns the live words that are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint KeepWords(int block, uint kept)
    {
        Vector<ulong> bits = new(kept);
        Vector<ulong> lanes = new(Powers);
        foreach (ref Vector<ulong> words in MemoryMarshal.Cast<ulong, Vector<ulong>>(Words(block)))
        {
            words &= Vector.Equals(bits & lanes, lanes);
            lanes <<= Vector<ulong>.Count;
        }

        return Live[block] &= kept;
    }

    /// <summary>Gives the memory back. The mask cannot be used again.</summary>
    public void Release() => Scratch.Return(ref _words);

    public void Clear(int block)
    {
        Words(block).Clear();
        Live[block] = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Count(int block)
    {
        Span<ulong> words = Words(block);
        return Count(words[..8]) + Count(words[8..16]) + Count(words[16..24]) + Count(words[24..32]);
    }

    /// <summary>Adds a block's rows from another mask.</summary>
    public void Include(PageMask other, int block)
    {
        Span<ulong> words = Words(block), added = other.Words(block);
        for (int word = 0; word < BlockWords; word++)
        {
            words[word] |= added[word];
        }

        Live[block] |= other.Live[block];
    }

    /// <summary>Removes the rows of a block that are in a bitmap.</summary>
    public void Remove(int block, ReadOnlySpan<ulong> bitmap)
    {
        Span<ulong> words = Words(block);
        uint live = 0;
        for (int word = 0; word < bitmap.Length; word++)
        {
            live |= ((words[word] &= ~bitmap[word]) == 0 ? 0 : 1u) << word;
        }

        Live[block] = live;
    }

    public void Remove(int block, int row)
    {
        int word = row / SlicedBlock.WordRows;
        Live[block] &= (Words(block)[word] &= ~(1UL << row)) == 0 ? ~(1u << word) : uint.MaxValue;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Count(ReadOnlySpan<ulong> eight) => (int)(
        ulong.PopCount(eight[0]) + ulong.PopCount(eight[1]) + ulong.PopCount(eight[2]) + ulong.PopCount(eight[3])
        + ulong.PopCount(eight[4]) + ulong.PopCount(eight[5]) + ulong.PopCount(eight[6]) + ulong.PopCount(eight[7]));

    private static Vector128<ushort> PositionsOf(int bits)
    {
        Span<ushort> positions = stackalloc ushort[8];
        int count = 0;
        foreach (int bit in new SetBits((ulong)bits))
        {
            positions[count++] = (ushort)bit;
        }

        return Vector128.Create<ushort>(positions);
    }
}
