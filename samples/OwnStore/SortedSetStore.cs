using Grasshopper.Linq.Ordered;

namespace OwnStore;

/// <summary>A red-black tree in memory, like the paper's TreeMap. It keeps one value for each key.</summary>
internal sealed class SortedSetStore(IEnumerable<(UInt128 Key, int Value)> entries)
{
    private readonly SortedSet<Entry> _set = new(entries.Select(entry => new Entry(entry.Key, entry.Value)));

    public IKeyCursor<int> OpenCursor() => new Cursor(_set);

    private readonly record struct Entry(UInt128 Key, int Value) : IComparable<Entry>
    {
        public int CompareTo(Entry other) => Key.CompareTo(other.Key);
    }

    private sealed class Cursor(SortedSet<Entry> set) : IKeyCursor<int>
    {
        private SortedSet<Entry>.Enumerator _entries;

        public UInt128 Key => _entries.Current.Key;

        // A view is the only way to start in the middle of a SortedSet.
        public bool Seek(UInt128 key)
        {
            _entries = set.GetViewBetween(new(key, 0), new(UInt128.MaxValue, 0)).GetEnumerator();
            return Scan();
        }

        public bool Scan() => _entries.MoveNext();

        public int Get() => _entries.Current.Value;

        public void Dispose() => _entries.Dispose();
    }
}
