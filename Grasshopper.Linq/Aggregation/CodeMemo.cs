using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Scanning.Kernels;

namespace Grasshopper.Linq.Aggregation;

/// <summary>
/// Remembers a group for each number up to <paramref name="max"/>. It starts as a hash table, unless the numbers are few, and
/// becomes a plain array once clearing that costs less than hashing. So its cost follows the groups met, not the groups possible.
/// </summary>
[SkipLocalsInit]
internal sealed class CodeMemo(ulong max, ScanRequest request)
{
    private const int FirstSlots = 256;

    // A slot holds its group plus one, so that zero is empty. A plain array has no keys.
    private int[] _slots = LargeArrays.Zeros<int>(FitsArray(max, FirstSlots) ? (int)max + 1 : FirstSlots, request);
    private ulong[] _keys = FitsArray(max, FirstSlots) ? [] : LargeArrays.Zeros<ulong>(FirstSlots, request);
    private int _count;

    private bool IsPlain => _keys.Length == 0;

    /// <summary>The number's group, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ulong key) => _slots[IsPlain ? (int)key : Probe(key)] - 1;

    /// <summary>Gives the group of each number, or -1, and says whether all had one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool FindAll<TCode>(ReadOnlySpan<TCode> keys, Span<int> groups)
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        if (IsPlain && typeof(TCode) == typeof(uint))
        {
            return GroupKernel.Find(_slots, MemoryMarshal.Cast<TCode, uint>(keys), groups);
        }

        int all = 0;
        for (int i = 0; i < keys.Length; i++)
        {
            all |= groups[i] = Find(ulong.CreateTruncating(keys[i]));
        }

        return all >= 0;
    }

    /// <summary>Numbers the keys whose group is -1. A new key is appended to a list, and its place there is its group.</summary>
    /// <returns>The list's new length.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Number<TCode>(ReadOnlySpan<TCode> keys, Span<int> groups, ulong[] list, int count)
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        // Listing them first spares a branch that cannot be predicted.
        Span<ushort> missing = stackalloc ushort[RowReader.BatchRows];
        int length = 0;
        for (int i = 0; i < keys.Length; i++)
        {
            missing[length] = (ushort)i;
            length += groups[i] >>> 31;
        }

        foreach (int i in missing[..length])
        {
            ulong key = ulong.CreateTruncating(keys[i]);
            if ((groups[i] = Find(key)) < 0)
            {
                Add(list[count] = key, groups[i] = count++);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong key, int group)
    {
        if (!IsPlain && ++_count * 2 > _keys.Length)
        {
            Grow(_slots, _keys);
        }

        int slot = IsPlain ? (int)key : Probe(key);
        _slots[slot] = group + 1;
        if (!IsPlain)
        {
            _keys[slot] = key;
        }
    }

    /// <summary>Gives the memory back. The memo cannot be used again.</summary>
    public void Release()
    {
        Scratch.Return(ref _slots);
        Scratch.Return(ref _keys);
    }

    private static bool FitsArray(ulong max, int slots) => max < Math.Min(64UL * (ulong)slots, 1 << 22) || max < Math.Min(8UL * (ulong)slots, 1 << 28);

    private T[] Zeros<T>(int length)
        where T : unmanaged => LargeArrays.Zeros<T>(length, request);

    private void Grow(int[] slots, ulong[] keys)
    {
        int length = 4 * keys.Length;
        (_slots, _keys, _count) = FitsArray(max, length) ? (Zeros<int>((int)max + 1), [], 0) : (Zeros<int>(length), Zeros<ulong>(length), 1);
        for (int i = 0; i < keys.Length; i++)
        {
            LargeArrays.Check(i, request);
            if (slots[i] != 0)
            {
                Add(keys[i], slots[i] - 1);
            }
        }

        Scratch.Return(ref slots);
        Scratch.Return(ref keys);
    }

    // The pool's arrays have a power of two for a length.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Probe(ulong key)
    {
        (ulong[] keys, int[] slots) = (_keys, _slots);
        int mask = keys.Length - 1, slot = (int)((key * 0x9E3779B97F4A7C15) >> BitOperations.LeadingZeroCount((ulong)mask));
        while (keys[slot] != key && slots[slot] != 0)
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }
}
