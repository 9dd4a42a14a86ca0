using System.Numerics;
using System.Runtime.CompilerServices;

namespace Grasshopper.Linq.Aggregation;

/// <summary>
/// Remembers a group for each number up to <paramref name="max"/>. It starts as a hash table, unless the numbers are few, and
/// becomes a plain array once that is not much larger. So its cost follows the groups met, not the groups possible.
/// </summary>
internal sealed class CodeMemo(ulong max)
{
    private const int FirstSlots = 256;

    // A slot holds its group plus one, so that zero is empty. A plain array has no keys.
    private int[] _slots = new int[FitsArray(max, FirstSlots) ? max + 1 : FirstSlots];
    private ulong[]? _keys = FitsArray(max, FirstSlots) ? null : new ulong[FirstSlots];
    private int _count;

    /// <summary>The number's group, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ulong key) => _slots[_keys is null ? (int)key : Probe(_keys, key)] - 1;

    /// <summary>Finds the groups of the numbers from a start on, and returns the index of the first that has none.</summary>
    public int FindAll(ReadOnlySpan<ulong> keys, Span<int> groups, int start)
    {
        int[] slots = _slots;
        if (_keys is null)
        {
            while (start < keys.Length && (groups[start] = slots[keys[start]] - 1) >= 0)
            {
                start++;
            }

            return start;
        }

        while (start < keys.Length && (groups[start] = Find(keys[start])) >= 0)
        {
            start++;
        }

        return start;
    }

    public void Add(ulong key, int group)
    {
        if (_keys is not null && ++_count * 2 > _slots.Length)
        {
            Grow(_slots, _keys);
        }

        int slot = _keys is null ? (int)key : Probe(_keys, key);
        _slots[slot] = group + 1;
        _keys?[slot] = key;
    }

    private static bool FitsArray(ulong max, int slots) => max < Math.Min(16UL * (ulong)slots, 1 << 28);

    private void Grow(int[] slots, ulong[] keys)
    {
        int length = 4 * slots.Length;
        (_slots, _keys, _count) = FitsArray(max, length) ? (new int[max + 1], null, 0) : (new int[length], new ulong[length], 1);
        for (int i = 0; i < slots.Length; i++)
        {
            if (slots[i] != 0)
            {
                Add(keys[i], slots[i] - 1);
            }
        }
    }

    private int Probe(ulong[] keys, ulong key)
    {
        int mask = keys.Length - 1, slot = (int)((key * 0x9E3779B97F4A7C15) >> BitOperations.LeadingZeroCount((ulong)mask));
        while (keys[slot] != key && _slots[slot] != 0)
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }
}
