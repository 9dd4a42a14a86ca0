using System.Collections;
using System.Linq.Expressions;
using Grasshopper.Linq.Querying;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Telemetry;

namespace Grasshopper.Tests.Support;

/// <summary>
/// A view of a cube whose scans deal their pages among three forks and merge those, as threads would. A real helper joins a
/// small scan too seldom for a test to rely on.
/// </summary>
internal sealed class ForkingCube<T> : IQueryable<T>, IQueryTarget
{
    private readonly LocalTarget _target;
    private readonly CubeProvider _provider;

    public ForkingCube(Cube<T> cube) => (_target, _provider, Expression) = (new(cube.Engine), new(this), Expression.Constant(this, typeof(IQueryable<T>)));

    public int Merges { get; private set; }

    public Type ElementType => typeof(T);

    public Expression Expression { get; }

    public IQueryProvider Provider => _provider;

    public RowSchema Schema => _target.Schema;

    public bool RequiresHop => false;

    public ScanContext Scans => _target.Scans;

    public CubeTelemetry Telemetry => _target.Telemetry;

    public IEnumerator<T> GetEnumerator() => _provider.Enumerate<T>(Expression).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public IRowSource Acquire() => new Rows(this, _target.Acquire());

    public ScanRequest Watch(ScanRequest request, string operation) => request;

    public (HopCosts Costs, Reach Reach) Estimate(ScanRequest request, Sink sink) => _target.Estimate(request, sink);

    private sealed class Rows(ForkingCube<T> owner, IRowSource rows) : IRowSource
    {
        public long? Count => rows.Count;

        public bool TryRetain() => rows.TryRetain();

        public void Run(ScanRequest request, Sink sink, IEnumerable<Column> columns)
        {
            Sink[] sinks = sink.CanFork ? [sink, sink.Fork(), sink.Fork()] : [sink];
            rows.Run(request, new Dealer(sinks), columns);
            foreach (Sink fork in sinks.Skip(1).Reverse())
            {
                sink.Merge(fork);
                owner.Merges++;
            }
        }

        public IEnumerable<Selection> Stream(ScanRequest request, IEnumerable<Column> columns) => rows.Stream(request, columns);

        public void Dispose() => rows.Dispose();
    }

    private sealed class Dealer(Sink[] sinks) : Sink
    {
        public override uint Wanted(ScanRequest request, SegmentScan scan, int page, uint blocks) => For(scan, page).Wanted(request, scan, page, blocks);

        public override void Add(Selection selection) => For(selection.Scan, selection.Page).Add(selection);

        // The first page goes to a fork, as when the leader's own had no match.
        private Sink For(SegmentScan scan, int page) => sinks[(scan.Ordinal + page + 1) % sinks.Length];
    }
}
