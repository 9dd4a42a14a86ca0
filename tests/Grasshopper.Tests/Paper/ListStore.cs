using System.Collections.Concurrent;
using Grasshopper.Linq.Ordered;

namespace Grasshopper.Tests.Paper;

/// <summary>A sorted array that counts what is asked of it, and refuses whatever the cursor's contract forbids.</summary>
internal sealed class ListStore(IEnumerable<UInt128> keys)
{
    private int _seeks;
    private int _scans;
    private int _gets;
    private int _open;

    public UInt128[] Keys { get; } = [.. keys.Order()];

    public ConcurrentBag<int> Threads { get; } = [];

    public int OpenCursors => _open;

    /// <summary>The positions of the entries that match.</summary>
    public static List<int> Find(OrderedStore<int> store, KeyMatcher matcher, CancellationToken cancellation = default) => store.Search(
        matcher, () => new List<int>(), (bag, _, position) => { bag.Add(position); return bag; }, (a, b) => [.. a, .. b], cancellation);

    public OrderedStore<int> On(KeyCurve curve, int seniorBits = 0) => new(curve, OpenCursor, curve.Split(Keys.Length, seniorBits));

    public IKeyCursor<int> OpenCursor()
    {
        Interlocked.Increment(ref _open);
        Threads.Add(Environment.CurrentManagedThreadId);
        return new Cursor(this);
    }

    public (int Seeks, int Scans, int Gets) Count(OrderedStore<int> store, KeyMatcher matcher)
    {
        _seeks = _scans = _gets = 0;
        Find(store, matcher);
        return (_seeks, _scans, _gets);
    }

    private sealed class Cursor(ListStore store) : IKeyCursor<int>
    {
        private readonly int _thread = Environment.CurrentManagedThreadId;
        private int _position = -1;

        public UInt128 Key => store.Keys[Position];

        private int Position => _position >= 0 && _position < store.Keys.Length && _thread == Environment.CurrentManagedThreadId
            ? _position
            : throw new AssertionException("The cursor is on no entry, or on another thread.");

        public bool Seek(UInt128 key)
        {
            store._seeks++;
            for (_position = Array.BinarySearch(store.Keys, key); _position > 0 && store.Keys[_position - 1] == key;)
            {
                _position--;
            }

            return (_position = _position < 0 ? ~_position : _position) < store.Keys.Length;
        }

        public bool Scan()
        {
            store._scans++;
            return (_position = Position + 1) < store.Keys.Length;
        }

        public int Get()
        {
            store._gets++;
            return Position;
        }

        public void Dispose() => Interlocked.Decrement(ref store._open);
    }
}
