using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Telemetry;

namespace Grasshopper.Linq.Querying;

/// <summary>Where a provider's rows are: in an engine of this process, or in the regions of a cluster.</summary>
internal interface IQueryTarget
{
    RowSchema Schema { get; }

    bool RequiresHop { get; }

    ScanContext Scans { get; }

    CubeTelemetry Telemetry { get; }

    /// <summary>The present state, which the caller disposes.</summary>
    IRowSource Acquire();

    /// <summary>The request, marked if the cube is to learn its layout from it.</summary>
    ScanRequest Watch(ScanRequest request, string operation);

    /// <summary>What a plan says that depends on the data. It reads no row, and runs none of the user's code.</summary>
    /// <param name="request">The query's filter, without its checks.</param>
    /// <param name="sink">Null if the query takes rows as they come.</param>
    (HopCosts Costs, Reach? Reach) Estimate(ScanRequest request, Sink? sink);
}

/// <summary>The rows of one state of a cube. It starts with one user, and disposal ends one use.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>Null if only a scan can tell.</summary>
    long? Count { get; }

    /// <summary>Adds a user, unless the last has already gone.</summary>
    bool TryRetain();

    /// <summary>Gives a sink all the rows that a request selects. Only the columns named need have their values.</summary>
    void Run(ScanRequest request, Sink sink, IEnumerable<Column> columns);

    /// <summary>The same rows, found only as far as they are enumerated.</summary>
    IEnumerable<Selection> Stream(ScanRequest request, IEnumerable<Column> columns);
}

/// <summary>How a query would spread over a cluster.</summary>
internal sealed record Reach(int RegionsTotal, int RegionsAsked, bool MovesRows);
