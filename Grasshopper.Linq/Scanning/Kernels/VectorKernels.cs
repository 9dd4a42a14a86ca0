using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>
/// The kernels, 64 rows a step. They filter on the top plane, and read lower planes only for rows that it leaves open.
/// Each width is a constant to the JIT, which drops the steps that a wider vector does not need.
/// </summary>
internal sealed class VectorKernels<TSimd, TVector> : CrawlKernels
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    private const int WordRows = SlicedBlock.WordRows;

    // With more ranges than this in one block, building a table costs more than searching for each row's code.
    private const int TableRanges = 512;

    private interface IByteTest
    {
        /// <summary>A bit for each byte of one vector that passes.</summary>
        ulong Test(TVector bytes);
    }

    public override uint Between(ulong[] bounds, int page, ulong low, ulong high)
    {
        ref ulong first = ref bounds.AsSpan(page * BlockIndex.PageBlocks, BlockIndex.PageBlocks)[0];
        uint blocks = 0;
        for (int block = 0; block < BlockIndex.PageBlocks; block += TSimd.Bytes / sizeof(ulong))
        {
            blocks |= TSimd.Between(in first, block, low, high - low) << block;
        }

        return blocks;
    }

    public override uint Keep(ColumnPage page, uint blocks, CodeSet codes, PageMask mask)
    {
        PrefetchTops(page, blocks, mask);
        uint kept = 0;
        foreach (int index in new SetBits(blocks))
        {
            ref readonly SlicedBlock block = ref page.Blocks[index];
            ulong max = block.Min + block.Span;
            ReadOnlySpan<CodeRange> ranges = codes.Overlapping(block.Min, max);
            uint live = mask.Live[index];
            if (ranges.IsEmpty)
            {
                live = 0;
            }
            else if (ranges.Length > 1)
            {
                live = KeepSet(page.Planes, in block, ranges, codes, mask.Words(index), live);
            }
            else if (block.Span > 0)
            {
                live = KeepRange(page.Planes, in block, Math.Max(ranges[0].Low, block.Min) - block.Min, Math.Min(ranges[0].High, max) - block.Min, mask.Words(index), live);
            }

            mask.Live[index] = live;
            kept |= (live == 0 ? 0 : 1u) << index;
        }

        return kept;
    }

    public override UInt128 Sum(ColumnPage page, uint blocks, PageMask mask)
    {
        PrefetchTops(page, blocks, mask);
        UInt128 sum = 0;
        foreach (int index in new SetBits(blocks))
        {
            ref readonly SlicedBlock block = ref page.Blocks[index];
            Span<ulong> words = mask.Words(index);
            uint live = mask.Live[index];
            sum += Math.BigMul(block.Min, (ulong)mask.Count(index));
            if (block.Span > 0)
            {
                sum += Math.BigMul(SumPlane(ref Plane(page.Planes, block.Top, live), words, live), 1UL << block.Shift);
            }

            for (int plane = 0; plane < block.LowerPlanes; plane++)
            {
                sum += Math.BigMul(SumPlane(ref Plane(page.Planes, block.Lower + (plane * block.Stride), live), words, live), 1UL << (8 * plane));
            }
        }

        return sum;
    }

    private static uint KeepRange(byte[] planes, ref readonly SlicedBlock block, ulong low, ulong high, Span<ulong> words, uint live)
    {
        live = Filter(new RangeTest((byte)(low >> block.Shift), (byte)(high >> block.Shift)), ref Plane(planes, block.Top, live), words, live);
        if ((low & block.LowerMask) != 0)
        {
            live = Refine(planes, in block, low, isLow: true, words, live);
        }

        return (~high & block.LowerMask) != 0 && high < block.Span ? Refine(planes, in block, high, isLow: false, words, live) : live;
    }

    // Drops the rows that tie with an end of the range on the top plane, and lie beyond it on the first plane that differs.
    private static uint Refine(byte[] planes, ref readonly SlicedBlock block, ulong end, bool isLow, Span<ulong> words, uint live)
    {
        ref byte top = ref Plane(planes, block.Top, live);
        RangeTest onEnd = new((byte)(end >> block.Shift), (byte)(end >> block.Shift));
        foreach (int word in new SetBits(live))
        {
            ulong ties = words[word] & Word(onEnd, ref top, word);
            for (int plane = block.LowerPlanes - 1; plane >= 0 && ties != 0; plane--)
            {
                ref byte lower = ref Plane(planes, block.Lower + (plane * block.Stride), live);
                byte limit = (byte)((end & block.LowerMask) >> (8 * plane));
                words[word] &= ~ties | Word(isLow ? new RangeTest(limit, byte.MaxValue) : new RangeTest(0, limit), ref lower, word);
                ties &= Word(new RangeTest(limit, limit), ref lower, word);
            }

            live &= ~((words[word] == 0 ? 1u : 0) << word);
        }

        return live;
    }

    private static uint KeepSet(byte[] planes, ref readonly SlicedBlock block, ReadOnlySpan<CodeRange> ranges, CodeSet codes, Span<ulong> words, uint live)
    {
        // The top bytes that some code of the set has, and those of them under which every code is in the set.
        TopBytes possible = default, certain = default;
        foreach (CodeRange range in ranges.Length <= TableRanges ? ranges : [])
        {
            ulong low = Math.Max(range.Low, block.Min) - block.Min, high = Math.Min(range.High - block.Min, block.Span);
            int first = (int)(low >> block.Shift), last = (int)(high >> block.Shift);
            possible.Add(first, last + 1);
            certain.Add((low & block.LowerMask) == 0 ? first : first + 1, (~high & block.LowerMask) == 0 ? last + 1 : last);
        }

        ref byte top = ref Plane(planes, block.Top, live);
        live = ranges.Length <= TableRanges ? Filter(new SetTest(possible), ref top, words, live) : live;
        SetTest settled = new(certain);
        foreach (int word in new SetBits(block.Shift == 0 ? 0 : live))
        {
            foreach (int bit in new SetBits(words[word] & ~Word(settled, ref top, word)))
            {
                words[word] &= ~((codes.Contains(block.CodeAt(planes, (word * WordRows) + bit)) ? 0 : 1UL) << bit);
            }

            live &= ~((words[word] == 0 ? 1u : 0) << word);
        }

        return live;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Filter<TTest>(TTest test, ref byte plane, Span<ulong> words, uint live)
        where TTest : struct, IByteTest
    {
        uint left = 0;
        foreach (int word in new SetBits(live))
        {
            left |= ((words[word] &= Word(test, ref plane, word)) == 0 ? 0 : 1u) << word;
        }

        return left;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Word<TTest>(TTest test, ref byte plane, int word)
        where TTest : struct, IByteTest
    {
        int start = word * WordRows;
        ulong bits = test.Test(TSimd.Load(in plane, start));
        if (TSimd.Bytes < 64)
        {
            bits |= test.Test(TSimd.Load(in plane, start + 32)) << 32;
        }

        if (TSimd.Bytes < 32)
        {
            bits |= (test.Test(TSimd.Load(in plane, start + 16)) << 16) | (test.Test(TSimd.Load(in plane, start + 48)) << 48);
        }

        return bits;
    }

    // A block has too few rows to overflow a 16-bit lane, even with the narrowest vector.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong SumPlane(ref byte plane, ReadOnlySpan<ulong> words, uint live)
    {
        TVector sums = default;
        foreach (int word in new SetBits(live))
        {
            for (int row = 0; row < WordRows; row += TSimd.Bytes)
            {
                sums = TSimd.AddPairs(sums, TSimd.Keep(TSimd.Load(in plane, (word * WordRows) + row), words[word] >> row));
            }
        }

        return TSimd.Total(sums);
    }

    // Checks once that every live word lies within the array, so that the loads need not.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref byte Plane(byte[] planes, int start, uint live) =>
        ref MemoryMarshal.GetReference(planes.AsSpan(start, (32 - BitOperations.LeadingZeroCount(live)) * WordRows));

    // Blocks that are crawled lie apart, so the processor cannot guess them. Asking for each one's start overlaps the waits.
    private static unsafe void PrefetchTops(ColumnPage page, uint blocks, PageMask mask)
    {
        if (Sse.IsSupported)
        {
            byte* planes = (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(page.Planes));
            foreach (int index in new SetBits(blocks))
            {
                Sse.Prefetch0(planes + page.Blocks[index].Top + (BitOperations.TrailingZeroCount(mask.Live[index]) * WordRows));
            }
        }
    }

    private readonly struct RangeTest(byte low, byte high) : IByteTest
    {
        private readonly TVector _low = TSimd.Fill(low);
        private readonly TVector _width = TSimd.Fill((byte)(high - low));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Test(TVector bytes) => TSimd.AtMost(TSimd.Subtract(bytes, _low), _width);
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct SetTest(TopBytes set) : IByteTest
    {
        private readonly TVector _low = TSimd.Table(set.Low);
        private readonly TVector _high = TSimd.Table(set.High);
        private readonly TVector _lowBits = TSimd.Table(Vector128.Create(Simd.Diagonal, 0).AsByte());
        private readonly TVector _highBits = TSimd.Table(Vector128.Create(0, Simd.Diagonal).AsByte());

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Test(TVector bytes)
        {
            TVector entry = TSimd.And(bytes, TSimd.Fill(15)), bit = TSimd.HighNibbles(bytes);
            TVector found = TSimd.Or(
                TSimd.And(TSimd.Lookup(_low, entry), TSimd.Lookup(_lowBits, bit)),
                TSimd.And(TSimd.Lookup(_high, entry), TSimd.Lookup(_highBits, bit)));
            return TSimd.AtMost(TSimd.Fill(1), found);
        }
    }
}
