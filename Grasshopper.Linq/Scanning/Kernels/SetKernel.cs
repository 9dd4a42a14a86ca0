using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>Keeps the rows whose codes lie in any of some ranges, by looking their top bytes up in a table for each block.</summary>
[SkipLocalsInit]
internal static unsafe class SetKernel<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    // Up to here, trying every range costs less than searching for the ones that matter.
    private const int FewRanges = 8;

    // With more ranges than this in one block, building a table costs more than searching for each row's code.
    private const int TableRanges = 512;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Keep(ColumnPage page, uint blocks, CodeSet codes, ReadOnlySpan<CodeRange> ranges, PageMask mask, bool usesWordBounds)
    {
        ushort* list = stackalloc ushort[PageMask.ListLength];
        WordPlanes* tops = stackalloc WordPlanes[BlockIndex.PageBlocks];
        TopBytes* possible = stackalloc TopBytes[BlockIndex.PageBlocks], sure = stackalloc TopBytes[BlockIndex.PageBlocks];
        fixed (byte* pinned = page.Planes)
        fixed (ulong* words = mask.AllWords)
        {
            int count = 0;
            ReadOnlySpan<SlicedBlock> sliced = page.Blocks;
            foreach (int index in new SetBits(blocks))
            {
                ref readonly SlicedBlock block = ref sliced[index];
                if (block.Span == 0)
                {
                    mask.KeepWords(index, codes.Contains(block.Min) ? uint.MaxValue : 0);
                    continue;
                }

                ReadOnlySpan<CodeRange> near = ranges.Length <= FewRanges ? ranges : codes.Overlapping(block.Min, block.Min + block.Span);
                Tabulate(in block, near, possible + index, sure + index);
                WordPlanes.Point(tops, index, page.Planes, block.Top)->Next = block.Lower - block.Top;
                uint open = usesWordBounds && near.Length <= FewRanges ? mask.KeepWords(index, Reaching(in block, near, ref page.WordBounds(index)[0])) : mask.Live[index];
                count = PageMask.ListWords(index, open, new(list, PageMask.ListLength), count);
            }

            WordPlanes.Start(tops, list, count);
            mask.WordsRead += count;
            if (page.LowerPlanes == 0)
            {
                KeepByTop(tops, possible, list, count, words);
                return;
            }

            ulong* ties = stackalloc ulong[PageMask.PageWords];
            count = KeepAndListTies(tops, possible, sure, list, count, words, ties);
            mask.WordsRead += count * page.LowerPlanes;
            for (Members members = count > 0 ? new(codes, ranges) : default; count > 0;)
            {
                count = BreakTies(sliced, in members, tops, list, count, words, ties);
            }
        }
    }

    // Finds the top bytes that some code of the set has, and those of them under which every code is in the set.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tabulate(ref readonly SlicedBlock block, ReadOnlySpan<CodeRange> ranges, TopBytes* possible, TopBytes* sure)
    {
        (*possible, *sure) = (default, default);
        if (ranges.Length > TableRanges)
        {
            possible->Add(0, 256);
            return;
        }

        foreach (CodeRange range in ranges)
        {
            if (block.Overlaps(range))
            {
                (ulong low, ulong high) = block.Clip(range);
                (int start, int end) = block.SureTops(low, high);
                possible->Add((int)(low >> block.Shift), (int)(high >> block.Shift) + 1);
                sure->Add(start, end);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint Reaching(ref readonly SlicedBlock block, ReadOnlySpan<CodeRange> ranges, ref byte bounds)
    {
        uint words = 0;
        foreach (CodeRange range in ranges)
        {
            (ulong low, ulong high) = block.Clip(range);
            words |= block.Overlaps(range) ? Words<TSimd, TVector>.Reaching(ref bounds, (int)(low >> block.Shift), (int)(high >> block.Shift)) : 0;
        }

        return words;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void KeepByTop(WordPlanes* tops, TopBytes* possible, ushort* list, int count, ulong* words)
    {
        for (ushort* end = list + count; list < end; list++)
        {
            WordPlanes.Prefetch(tops, list[WordPlanes.Ahead]);
            nuint word = *list;
            words[word] &= Among(possible, tops, word);
        }
    }

    // Shortens the list to the words that have a row which its top byte does not settle, and asks for their next plane.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int KeepAndListTies(WordPlanes* tops, TopBytes* possible, TopBytes* sure, ushort* list, int count, ulong* words, ulong* ties)
    {
        ushort* open = list;
        for (ushort* next = list, end = list + count; next < end; next++)
        {
            WordPlanes.Prefetch(tops, next[WordPlanes.Ahead]);
            nuint word = *open = *next;
            ulong settled = Among(sure, tops, word), kept = words[word] & Among(possible, tops, word);
            (words[word], ties[word]) = (kept, kept & ~settled);
            int isOpen = (kept & ~settled) != 0 ? 1 : 0;
            WordPlanes* top = WordPlanes.Of(tops, word);
            Cache.PrefetchAt(in Unsafe.Add(ref top->Bytes(word), top->Next & -isOpen));
            open += isOpen;
        }

        return (int)(open - list);
    }

    // Looks up one code of each word, and shortens the list to the words that have more. That settles all the rows of a word
    // that have this code, so a frequent value costs no more than a rare one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int BreakTies(ReadOnlySpan<SlicedBlock> blocks, in Members members, WordPlanes* tops, ushort* list, int count, ulong* words, ulong* ties)
    {
        ushort* open = list;
        for (ushort* next = list, end = list + count; next < end; next++)
        {
            nuint word = *open = *next;
            ref readonly SlicedBlock block = ref blocks[(int)(word / PageMask.BlockWords)];
            ref byte top = ref WordPlanes.Of(tops, word)->Bytes(word);
            int row = BitOperations.TrailingZeroCount(ties[word]);
            ulong offset = (ulong)Unsafe.Add(ref top, row) << block.Shift, same = ties[word] & Like(ref top, row);
            for (int plane = 0; plane < block.LowerPlanes; plane++)
            {
                ref byte lower = ref Unsafe.Add(ref top, block.Lower - block.Top + (plane * block.Stride));
                offset |= (ulong)Unsafe.Add(ref lower, row) << (8 * plane);
                same &= Like(ref lower, row);
            }

            words[word] &= ~same | (0 - (members.Contains(block.Min + offset) ? 1UL : 0));
            open += (ties[word] &= ~same) != 0 ? 1 : 0;
        }

        return (int)(open - list);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Like(ref byte bytes, int row) => Words<TSimd, TVector>.Between(ref bytes, Simd.Four(Unsafe.Add(ref bytes, row)), 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Among(TopBytes* tables, WordPlanes* tops, nuint word) =>
        Words<TSimd, TVector>.Test(new SetTest(tables + (word / PageMask.BlockWords)), ref WordPlanes.Of(tops, word)->Bytes(word));

    // Tries a few ranges all at once, and searches among more.
    private readonly struct Members
    {
        private readonly CodeSet? _many;
        private readonly Vector512<ulong> _lows;
        private readonly Vector512<ulong> _widths;

        public Members(CodeSet codes, ReadOnlySpan<CodeRange> ranges)
        {
            Span<ulong> lows = stackalloc ulong[FewRanges], widths = stackalloc ulong[FewRanges];
            for (int lane = 0; lane < FewRanges; lane++)
            {
                (ulong low, ulong high) = ranges[Math.Min(lane, ranges.Length - 1)];
                (lows[lane], widths[lane]) = (low, high - low);
            }

            (_many, _lows, _widths) = (ranges.Length > FewRanges ? codes : null, Vector512.Create<ulong>(lows), Vector512.Create<ulong>(widths));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Contains(ulong code) => _many?.Contains(code) ?? Vector512.LessThanOrEqualAny(Vector512.Create(code) - _lows, _widths);
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct SetTest(TopBytes* set) : IByteTest<TVector>
    {
        private readonly TVector _low = TSimd.Table(&set->Low);
        private readonly TVector _high = TSimd.Table(&set->High);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Test(TVector bytes)
        {
            TVector entry = TSimd.And(bytes, TSimd.Fill(0x0F0F0F0F)), bit = TSimd.HighNibbles(bytes);
            TVector found = TSimd.Or(
                TSimd.And(TSimd.Lookup(_low, entry), TSimd.Lookup(TSimd.Table(Simd.Diagonal, 0), bit)),
                TSimd.And(TSimd.Lookup(_high, entry), TSimd.Lookup(TSimd.Table(0, Simd.Diagonal), bit)));
            return TSimd.AtMost(TSimd.Fill(0x01010101), found);
        }
    }
}
