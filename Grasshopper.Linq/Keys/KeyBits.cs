using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Grasshopper.Linq.Keys;

/// <summary>Bit arithmetic on keys. As in the paper, positions count from 1 at the junior end, and 0 means none.</summary>
internal static class KeyBits
{
    public const int Width = 128;

    /// <summary>The position of the most senior set bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Head(UInt128 bits)
    {
        ulong high = (ulong)(bits >> 64);
        return high != 0 ? Width - BitOperations.LeadingZeroCount(high) : Head((ulong)bits);
    }

    public static int Head(ulong bits) => 64 - BitOperations.LeadingZeroCount(bits);

    /// <summary>The mask of the positions from 1 to <paramref name="position"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UInt128 UpTo(int position) => position == 0 ? 0 : UInt128.MaxValue >> (Width - position);

    /// <summary>Spreads the junior bits of a value over the set bits of a mask, in order.</summary>
    public static UInt128 Deposit(ulong value, UInt128 mask)
    {
        int juniorBits = BitOperations.PopCount((ulong)mask);
        return new UInt128(juniorBits == 64 ? 0 : Deposit(value >> juniorBits, (ulong)(mask >> 64)), Deposit(value, (ulong)mask));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Deposit(ulong value, ulong mask)
    {
        if (Bmi2.X64.IsSupported)
        {
            return Bmi2.X64.ParallelBitDeposit(value, mask);
        }

        ulong result = 0;
        for (; mask != 0; mask &= mask - 1, value >>= 1)
        {
            result |= mask & (0 - mask) & (0 - (value & 1));
        }

        return result;
    }
}
