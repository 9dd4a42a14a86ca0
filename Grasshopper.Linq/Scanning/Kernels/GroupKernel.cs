using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Grasshopper.Linq.Scanning.Kernels;

/// <summary>The two loops that a grouping runs for every row. A vector pass checks all their indexes first, so that they need not.</summary>
internal static unsafe class GroupKernel
{
    /// <summary>Gives each key's entry in a table, less one, and says whether every key had an entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static bool Find(int[] table, ReadOnlySpan<uint> keys, Span<int> groups)
    {
        CheckBelow(keys, 0, table.Length);
        fixed (int* slots = table, target = groups[..keys.Length])
        fixed (uint* key = keys)
        {
            nint i = 0;
            for (nint end = keys.Length - 3; i < end; i += 4)
            {
                target[i] = slots[key[i]] - 1;
                target[i + 1] = slots[key[i + 1]] - 1;
                target[i + 2] = slots[key[i + 2]] - 1;
                target[i + 3] = slots[key[i + 3]] - 1;
            }

            for (; i < keys.Length; i++)
            {
                target[i] = slots[key[i]] - 1;
            }
        }

        return !groups[..keys.Length].Contains(-1);
    }

    /// <summary>
    /// Adds each row's code and a constant to the entry of its group, in four tables by turns. They may all be one, but then
    /// each of a run of rows in one group waits for the row before it. A table's first entry is that of group -1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Add<TCode>(ReadOnlySpan<ulong[]> tables, ulong constant, ReadOnlySpan<TCode> codes, ReadOnlySpan<int> groups)
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        CheckBelow(MemoryMarshal.Cast<int, uint>(groups), 1, Math.Min(Math.Min(tables[0].Length, tables[1].Length), Math.Min(tables[2].Length, tables[3].Length)));
        fixed (ulong* sums = &tables[0][1], second = &tables[1][1], third = &tables[2][1], fourth = &tables[3][1])
        fixed (int* group = groups[..codes.Length])
        fixed (TCode* code = codes)
        {
            nint i = 0;
            for (nint end = codes.Length - 3; i < end; i += 4)
            {
                sums[group[i]] += constant + ulong.CreateTruncating(code[i]);
                second[group[i + 1]] += constant + ulong.CreateTruncating(code[i + 1]);
                third[group[i + 2]] += constant + ulong.CreateTruncating(code[i + 2]);
                fourth[group[i + 3]] += constant + ulong.CreateTruncating(code[i + 3]);
            }

            for (; i < codes.Length; i++)
            {
                sums[group[i]] += constant + ulong.CreateTruncating(code[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CheckBelow(ReadOnlySpan<uint> indexes, uint offset, int length)
    {
        Vector<uint> most = default;
        ReadOnlySpan<Vector<uint>> vectors = MemoryMarshal.Cast<uint, Vector<uint>>(indexes);
        foreach (Vector<uint> vector in vectors)
        {
            most = Vector.Max(most, vector + new Vector<uint>(offset));
        }

        foreach (uint index in indexes[(vectors.Length * Vector<uint>.Count)..])
        {
            most = Vector.Max(most, new Vector<uint>(index + offset));
        }

        ArgumentOutOfRangeException.ThrowIfEqual(Vector.GreaterThanOrEqualAny(most, new Vector<uint>((uint)length)), true, nameof(indexes));
    }
}
