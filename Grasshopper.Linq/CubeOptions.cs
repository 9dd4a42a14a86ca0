using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning;

namespace Grasshopper.Linq;

/// <summary>How a cube runs. Nothing here is stored with it, and the defaults serve without tuning.</summary>
public sealed record CubeOptions
{
    private const long LeastBudget = 1 << 20;

    /// <summary>
    /// The bytes that the page cache, a load and a merge may use together; at least 1 MiB. The default is a quarter of the
    /// memory available to the process. A cube in memory keeps its rows outside the budget.
    /// </summary>
    public long MemoryBudget
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, LeastBudget, nameof(MemoryBudget));
            field = value;
        }
    } = Math.Max(LeastBudget, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4);

    /// <summary>The most threads that one query may use; at least 1. The default is the number of processors.</summary>
    public int MaxDegreeOfParallelism
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value, nameof(MaxDegreeOfParallelism));
            field = value;
        }
    } = Environment.ProcessorCount;

    /// <summary>Makes a query throw <see cref="CubeException"/> if it has a filter and no part of that can hop.</summary>
    public bool RequireHop { get; init; }

    /// <summary>
    /// How the key of new data is laid out; <see cref="Cube{T}.Compact"/> brings old data into line. The default, null, is
    /// <see cref="CubeLayout.Interleaved"/>. Opening throws <see cref="ArgumentException"/> if it names what is not a dimension.
    /// A layout that <see cref="Cube{T}.Optimize"/> learned overrules this one, until the cube is opened with a different one.
    /// </summary>
    public CubeLayout? Layout { get; init; }

    /// <summary>
    /// R, the cost of passing a block by its bounds over the cost of a hop; above 0 and finite. The greater it is, the shorter
    /// the gaps that a scan hops over. Null, the default, lets the cube measure it in the background.
    /// </summary>
    public double? ScanToSeek
    {
        get;
        init => field = CostModel.CheckRatio(value, nameof(ScanToSeek));
    }

    internal Tuning Tuning { get; init; } = new();
}
