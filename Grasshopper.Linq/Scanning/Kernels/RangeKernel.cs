using System.Runtime.CompilerServices;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>
/// Keeps the rows whose codes lie in any of a few ranges. It first lists the live words of all the blocks, and then runs one
/// short loop over that list. The loop has no branch that depends on the data, so many cache misses are under way at once.
/// </summary>
[SkipLocalsInit]
internal static unsafe class RangeKernel<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Keep(ColumnPage page, uint blocks, ReadOnlySpan<CodeRange> ranges, PageMask mask, bool skips)
    {
        ulong* kept = stackalloc ulong[PageMask.PageWords];
        ushort* list = stackalloc ushort[PageMask.ListLength];
        WordPlanes* tops = stackalloc WordPlanes[BlockIndex.PageBlocks];
        foreach (int block in new SetBits(blocks))
        {
            new Span<ulong>(kept + (block * PageMask.BlockWords), PageMask.BlockWords).Clear();
        }

        fixed (byte* pinned = page.Planes)
        fixed (ulong* words = mask.AllWords)
        {
            foreach (CodeRange range in ranges)
            {
                uint overlapped = blocks & Words<TSimd, TVector>.Between(page.Min, 0, range.High) & Words<TSimd, TVector>.Between(page.Max, range.Low, ulong.MaxValue);
                int count = Prepare(page, overlapped, range, mask, skips, tops, list);
                if (page.LowerPlanes == 0)
                {
                    KeepByTop(tops, list, count, words, kept);
                }
                else if (count > 0)
                {
                    Refine(page, overlapped, range, tops, list, Shortlist(tops, list, count, words), words, kept);
                }
            }
        }

        uint left = 0;
        foreach (int block in new SetBits(blocks))
        {
            Span<ulong> words = new(kept + (block * PageMask.BlockWords), PageMask.BlockWords);
            words.CopyTo(mask.Words(block));
            left |= ((mask.Live[block] = Words<TSimd, TVector>.Between(words, 1, ulong.MaxValue)) == 0 ? 0 : 1u) << block;
        }

        return left;
    }

    // Gives each block the range's first top byte and the distance to its last, and lists the live words that may reach it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Prepare(ColumnPage page, uint blocks, CodeRange range, PageMask mask, bool skips, WordPlanes* tops, ushort* list)
    {
        int count = 0;
        foreach (int index in new SetBits(blocks))
        {
            ref readonly SlicedBlock block = ref page.Blocks[index];
            (ulong low, ulong high) = block.Clip(range);
            WordPlanes* top = WordPlanes.Point(tops, index, page.Planes, block.Top);
            top->First = Simd.Four((byte)(low >> block.Shift));
            top->Second = Simd.Four((byte)((high >> block.Shift) - (low >> block.Shift)));
            uint live = mask.Live[index];
            if (skips)
            {
                ref byte bounds = ref page.WordBounds(index)[0];
                live &= (uint)Words<TSimd, TVector>.AtMost(ref bounds, top->First + top->Second);
                live &= (uint)(Words<TSimd, TVector>.AtLeast(ref bounds, top->First) >> PageMask.BlockWords);
            }

            count = PageMask.ListWords(index, live, new(list, PageMask.ListLength), count);
        }

        WordPlanes.Start(tops, list, count);
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepByTop(WordPlanes* tops, ushort* list, int count, ulong* words, ulong* kept)
    {
        for (ushort* end = list + count; list < end; list++)
        {
            WordPlanes.Prefetch(tops, list[WordPlanes.Ahead]);
            nuint word = *list;
            kept[word] |= words[word] & Within(WordPlanes.Of(tops, word), word);
        }
    }

    // Shortens the list to the words that have a row whose top byte is in the range.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Shortlist(WordPlanes* tops, ushort* list, int count, ulong* words)
    {
        ushort* open = list;
        for (ushort* next = list, end = list + count; next < end; next++)
        {
            WordPlanes.Prefetch(tops, next[WordPlanes.Ahead]);
            nuint word = *open = *next;
            open += (words[word] & Within(WordPlanes.Of(tops, word), word)) != 0 ? 1 : 0;
        }

        return (int)(open - list);
    }

    // Compares whole offsets with both ends, from the least significant plane up: a later plane decides unless it ties.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Refine(ColumnPage page, uint blocks, CodeRange range, WordPlanes* tops, ushort* list, int count, ulong* words, ulong* kept)
    {
        WordPlanes* lowers = stackalloc WordPlanes[BlockIndex.PageBlocks];
        Ties* ties = stackalloc Ties[PageMask.PageWords];
        new Span<Ties>(ties, count).Clear();
        for (int plane = 0; plane < page.LowerPlanes && count > 0; plane++)
        {
            foreach (int index in new SetBits(blocks))
            {
                // A block without this plane compares its top plane once more, which changes nothing.
                ref readonly SlicedBlock block = ref page.Blocks[index];
                (ulong low, ulong high) = block.Clip(range);
                (int start, int shift, ulong bits) = plane < block.LowerPlanes ? (block.Lower + (plane * block.Stride), 8 * plane, block.LowerMask) : (block.Top, block.Shift, ulong.MaxValue);
                WordPlanes* lower = WordPlanes.Point(lowers, index, page.Planes, start);
                (lower->First, lower->Second) = (Simd.Four((byte)((low & bits) >> shift)), Simd.Four((byte)((high & bits) >> shift)));
            }

            WordPlanes.Start(lowers, list, count);
            Compare(lowers, list, count, ties);
        }

        Settle(tops, list, count, ties, words, kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Compare(WordPlanes* lowers, ushort* list, int count, Ties* ties)
    {
        for (ushort* end = list + count; list < end; list++, ties++)
        {
            WordPlanes.Prefetch(lowers, list[WordPlanes.Ahead]);
            WordPlanes* lower = WordPlanes.Of(lowers, *list);
            ref byte bytes = ref lower->Bytes(*list);
            ties->Below = ~Words<TSimd, TVector>.AtLeast(ref bytes, lower->First) | (ties->Below & Words<TSimd, TVector>.AtMost(ref bytes, lower->First));
            ties->Above = ~Words<TSimd, TVector>.AtMost(ref bytes, lower->Second) | (ties->Above & Words<TSimd, TVector>.AtLeast(ref bytes, lower->Second));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Settle(WordPlanes* tops, ushort* list, int count, Ties* ties, ulong* words, ulong* kept)
    {
        for (ushort* end = list + count; list < end; list++, ties++)
        {
            nuint word = *list;
            WordPlanes* top = WordPlanes.Of(tops, word);
            ulong outside = (ties->Below & Words<TSimd, TVector>.AtMost(ref top->Bytes(word), top->First))
                | (ties->Above & Words<TSimd, TVector>.AtLeast(ref top->Bytes(word), top->First + top->Second));
            kept[word] |= words[word] & Within(top, word) & ~outside;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Within(WordPlanes* top, nuint word) => Words<TSimd, TVector>.Between(ref top->Bytes(word), top->First, top->Second);

    // The rows of a word whose lower planes so far are below the low end's, and above the high end's.
    private struct Ties
    {
        public ulong Below;
        public ulong Above;
    }
}
