using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>
/// The few operations on byte vectors that the kernels need. The JIT compiles a generic method anew for each struct that
/// implements this, and inlines every call, so one source gives a kernel for each width.
/// </summary>
internal unsafe interface ISimd<TVector>
    where TVector : struct
{
    static abstract int Bytes { get; }

    static abstract TVector Load(ref readonly byte source, int offset);

    /// <summary>Repeats four bytes, which unlike one byte can be done straight from memory.</summary>
    static abstract TVector Fill(uint four);

    /// <summary>The same sixteen bytes in each lane, for <see cref="Lookup"/>.</summary>
    static abstract TVector Table(Vector128<byte>* entries);

    /// <summary>A table of constants.</summary>
    static abstract TVector Table(ulong low, ulong high);

    static abstract TVector Lookup(TVector table, TVector nibbles);

    static abstract TVector And(TVector left, TVector right);

    static abstract TVector Or(TVector left, TVector right);

    static abstract TVector Subtract(TVector left, TVector right);

    static abstract TVector HighNibbles(TVector bytes);

    /// <summary>A bit for each byte that is no greater than its counterpart.</summary>
    static abstract ulong AtMost(TVector left, TVector right);

    /// <summary>A bit for each 64-bit number of one vector that, less <paramref name="low"/>, is no greater than <paramref name="width"/>.</summary>
    static abstract uint Between(ref readonly ulong source, int offset, ulong low, ulong width);

    /// <summary>A byte of ones for each bit that is set, and of zeros for each that is not.</summary>
    static abstract TVector Spread(ulong bits);

    /// <summary>Adds the sum of each eight bytes, shifted left, to a 64-bit sum.</summary>
    static abstract TVector AddEights(TVector sums, TVector bytes, int shift);

    static abstract ulong Total(TVector sums);
}

/// <summary>What the widths share.</summary>
internal static class Simd
{
    /// <summary>Byte <c>i</c> has bit <c>i</c>.</summary>
    public const ulong Diagonal = 0x8040201008040201;

    public const ulong Ones = 0x0101010101010101;

    public static uint Four(byte value) => value * (uint)(Ones >> 32);

    /// <summary>What x86 does in one instruction: the sum of each eight bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<ulong> SumEights(Vector128<byte> bytes)
    {
        Vector128<ushort> pairs = (bytes.AsUInt16() >>> 8) + (bytes.AsUInt16() & Vector128.Create((ushort)0xFF));
        Vector128<uint> fours = (pairs.AsUInt32() >>> 16) + (pairs.AsUInt32() & Vector128.Create(0xFFFFu));
        return (fours.AsUInt64() >>> 32) + (fours.AsUInt64() & Vector128.Create(0xFFFFFFFFUL));
    }

    public static Vector256<ulong> SumEights(Vector256<byte> bytes) => Vector256.Create(SumEights(bytes.GetLower()), SumEights(bytes.GetUpper()));

    public static Vector512<ulong> SumEights(Vector512<byte> bytes) => Vector512.Create(SumEights(bytes.GetLower()), SumEights(bytes.GetUpper()));
}

internal readonly unsafe struct Simd128 : ISimd<Vector128<byte>>
{
    public static int Bytes => 16;

    public static Vector128<byte> Load(ref readonly byte source, int offset) => Vector128.LoadUnsafe(in source, (nuint)offset);

    public static Vector128<byte> Fill(uint four) => Vector128.Create(four).AsByte();

    public static Vector128<byte> Table(Vector128<byte>* entries) => *entries;

    public static Vector128<byte> Table(ulong low, ulong high) => Vector128.Create(low, high).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Lookup(Vector128<byte> table, Vector128<byte> nibbles) => Vector128.ShuffleNative(table, nibbles);

    public static Vector128<byte> And(Vector128<byte> left, Vector128<byte> right) => left & right;

    public static Vector128<byte> Or(Vector128<byte> left, Vector128<byte> right) => left | right;

    public static Vector128<byte> Subtract(Vector128<byte> left, Vector128<byte> right) => left - right;

    public static Vector128<byte> HighNibbles(Vector128<byte> bytes) => bytes >>> 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AtMost(Vector128<byte> left, Vector128<byte> right) => Vector128.LessThanOrEqual(left, right).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Between(ref readonly ulong source, int offset, ulong low, ulong width) =>
        Vector128.LessThanOrEqual(Vector128.LoadUnsafe(in source, (nuint)offset) - Vector128.Create(low), Vector128.Create(width)).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Spread(ulong bits)
    {
        Vector128<byte> spread = Lookup(Vector128.Create((ushort)bits).AsByte(), Vector128.Create(0, Simd.Ones).AsByte());
        return Vector128.Equals(spread & Vector128.Create(Simd.Diagonal).AsByte(), Vector128.Create(Simd.Diagonal).AsByte());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> AddEights(Vector128<byte> sums, Vector128<byte> bytes, int shift) =>
        (sums.AsUInt64() + ((Sse2.IsSupported ? Sse2.SumAbsoluteDifferences(bytes, default).AsUInt64() : Simd.SumEights(bytes)) << shift)).AsByte();

    public static ulong Total(Vector128<byte> sums) => Vector128.Sum(sums.AsUInt64());
}

internal readonly unsafe struct Simd256 : ISimd<Vector256<byte>>
{
    public static int Bytes => 32;

    public static Vector256<byte> Load(ref readonly byte source, int offset) => Vector256.LoadUnsafe(in source, (nuint)offset);

    public static Vector256<byte> Fill(uint four) => Vector256.Create(four).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> Table(Vector128<byte>* entries) => Avx2.IsSupported ? Avx2.BroadcastVector128ToVector256((byte*)entries) : Vector256.Create(*entries);

    public static Vector256<byte> Table(ulong low, ulong high) => Vector256.Create(low, high, low, high).AsByte();

    // The portable shuffle crosses lanes, which takes several instructions.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> Lookup(Vector256<byte> table, Vector256<byte> nibbles) =>
        Avx2.IsSupported ? Avx2.Shuffle(table, nibbles) : Vector256.Shuffle(table, nibbles);

    public static Vector256<byte> And(Vector256<byte> left, Vector256<byte> right) => left & right;

    public static Vector256<byte> Or(Vector256<byte> left, Vector256<byte> right) => left | right;

    public static Vector256<byte> Subtract(Vector256<byte> left, Vector256<byte> right) => left - right;

    public static Vector256<byte> HighNibbles(Vector256<byte> bytes) => bytes >>> 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AtMost(Vector256<byte> left, Vector256<byte> right) => Vector256.LessThanOrEqual(left, right).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Between(ref readonly ulong source, int offset, ulong low, ulong width) =>
        Vector256.LessThanOrEqual(Vector256.LoadUnsafe(in source, (nuint)offset) - Vector256.Create(low), Vector256.Create(width)).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> Spread(ulong bits)
    {
        Vector256<byte> spread = Lookup(Vector256.Create((uint)bits).AsByte(), Vector256.Create(0, Simd.Ones, 2 * Simd.Ones, 3 * Simd.Ones).AsByte());
        return Vector256.Equals(spread & Vector256.Create(Simd.Diagonal).AsByte(), Vector256.Create(Simd.Diagonal).AsByte());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<byte> AddEights(Vector256<byte> sums, Vector256<byte> bytes, int shift) =>
        (sums.AsUInt64() + ((Avx2.IsSupported ? Avx2.SumAbsoluteDifferences(bytes, default).AsUInt64() : Simd.SumEights(bytes)) << shift)).AsByte();

    public static ulong Total(Vector256<byte> sums) => Vector256.Sum(sums.AsUInt64());
}

internal readonly unsafe struct Simd512 : ISimd<Vector512<byte>>
{
    public static int Bytes => 64;

    public static Vector512<byte> Load(ref readonly byte source, int offset) => Vector512.LoadUnsafe(in source, (nuint)offset);

    public static Vector512<byte> Fill(uint four) => Vector512.Create(four).AsByte();

    // The portable way goes through the stack.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Table(Vector128<byte>* entries) =>
        Avx512F.IsSupported ? Avx512F.BroadcastVector128ToVector512((uint*)entries).AsByte() : Vector512.Create(*entries);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Table(ulong low, ulong high) => Vector512.Create(low, high, low, high, low, high, low, high).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Lookup(Vector512<byte> table, Vector512<byte> nibbles) =>
        Avx512BW.IsSupported ? Avx512BW.Shuffle(table, nibbles) : Vector512.Shuffle(table, nibbles);

    public static Vector512<byte> And(Vector512<byte> left, Vector512<byte> right) => left & right;

    public static Vector512<byte> Or(Vector512<byte> left, Vector512<byte> right) => left | right;

    public static Vector512<byte> Subtract(Vector512<byte> left, Vector512<byte> right) => left - right;

    public static Vector512<byte> HighNibbles(Vector512<byte> bytes) => bytes >>> 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AtMost(Vector512<byte> left, Vector512<byte> right) => Vector512.LessThanOrEqual(left, right).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Between(ref readonly ulong source, int offset, ulong low, ulong width) =>
        (uint)Vector512.LessThanOrEqual(Vector512.LoadUnsafe(in source, (nuint)offset) - Vector512.Create(low), Vector512.Create(width)).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> Spread(ulong bits)
    {
        const ulong Ones = Simd.Ones;
        Vector512<byte> spread = Lookup(Vector512.Create(bits).AsByte(), Vector512.Create(0, Ones, 2 * Ones, 3 * Ones, 4 * Ones, 5 * Ones, 6 * Ones, 7 * Ones).AsByte());
        return Vector512.Equals(spread & Vector512.Create(Simd.Diagonal).AsByte(), Vector512.Create(Simd.Diagonal).AsByte());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<byte> AddEights(Vector512<byte> sums, Vector512<byte> bytes, int shift) =>
        (sums.AsUInt64() + ((Avx512BW.IsSupported ? Avx512BW.SumAbsoluteDifferences(bytes, default).AsUInt64() : Simd.SumEights(bytes)) << shift)).AsByte();

    public static ulong Total(Vector512<byte> sums) => Vector512.Sum(sums.AsUInt64());
}
