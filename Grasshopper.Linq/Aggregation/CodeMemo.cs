using System.Numerics;
using System.Runtime.CompilerServices;

namespace Grasshopper.Linq.Aggregation;

/// <summary>Remembers a group for each number: in a plain array where the numbers are few, and otherwise by open addressing.</summary>
internal sealed class CodeMemo
{
    private const int DenseLimit = 1 << 16;

    // A slot holds its group plus one, so that zero is empty.
    private int[] _slots = [];
    private ulong[] _keys = [];
    private bool _isDense;
    private int _count;

    /// <summary>Forgets everything, and prepares for numbers up to this one.</summary>
    public void Reset(ulong max)
    {
        _isDense = max < DenseLimit;
        _slots = new int[_isDense ? max + 1 : 256];
        _keys = _isDense ? [] : new ulong[_slots.Length];
        _count = 0;
    }

    /// <summary>The number's group, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ulong key) => _slots[_isDense ? (int)key : Probe(key)] - 1;

    public void Add(ulong key, int group)
    {
        if (_isDense)
        {
            _slots[key] = group + 1;
            return;
        }

        if (++_count * 2 > _slots.Length)
        {
            (int[] slots, ulong[] keys) = (_slots, _keys);
            (_slots, _keys, _count) = (new int[slots.Length * 4], new ulong[slots.Length * 4], 1);
            for (int i = 0; i < slots.Length; i++)
            {
                if (slots[i] != 0)
                {
                    Add(keys[i], slots[i] - 1);
                }
            }
        }

        int slot = Probe(key);
        (_slots[slot], _keys[slot]) = (group + 1, key);
    }

    private int Probe(ulong key)
    {
        int mask = _slots.Length - 1, slot = (int)((key * 0x9E3779B97F4A7C15) >> BitOperations.LeadingZeroCount((ulong)mask));
        while (_slots[slot] != 0 && _keys[slot] != key)
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }
}
