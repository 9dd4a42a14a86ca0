using Grasshopper.Linq.Format;

namespace Grasshopper.Linq.Segments.Building;

/// <summary>Finds how the rows' children rank within their parents.</summary>
internal static class Ranking
{
    /// <summary>
    /// The most pairs that a table for so many rows may have. A child that is nearly unique would make the table as large as
    /// the column, so it keeps a coordinate of its own instead.
    /// </summary>
    public static int PairLimit(long rows, Tuning tuning) => (int)Math.Min(Math.Min(RankTable.MaxPairs, tuning.DictionaryValues), rows / 4);

    /// <summary>Null if there are more pairs than the limit. Every code of the child must occur.</summary>
    public static RankTable? TryTable(ColumnCodes child, ulong maxChild, ColumnCodes parent, ulong maxParent, int rows, int limit)
    {
        if (Math.Max(maxChild, maxParent) >= (ulong)limit)
        {
            return null;
        }

        // Nearly every row repeats the parent that its child had last, and so needs no hashing.
        int[] lastParent = new int[maxChild + 1];
        Array.Fill(lastParent, -1);
        HashSet<uint> pairs = [];
        for (int row = 0; row < rows; row++)
        {
            (ulong own, int above) = (child[row], (int)parent[row]);
            if (lastParent[own] != above)
            {
                lastParent[own] = above;
                if (pairs.Add(RankTable.Pair(own, (ulong)above)) && pairs.Count > limit)
                {
                    return null;
                }
            }
        }

        uint[] sorted = [.. pairs];
        Array.Sort(sorted);
        return new RankTable(sorted, lastParent.Length);
    }

    /// <summary>Gives each row's coordinate.</summary>
    public static void Fill(RankTable table, ColumnCodes child, ColumnCodes parent, Span<ulong> coordinates)
    {
        for (int row = 0; row < coordinates.Length; row++)
        {
            coordinates[row] = table.CoordinateOf(child[row], parent[row]);
        }
    }
}
