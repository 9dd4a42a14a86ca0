using Grasshopper.Linq.Format;
using Grasshopper.Linq.Layouts;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;
using Grasshopper.Linq.Telemetry;

namespace Grasshopper.Linq.Writing;

/// <summary>What the writers of one cube share.</summary>
/// <param name="Scans">The columns, the sizes and the signal of disposal.</param>
/// <param name="Files">Null for a cube in memory.</param>
/// <param name="Cache">Has whatever of the budget the loaders are not using.</param>
/// <param name="Budget">The cube's memory budget, in bytes.</param>
internal sealed record Resources(ScanContext Scans, CubeFiles? Files, PageCache Cache, long Budget)
{
    public required CubeTelemetry Telemetry { get; init; }

    public required LayoutState Layouts { get; init; }

    public ILedger? Ledger { get; init; }

    public Column[] Columns => Scans.Columns;

    public Tuning Tuning => Scans.Tuning;

    public long LoaderBytes => Budget / 8 * 3;

    public long MergerBytes => Budget / 4;

    /// <summary>The most that the tail's strings, or the write-ahead log, may take before the tail becomes a segment.</summary>
    public long TailBytes => Math.Clamp(Budget / 16, 1 << 19, 1 << 24);

    /// <summary>Hands an entry to the ledger. A cube that is opened without its ledger would lose it at the next checkpoint.</summary>
    public void Enter(byte[] entry)
    {
        if (entry.Length > 0)
        {
            (Ledger ?? throw new CubeException($"'{Files?.Store.Name}' is a region of a cube in a cluster. Open that cube through the cluster."))
                .Apply(new ByteReader(entry, Files!.Store.Name));
        }
    }

    /// <summary>Stops a merge whose rows do not add up, before it can replace the segments that still have them.</summary>
    public CubeCorruptException Mismatch(string fault) => new(Files?.Store.Name ?? "the cube in memory", fault);

    /// <summary>Says what a failure to write means for the caller.</summary>
    public CubeException WriteFailure(Exception cause, string consequence) =>
        new($"Could not write to the cube in '{Files?.Store.Name}': {cause.Message.TrimEnd('.')}. {consequence}", cause);
}
