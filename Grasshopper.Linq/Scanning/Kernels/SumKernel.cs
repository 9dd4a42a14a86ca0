using System.Runtime.CompilerServices;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>Sums the masked rows' codes two planes at a time, in one loop over the live words of all the blocks.</summary>
[SkipLocalsInit]
internal static unsafe class SumKernel<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (UInt128 Sum, int Rows) Sum(ColumnPage page, uint blocks, PageMask mask)
    {
        ushort* list = stackalloc ushort[PageMask.ListLength];
        WordPlanes* pairs = stackalloc WordPlanes[BlockIndex.PageBlocks];
        (UInt128 sum, int rows) = (0, 0);
        Span<byte> planes = page.Planes;
        ReadOnlySpan<SlicedBlock> sliced = page.Blocks;

        // A pass takes two planes of each block, counting the top one last. Their weights differ by 16 bits at most, so the sum
        // of a pass cannot overflow.
        fixed (byte* pinned = planes)
        fixed (ulong* words = mask.AllWords)
        {
            for (int plane = 0; plane <= page.LowerPlanes; plane += 2)
            {
                int count = 0, least = Math.Max(0, (8 * plane) - 8);
                foreach (int index in new SetBits(blocks))
                {
                    ref readonly SlicedBlock block = ref sliced[index];
                    if (plane <= block.LowerPlanes)
                    {
                        // A plane that has no partner is paired with itself, and masked off.
                        (int start, int shift) = block.Plane(plane);
                        (int nextStart, int nextShift) = block.Plane(plane + 1);
                        WordPlanes* pair = WordPlanes.Point(pairs, index, planes, start);
                        (pair->First, pair->Second, pair->Next) = ((uint)(shift - least), (uint)(nextShift - least), nextStart - start);
                        pair->Third = plane < block.LowerPlanes ? uint.MaxValue : 0;
                        count = PageMask.ListWords(index, mask.Live[index], new(list, PageMask.ListLength), count);
                    }
                }

                WordPlanes.Start(pairs, list, count, both: true);

                // This is done while the first bytes are on their way.
                foreach (int index in new SetBits(plane == 0 ? blocks : 0))
                {
                    int selected = mask.Count(index);
                    (sum, rows) = (sum + Math.BigMul(sliced[index].Min, (ulong)selected), rows + selected);
                }

                sum += Math.BigMul(SumPairs(pairs, list, count, words), 1UL << least);
            }
        }

        return (sum, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong SumPairs(WordPlanes* pairs, ushort* list, int count, ulong* words)
    {
        TVector sums = default;
        for (ushort* end = list + count; list < end; list++)
        {
            WordPlanes.PrefetchBoth(pairs, list[WordPlanes.Ahead / 2]);
            nuint word = *list;
            WordPlanes* pair = WordPlanes.Of(pairs, word);
            ref byte first = ref pair->Bytes(word);
            ref byte second = ref Unsafe.Add(ref first, pair->Next);
            for (int row = 0; row < SlicedBlock.WordRows; row += TSimd.Bytes)
            {
                TVector selected = TSimd.Spread(words[word] >> row);
                sums = TSimd.AddEights(sums, TSimd.And(TSimd.Load(in first, row), selected), (int)pair->First);
                sums = TSimd.AddEights(sums, TSimd.And(TSimd.And(TSimd.Load(in second, row), selected), TSimd.Fill(pair->Third)), (int)pair->Second);
            }
        }

        return TSimd.Total(sums);
    }
}
