using Grasshopper.Cluster.Maps;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Querying;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments.Building;
using Grasshopper.Linq.Storage;
using Grasshopper.Linq.Telemetry;

namespace Grasshopper.Cluster.Client;

/// <summary>
/// A cluster as the provider sees it. Partial states merge into the query's own sink. Rows become small segments, on which the
/// ordinary scan runs whatever the regions could not settle. Each region chooses its own snapshot, so there is none to hold here.
/// </summary>
internal sealed class ClusterTarget(Connection connection) : IQueryTarget, IRowSource
{
    // Without dimensions, a segment keeps its rows in the order in which they came.
    private readonly Column[] _unsorted = [.. connection.Schema.Columns.Select(column => column with { IsDimension = false, Parent = -1 })];

    public RowSchema Schema => connection.Schema;

    public bool RequiresHop => connection.Options.RequireHop;

    public ScanContext Scans { get; } = new(connection.Schema.Columns, new Tuning(), 1, CancellationToken.None);

    public CubeTelemetry Telemetry { get; } = new(connection.Schema.RowType);

    public long? Count => null;

    /// <summary>Whether a region may have to admit rows that fail the condition.</summary>
    public static bool MayDoubt(Conjunct conjunct) => conjunct.Filter.Leaves().Any(leaf => leaf is not Filter.Term { ThrowsOnNull: false, Test: not ValueTest.Function });

    public IRowSource Acquire() => this;

    public bool TryRetain() => true;

    public void Dispose()
    {
    }

    public ScanRequest Watch(ScanRequest request, string operation) => request;

    public (HopCosts Costs, Reach? Reach) Estimate(ScanRequest request, Sink? sink)
    {
        Filter[] filters = Array.ConvertAll(request.Conjuncts, conjunct => conjunct.Filter);
        Question question = new(filters, [], null) { Strategy = request.Strategy, Threshold = request.Threshold };
        byte[] message = connection.Messenger.Request(Verb.Estimate, writer => question.Write(writer, _ => null));
        while (true)
        {
            RegionMap map = connection.Refresh(request.Cancellation).GetAwaiter().GetResult();
            List<string> regions = map.Select(new Filter.And(filters));
            try
            {
                ByteReader reply = connection.Messenger.Send(regions.Concat(map.Regions).First(), message, request.Cancellation).GetAwaiter().GetResult();
                return (HopCosts.Read(reply), new(map.Regions.Count(), regions.Count, MovesRows: Pushdown.Of(sink, request.Conjuncts) is null));
            }
            catch (MovedException)
            {
            }
        }
    }

    public void Run(ScanRequest request, Sink sink, IEnumerable<Column> columns)
    {
        foreach ((Selection? selection, ByteReader? states) in Receive(request, columns, Pushdown.Of(sink, request.Conjuncts)))
        {
            if (states is null)
            {
                sink.Add(selection!);
            }
            else if (sink is TotalSink total)
            {
                total.Accumulator.Merge(states, 0);
            }
            else if (selection is not null)
            {
                ((GroupSink)sink).Merge(selection, states);
            }
        }
    }

    public IEnumerable<Selection> Stream(ScanRequest request, IEnumerable<Column> columns) => Receive(request, columns, null).Select(part => part.Rows!);

    private IEnumerable<(Selection? Rows, ByteReader? States)> Receive(ScanRequest request, IEnumerable<Column> columns, Pushdown? pushdown)
    {
        Conjunct[] checks = [.. request.Conjuncts.Where(MayDoubt).Select(conjunct => conjunct with { Filter = Filter.Unknown })];
        Column[] fetched = [.. columns.Union(checks.SelectMany(check => check.Check!.Value.Columns))];
        SegmentBuilder builder = new(_unsorted, Scans.Tuning);
        int ordinal = 0;
        foreach (Page page in new Inquiry(connection, request, fetched, pushdown).Pages())
        {
            if (page.Rows.Count == 0)
            {
                if (page.States is not null)
                {
                    yield return (null, page.States);
                }

                continue;
            }

            StoredSegment segment = new(builder.Build(page.Rows, null, request.ThrowIfStopped), 0);
            long passed = 0;
            foreach (Selection selection in Scanner.Stream([segment], new(Scans, page.States is null ? checks : [], request.Cancellation), ordinal++))
            {
                passed += selection.Count();
                yield return (selection, page.States);
            }

            // The region counted these as matches.
            request.Trace?.Add([], passed - page.Rows.Count, 0, 0);
            request.Counts?.Add(0, passed - page.Rows.Count, 0);
        }
    }
}
