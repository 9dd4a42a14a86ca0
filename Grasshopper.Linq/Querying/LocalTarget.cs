using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Storage;
using Grasshopper.Linq.Telemetry;
using Grasshopper.Linq.Writing;

namespace Grasshopper.Linq.Querying;

/// <summary>The rows of an engine in this process.</summary>
internal sealed class LocalTarget(Engine engine) : IQueryTarget
{
    public RowSchema Schema => engine.Schema;

    public bool RequiresHop => engine.Options.RequireHop;

    public ScanContext Scans => engine.Resources.Scans;

    public CubeTelemetry Telemetry => engine.Resources.Telemetry;

    public IRowSource Acquire() => new Rows(engine.Acquire());

    public ScanRequest Watch(ScanRequest request, string operation) => engine.Resources.Layouts.Filters.Watch(request, operation);

    public (HopCosts Costs, Reach? Reach) Estimate(ScanRequest request, Sink? sink)
    {
        using Snapshot snapshot = engine.Acquire();
        return (HopCosts.Of(snapshot.Segments, request), null);
    }

    private sealed class Rows(Snapshot snapshot) : IRowSource
    {
        public long? Count => MergePolicy.LiveRows(snapshot.Segments);

        public bool TryRetain() => snapshot.TryRetain();

        public void Run(ScanRequest request, Sink sink, IEnumerable<Column> columns) => Scanner.Run(snapshot.Segments, request, sink);

        public IEnumerable<Selection> Stream(ScanRequest request, IEnumerable<Column> columns) => Scanner.Stream(snapshot.Segments, request);

        public void Dispose() => snapshot.Dispose();
    }
}
