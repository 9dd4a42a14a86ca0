using Grasshopper.Cluster.Ownership;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Writing;
using Grasshopper.Storage.Faster;

namespace Grasshopper.Cluster.Serving;

/// <summary>What one silo knows of a cube, and what its regions there share.</summary>
internal sealed class ServedCube
{
    // Several regions may load, merge or split at once, so each sizes that work by a part of the silo's budget.
    private const int BudgetShares = 4;

    private readonly PageCache _cache;
    private readonly CubeOptions _regionOptions;

    public ServedCube(string name, RowSchema schema, string directory, RegionOptions options)
    {
        (Name, Schema, Options, Location) = (name, schema, options, Path.TrimEndingDirectorySeparator(Path.GetFullPath(directory)));
        if (!Directory.Exists(Location))
        {
            throw new CubeException($"The directory '{Location}' does not exist. Mount the shared storage, or create the directory for a new cube.");
        }

        Envelope = new(name, schema.Columns);
        Scans = new(options.ScansAtOnce);
        _cache = new(options.Cube.MemoryBudget);
        _regionOptions = options.Cube with { MemoryBudget = Math.Max(1 << 20, options.Cube.MemoryBudget / BudgetShares) };
    }

    public string Name { get; }

    public RowSchema Schema { get; }

    public RegionOptions Options { get; }

    public Envelope Envelope { get; }

    public string Location { get; }

    public Throttle Scans { get; }

    /// <summary>Regions fill evenly, so many reach their limit together.</summary>
    public Throttle Splits { get; } = new(BudgetShares);

    public CubeHome Home => new(Path.Combine(Location, CubeHome.Name), Options.Disk);

    /// <summary>The store is disposed with the engine, or if this throws.</summary>
    public Engine OpenEngine(FasterStore store, Ledger ledger)
    {
        try
        {
            return new Engine(Schema, store, _regionOptions, ledger, _cache);
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>Writes a region that no map names yet.</summary>
    /// <param name="home">Its directory.</param>
    /// <param name="load">Adds its rows to a loader.</param>
    /// <param name="entry">What its ledger starts with.</param>
    public void CreateRegion(string home, Action<Loader> load, byte[] entry)
    {
        using Engine engine = OpenEngine(Claim.CreateStore(home, Options.Disk), new Ledger(this));
        engine.Write(null, load, _ => entry);
    }
}
