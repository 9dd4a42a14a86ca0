using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>A test of each byte of one vector.</summary>
internal interface IByteTest<TVector>
{
    /// <summary>A bit for each byte that passes.</summary>
    ulong Test(TVector bytes);
}

/// <summary>
/// Tests the 64 bytes that one word of a mask covers, against operands made by <see cref="Simd.Four"/>. The width is a constant
/// to the JIT, which drops the steps that it does not need.
/// </summary>
internal static class Words<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Test<TTest>(TTest test, ref byte bytes)
        where TTest : struct, IByteTest<TVector>
    {
        ulong bits = test.Test(TSimd.Load(in bytes, 0));
        if (TSimd.Bytes < 64)
        {
            bits |= test.Test(TSimd.Load(in bytes, 32)) << 32;
        }

        if (TSimd.Bytes < 32)
        {
            bits |= (test.Test(TSimd.Load(in bytes, 16)) << 16) | (test.Test(TSimd.Load(in bytes, 48)) << 48);
        }

        return bits;
    }

    /// <summary>A bit for each byte from <paramref name="low"/> to <paramref name="width"/> above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Between(ref byte bytes, uint low, uint width) => Test(new RangeTest(TSimd.Fill(low), TSimd.Fill(width)), ref bytes);

    /// <summary>A bit for each byte that is not among <paramref name="length"/> values from <paramref name="start"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Outside(ref byte bytes, uint start, uint length) => Test(new OutsideTest(TSimd.Fill(start), TSimd.Fill(length)), ref bytes);

    /// <summary>A bit for each word of a block whose bounds allow it a top byte from <paramref name="first"/> to <paramref name="last"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Reaching(ref byte wordBounds, int first, int last) =>
        (uint)(AtMost(ref wordBounds, Simd.Four((byte)last)) & (AtLeast(ref wordBounds, Simd.Four((byte)first)) >> PageMask.BlockWords));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AtMost(ref byte bytes, uint limit) => Test(new AtMostTest(TSimd.Fill(limit)), ref bytes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AtLeast(ref byte bytes, uint limit) => Test(new AtLeastTest(TSimd.Fill(limit)), ref bytes);

    /// <summary>A bit for each of 32 numbers that is from <paramref name="low"/> to <paramref name="high"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Between(ReadOnlySpan<ulong> numbers, ulong low, ulong high)
    {
        ref ulong first = ref MemoryMarshal.GetReference(numbers[..32]);
        return Eight(ref first, 0, low, high - low) | Eight(ref first, 8, low, high - low) | Eight(ref first, 16, low, high - low) | Eight(ref first, 24, low, high - low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Eight(ref ulong numbers, int start, ulong low, ulong width)
    {
        uint bits = 0;
        for (int i = 0; i < 8; i += TSimd.Bytes / sizeof(ulong))
        {
            bits |= TSimd.Between(in numbers, start + i, low, width) << i;
        }

        return bits << start;
    }

    private readonly struct RangeTest(TVector low, TVector width) : IByteTest<TVector>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Test(TVector bytes) => TSimd.AtMost(TSimd.Subtract(bytes, low), width);
    }

    private readonly struct OutsideTest(TVector start, TVector length) : IByteTest<TVector>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Test(TVector bytes) => TSimd.AtMost(length, TSimd.Subtract(bytes, start));
    }

    private readonly struct AtMostTest(TVector limit) : IByteTest<TVector>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Test(TVector bytes) => TSimd.AtMost(bytes, limit);
    }

    private readonly struct AtLeastTest(TVector limit) : IByteTest<TVector>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Test(TVector bytes) => TSimd.AtMost(limit, bytes);
    }
}
