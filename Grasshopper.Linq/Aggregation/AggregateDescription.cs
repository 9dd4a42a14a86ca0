using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Aggregation;

/// <summary>An average has the partial state of a sum.</summary>
internal enum AggregateKind
{
    Count,
    Sum,
    Min,
    Max,
}

/// <summary>An aggregate as data, so that its partial state can be worked out where the rows are. A count has no column.</summary>
internal sealed record AggregateDescription(AggregateKind Kind, Column? Column);
