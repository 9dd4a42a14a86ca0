using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>
/// What a kernel's loop needs to know of one block: where a plane is, and some operands. An array of these has as many bytes for
/// each block as the mask has words, so one AND turns a word's number into its block's entry.
/// </summary>
[StructLayout(LayoutKind.Sequential, Size = PageMask.BlockWords)]
internal unsafe struct WordPlanes
{
    /// <summary>How many words ahead a loop asks for bytes. A list that is prefetched from has this many valid numbers past its end.</summary>
    public const int Ahead = 48;

    // Where the plane would start if the blocks before this one lay before it, each with room for the most rows.
    private byte* _origin;

    public uint First;
    public uint Second;
    public uint Third;
    public uint Fourth;

    /// <summary>The distance to another plane of the same block.</summary>
    public int Next;

    /// <summary>Points the entry of a block at a plane, which is checked here to have a whole block after it. Loads then need no check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WordPlanes* Point(WordPlanes* entries, int block, Span<byte> pinned, int start)
    {
        const int BlockBytes = PageMask.BlockWords * SlicedBlock.WordRows;
        entries[block]._origin = (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(pinned.Slice(start, BlockBytes))) - (block * BlockBytes);
        return entries + block;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WordPlanes* Of(WordPlanes* entries, nuint word) => (WordPlanes*)((byte*)entries + (word & ~(nuint)(PageMask.BlockWords - 1)));

    /// <summary>Pads a list for <see cref="Prefetch"/>, and asks for the bytes of its first words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Start(WordPlanes* entries, ushort* list, int count, bool both = false)
    {
        new Span<ushort>(list + count, Ahead).Clear();
        for (int i = 0; i < Math.Min(count, both ? Ahead / 2 : Ahead); i++)
        {
            if (both)
            {
                PrefetchBoth(entries, list[i]);
            }
            else
            {
                Prefetch(entries, list[i]);
            }
        }
    }

    /// <summary>The words of a crawl lie apart, so the processor cannot guess them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(WordPlanes* entries, nuint word) => Cache.Prefetch(Of(entries, word)->_origin + (word * SlicedBlock.WordRows));

    /// <summary>Also asks for the word in the <see cref="Next"/> plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchBoth(WordPlanes* entries, nuint word)
    {
        byte* bytes = Of(entries, word)->_origin + (word * SlicedBlock.WordRows);
        Cache.Prefetch(bytes);
        Cache.Prefetch(bytes + Of(entries, word)->Next);
    }

    /// <summary>The 64 bytes of a word of this entry's block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref byte Bytes(nuint word) => ref _origin[word * SlicedBlock.WordRows];
}
