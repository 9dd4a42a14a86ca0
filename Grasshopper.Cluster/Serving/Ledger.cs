using Grasshopper.Cluster.Maps;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Writing;

namespace Grasshopper.Cluster.Serving;

/// <summary>
/// What a region commits with its rows: the receipts of its latest writes and, once it has split, into what. It forgets the oldest
/// ids, and refuses any that is no newer than those, since it could not tell whether it had applied them. Thread-safe.
/// </summary>
internal sealed class Ledger(ServedCube cube) : ILedger
{
    private readonly Lock _lock = new();
    private readonly SortedDictionary<WriteKey, Receipt> _receipts = [];
    private WriteKey _forgotten;

    /// <summary>Set as the split is being committed, so it is certain only in a region that has just been opened.</summary>
    public RegionMap? Split { get; private set; }

    public static byte[] Entry(WriteKey key, Receipt receipt) => Entry(default, [new(key, receipt)], null);

    public static byte[] Entry(RegionMap? split) => Entry(default, [], split);

    /// <summary>The receipt of a write that was applied before, or null for a new one.</summary>
    /// <exception cref="CubeException">The id cannot be used.</exception>
    public Receipt? Find(WriteKey key, uint checksum)
    {
        lock (_lock)
        {
            if (_receipts.TryGetValue(key, out Receipt receipt))
            {
                return receipt.Checksum == checksum ? receipt : throw new CubeException("The write's id was used before, for other rows or another predicate. Give each write an id of its own.");
            }

            // Ids from the future would never be the oldest, and so would crowd out all others.
            return key.CompareTo(_forgotten) <= 0
                ? throw new CubeException($"A region remembers its last {cube.Options.Receipts} writes, and this id is older, so it cannot tell whether it has the write.")
                : key.UnixMilliseconds > DateTimeOffset.UtcNow.AddDays(1).ToUnixTimeMilliseconds()
                ? throw new CubeException("The time in the write's id is more than a day ahead of the silo's clock. Set the clocks right.")
                : null;
        }
    }

    public void Apply(ByteReader entry)
    {
        lock (_lock)
        {
            Forget(WriteKey.Read(entry));
            for (int left = entry.ReadCount(); left > 0; left--)
            {
                _receipts[WriteKey.Read(entry)] = Receipt.Read(entry);
            }

            Split = entry.ReadFlag() ? RegionMap.Read(entry, cube.Schema.Columns) : Split;
            entry.RequireEnd();
            while (_receipts.Count > cube.Options.Receipts)
            {
                WriteKey oldest = _receipts.Keys.First();
                _receipts.Remove(oldest);
                Forget(oldest);
            }
        }
    }

    public byte[] Summarize()
    {
        lock (_lock)
        {
            return Entry(_forgotten, _receipts, Split);
        }
    }

    private static byte[] Entry(WriteKey forgotten, IReadOnlyCollection<KeyValuePair<WriteKey, Receipt>> receipts, RegionMap? split)
    {
        ByteWriter writer = new();
        forgotten.Write(writer);
        writer.WriteList(receipts, pair =>
        {
            pair.Key.Write(writer);
            pair.Value.Write(writer);
        });
        writer.WriteOptional(split, tree => tree.Write(writer));
        return writer.Written.ToArray();
    }

    private void Forget(WriteKey key) => _forgotten = key.CompareTo(_forgotten) > 0 ? key : _forgotten;
}
