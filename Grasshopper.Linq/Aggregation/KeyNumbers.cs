using System.Runtime.InteropServices;

namespace Grasshopper.Linq.Aggregation;

/// <summary>
/// A number for each distinct key, null included. A dictionary cannot be stopped while it grows, so the keys beyond the first
/// hundred thousand or so are spread over many.
/// </summary>
internal sealed class KeyNumbers<TKey>
{
    private const int FirstKeys = 1 << 17;
    private const int ShardBits = 8;

    private readonly Dictionary<Hashed, int> _first = [];
    private Dictionary<Hashed, int>?[]? _shards;

    /// <summary>The key's number. A new key gets the one that is offered.</summary>
    public int Find(TKey key, int offered)
    {
        Hashed hashed = new(key, key is null ? 0 : EqualityComparer<TKey>.Default.GetHashCode(key));
        Dictionary<Hashed, int> numbers = _first;
        if (numbers.Count >= FirstKeys && !numbers.ContainsKey(hashed))
        {
            _shards ??= new Dictionary<Hashed, int>?[1 << ShardBits];
            numbers = _shards[((uint)hashed.Hash * 0x9E3779B9) >> (32 - ShardBits)] ??= [];
        }

        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, hashed, out bool exists);
        return exists ? number : number = offered;
    }

    private readonly record struct Hashed(TKey Key, int Hash)
    {
        public override int GetHashCode() => Hash;
    }
}
