using System.Runtime.CompilerServices;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>Sums the masked rows' codes a plane at a time, in one loop over the live words of all the blocks.</summary>
[SkipLocalsInit]
internal static unsafe class SumKernel<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static UInt128 Sum(ColumnPage page, uint blocks, PageMask mask)
    {
        ushort* list = stackalloc ushort[PageMask.ListLength];
        WordPlanes* planes = stackalloc WordPlanes[BlockIndex.PageBlocks];
        UInt128 sum = 0;
        foreach (int index in new SetBits(blocks))
        {
            sum += Math.BigMul(page.Min[index], (ulong)mask.Count(index));
        }

        // A pass takes one plane of each block: its lower ones, and then its top one. Their weights differ by eight bits at
        // most, so the sum of a pass cannot overflow.
        fixed (byte* pinned = page.Planes)
        fixed (ulong* words = mask.AllWords)
        {
            for (int pass = 0; pass <= page.LowerPlanes; pass++)
            {
                int count = 0, least = Math.Max(0, (8 * pass) - 8);
                foreach (int index in new SetBits(blocks))
                {
                    ref readonly SlicedBlock block = ref page.Blocks[index];
                    if (pass <= block.LowerPlanes)
                    {
                        (int start, int shift) = pass == block.LowerPlanes ? (block.Top, block.Shift) : (block.Lower + (pass * block.Stride), 8 * pass);
                        WordPlanes.Point(planes, index, page.Planes, start)->First = (uint)(shift - least);
                        count = PageMask.ListWords(index, mask.Live[index], new(list, PageMask.ListLength), count);
                    }
                }

                WordPlanes.Start(planes, list, count);
                sum += Math.BigMul(SumPlanes(planes, list, count, words), 1UL << least);
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong SumPlanes(WordPlanes* planes, ushort* list, int count, ulong* words)
    {
        TVector sums = default;
        for (ushort* end = list + count; list < end; list++)
        {
            WordPlanes.Prefetch(planes, list[WordPlanes.Ahead]);
            nuint word = *list;
            WordPlanes* plane = WordPlanes.Of(planes, word);
            for (int row = 0; row < SlicedBlock.WordRows; row += TSimd.Bytes)
            {
                sums = TSimd.AddEights(sums, TSimd.Keep(TSimd.Load(in plane->Bytes(word), row), words[word] >> row), (int)plane->First);
            }
        }

        return TSimd.Total(sums);
    }
}
