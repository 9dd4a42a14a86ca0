using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>Keeps the rows whose codes lie in a set of many ranges, by looking their top bytes up in a table for each block.</summary>
internal static class SetKernel<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    // With more ranges than this in one block, building a table costs more than searching for each row's code.
    private const int TableRanges = 512;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Keep(ColumnPage page, uint blocks, CodeSet codes, PageMask mask)
    {
        uint left = 0;
        foreach (int index in new SetBits(blocks))
        {
            ref readonly SlicedBlock block = ref page.Blocks[index];
            (TopBytes possible, TopBytes certain) = Tables(in block, codes.Overlapping(block.Min, block.Min + block.Span));
            (SetTest mayMatch, SetTest matches) = (new(possible), new(certain));
            Span<ulong> words = mask.Words(index);
            foreach (int word in new SetBits(mask.Live[index]))
            {
                ref byte top = ref page.Planes.AsSpan(block.Top + (word * SlicedBlock.WordRows), SlicedBlock.WordRows)[0];
                words[word] &= Words<TSimd, TVector>.Test(mayMatch, ref top);
                foreach (int bit in new SetBits(words[word] & ~Words<TSimd, TVector>.Test(matches, ref top)))
                {
                    words[word] &= ~((codes.Contains(block.CodeAt(page.Planes, (word * SlicedBlock.WordRows) + bit)) ? 0 : 1UL) << bit);
                }
            }

            left |= ((mask.Live[index] = Words<TSimd, TVector>.Between(words, 1, ulong.MaxValue)) == 0 ? 0 : 1u) << index;
        }

        return left;
    }

    // The top bytes that some code of the set has, and those of them under which every code is in the set.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (TopBytes Possible, TopBytes Certain) Tables(ref readonly SlicedBlock block, ReadOnlySpan<CodeRange> ranges)
    {
        TopBytes possible = default, certain = default;
        if (ranges.Length > TableRanges)
        {
            possible.Add(0, 256);
            return (possible, certain);
        }

        foreach (CodeRange range in ranges)
        {
            (ulong low, ulong high) = block.Clip(range);
            int first = (int)(low >> block.Shift), last = (int)(high >> block.Shift);
            possible.Add(first, last + 1);
            certain.Add((low & block.LowerMask) == 0 ? first : first + 1, (~high & block.LowerMask) == 0 ? last + 1 : last);
        }

        return (possible, certain);
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct SetTest(TopBytes set) : IByteTest<TVector>
    {
        private readonly TVector _low = TSimd.Table(set.Low);
        private readonly TVector _high = TSimd.Table(set.High);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Test(TVector bytes)
        {
            TVector entry = TSimd.And(bytes, TSimd.Fill(Simd.Four(15))), bit = TSimd.HighNibbles(bytes);
            TVector found = TSimd.Or(
                TSimd.And(TSimd.Lookup(_low, entry), TSimd.Lookup(TSimd.Table(Vector128.Create(Simd.Diagonal, 0).AsByte()), bit)),
                TSimd.And(TSimd.Lookup(_high, entry), TSimd.Lookup(TSimd.Table(Vector128.Create(0, Simd.Diagonal).AsByte()), bit)));
            return TSimd.AtMost(TSimd.Fill(Simd.Four(1)), found);
        }
    }
}
