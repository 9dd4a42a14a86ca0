using System.Runtime.CompilerServices;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>
/// Keeps the rows whose codes lie in a range. It first lists the live words of all the blocks, and then runs one short loop over
/// that list. The loop has no branch that depends on the data, so many cache misses are under way at once.
/// </summary>
[SkipLocalsInit]
internal static unsafe class RangeKernel<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Keep(ColumnPage page, uint blocks, CodeRange range, PageMask mask, bool usesWordBounds)
    {
        ushort* list = stackalloc ushort[PageMask.ListLength];
        WordPlanes* tops = stackalloc WordPlanes[BlockIndex.PageBlocks];
        fixed (byte* pinned = page.Planes)
        fixed (ulong* words = mask.AllWords)
        {
            int count = Prepare(page, blocks, range, mask, usesWordBounds, tops, list);
            mask.WordsRead += count;
            if (page.LowerPlanes == 0)
            {
                KeepByTop(tops, list, count, words);
            }
            else if ((count = KeepAndListTies(tops, list, count, words)) > 0)
            {
                mask.WordsRead += count * page.LowerPlanes;
                BreakTies(page, blocks, range, tops, list, count, words);
            }
        }
    }

    // Gives each block two runs of top bytes, each as a start and a length: those that may be in the range, less one, and those
    // that surely are. Lists the live words that the bounds leave open.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Prepare(ColumnPage page, uint blocks, CodeRange range, PageMask mask, bool usesWordBounds, WordPlanes* tops, ushort* list)
    {
        int count = 0;
        Span<byte> planes = page.Planes;
        ReadOnlySpan<SlicedBlock> sliced = page.Blocks;
        foreach (int index in new SetBits(blocks))
        {
            ref readonly SlicedBlock block = ref sliced[index];
            if (!block.Overlaps(range))
            {
                mask.Clear(index);
                continue;
            }

            (ulong low, ulong high) = block.Clip(range);
            int first = (int)(low >> block.Shift), last = (int)(high >> block.Shift);
            (int start, int end) = block.SureTops(low, high);
            WordPlanes* top = WordPlanes.Point(tops, index, planes, block.Top);
            (top->First, top->Second) = (Simd.Four((byte)first), Simd.Four((byte)(last - first)));
            (top->Third, top->Fourth) = (Simd.Four((byte)start), Simd.Four((byte)Math.Min(end - start, byte.MaxValue)));
            uint open = block.Span == 0 ? 0 : mask.Live[index];
            if (usesWordBounds && open != 0)
            {
                ref byte bounds = ref page.WordBounds(index)[0];
                ulong sure = Sure(top, ref bounds);
                open = mask.KeepWords(index, Words<TSimd, TVector>.Reaching(ref bounds, first, last)) & ~(uint)(sure & (sure >> PageMask.BlockWords));
            }

            count = PageMask.ListWords(index, open, new(list, PageMask.ListLength), count);
        }

        WordPlanes.Start(tops, list, count);
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepByTop(WordPlanes* tops, ushort* list, int count, ulong* words)
    {
        for (ushort* end = list + count; list < end; list++)
        {
            WordPlanes.Prefetch(tops, list[WordPlanes.Ahead]);
            nuint word = *list;
            WordPlanes* top = WordPlanes.Of(tops, word);
            words[word] &= Words<TSimd, TVector>.Between(ref top->Bytes(word), top->First, top->Second);
        }
    }

    // Shortens the list to the words that have a row whose top byte ties with that of an end of the range.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int KeepAndListTies(WordPlanes* tops, ushort* list, int count, ulong* words)
    {
        ushort* open = list;
        for (ushort* next = list, end = list + count; next < end; next++)
        {
            WordPlanes.Prefetch(tops, next[WordPlanes.Ahead]);
            nuint word = *open = *next;
            WordPlanes* top = WordPlanes.Of(tops, word);
            ref byte bytes = ref top->Bytes(word);
            ulong sure = Sure(top, ref bytes), kept = words[word] & Words<TSimd, TVector>.Between(ref bytes, top->First, top->Second);
            words[word] = kept;
            open += (kept & ~sure) != 0 ? 1 : 0;
        }

        return (int)(open - list);
    }

    // Compares whole offsets with both ends, from the least significant plane up: a later plane decides unless it ties.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void BreakTies(ColumnPage page, uint blocks, CodeRange range, WordPlanes* tops, ushort* list, int count, ulong* words)
    {
        WordPlanes* lowers = stackalloc WordPlanes[BlockIndex.PageBlocks];
        Ties* ties = stackalloc Ties[PageMask.PageWords];
        new Span<Ties>(ties, count).Clear();
        Span<byte> planes = page.Planes;
        ReadOnlySpan<SlicedBlock> sliced = page.Blocks;
        for (int plane = 0; plane < page.LowerPlanes; plane++)
        {
            foreach (int index in new SetBits(blocks))
            {
                // A block without this plane compares its top plane once more, which changes nothing.
                ref readonly SlicedBlock block = ref sliced[index];
                (ulong low, ulong high) = block.Clip(range);
                (int start, int shift, ulong bits) = plane < block.LowerPlanes ? (block.Lower + (plane * block.Stride), 8 * plane, block.LowerMask) : (block.Top, block.Shift, ulong.MaxValue);
                WordPlanes* lower = WordPlanes.Point(lowers, index, planes, start);
                (lower->First, lower->Second) = (Simd.Four((byte)((low & bits) >> shift)), Simd.Four((byte)((high & bits) >> shift)));
            }

            WordPlanes.Start(lowers, list, count);
            Compare(lowers, list, count, ties);
        }

        Settle(tops, list, count, ties, words);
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
    private static void Settle(WordPlanes* tops, ushort* list, int count, Ties* ties, ulong* words)
    {
        for (ushort* end = list + count; list < end; list++, ties++)
        {
            nuint word = *list;
            WordPlanes* top = WordPlanes.Of(tops, word);
            words[word] &= ~((ties->Below & Words<TSimd, TVector>.AtMost(ref top->Bytes(word), top->First))
                | (ties->Above & Words<TSimd, TVector>.AtLeast(ref top->Bytes(word), top->First + top->Second)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Sure(WordPlanes* top, ref byte bytes) => ~Words<TSimd, TVector>.Outside(ref bytes, top->Third, top->Fourth);

    // The rows of a word whose lower planes so far are below the low end's, and above the high end's.
    private struct Ties
    {
        public ulong Below;
        public ulong Above;
    }
}
