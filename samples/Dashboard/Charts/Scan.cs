using Dashboard.Data;

namespace Dashboard.Charts;

/// <summary>What the cube does to find the mean delay of the chosen flights.</summary>
internal sealed record Scan(string Plan, long RowsTotal, long RowsScanned, long RowsMatched, long Hops, string Strip)
{
    // The page draws this many cells. With three million rows, each is about a block.
    private const int Cells = 2_880;

    public static Scan Of(IQueryable<Flight> chosen)
    {
        QueryPlan plan = chosen.Explain(rows => rows.Average(r => (long?)r.Delay));
        ScanProfile profile = chosen.Profile(rows => rows.Average(r => (long?)r.Delay));
        return new(plan.ToString(), profile.RowsTotal, profile.RowsScanned, profile.RowsMatched, profile.Hops, profile.Strip(Cells));
    }
}
