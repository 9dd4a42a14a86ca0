using Grasshopper.Linq.Keys;

namespace Grasshopper.Linq.Layouts;

/// <summary>
/// Deals out the key from the senior end, each bit to the dimension that saves the most rows for the halvings it uses. It looks
/// ahead, because the first bits of a dimension save nothing for a set of several values, and a child waits for its parent.
/// </summary>
internal static class BitSearch
{
    // Dense parts of the space go deeper than the mean, and the cube may grow.
    private const double SpareHalvings = 6;

    private const double LeastRate = 0.002;

    // A dimension must be this much better than one that has fewer bits, so that ties spread the bits around.
    private const double Margin = 1.02;

    /// <param name="model">The workload on a sample.</param>
    /// <param name="depth">The halvings that take all the rows down to one block.</param>
    /// <returns>The owners of the senior bits, for as long as a bit saves anything.</returns>
    public static List<int> Run(ScanModel model, double depth)
    {
        List<int> owners = Deal(model, depth);
        while (TrySwap(model, owners, depth))
        {
        }

        return owners;
    }

    private static List<int> Deal(ScanModel model, double depth)
    {
        List<int> owners = [];
        int[] bits = new int[model.Widths.Length];
        double block = Math.Pow(2, -depth);
        while (depth > -SpareHalvings && owners.Count < KeyBits.Width)
        {
            (int owner, double best) = (-1, LeastRate);
            foreach (int dimension in model.Filtered.OrderBy(dimension => bits[dimension]))
            {
                (int taker, double rate) = Try(model, dimension, bits, depth > 0 ? depth : depth + SpareHalvings, block);
                (owner, best) = rate > best * Margin ? (taker, rate) : (owner, best);
            }

            if (owner < 0)
            {
                break;
            }

            depth -= model.Halvings(owner, bits[owner]++);
            owners.Add(owner);
        }

        return owners;
    }

    // Dealing may leave the bit that completes a dimension just below the blocks. Junior places are the first to be given up.
    private static bool TrySwap(ScanModel model, List<int> owners, double depth)
    {
        double present = Share();
        for (int senior = owners.Count - 2; senior >= 0; senior--)
        {
            for (int junior = senior + 1; junior < owners.Count; junior++)
            {
                if (owners.IndexOf(owners[junior], senior) == junior)
                {
                    (owners[senior], owners[junior]) = (owners[junior], owners[senior]);
                    if (Share() * Margin < present)
                    {
                        return true;
                    }

                    (owners[senior], owners[junior]) = (owners[junior], owners[senior]);
                }
            }
        }

        return false;

        double Share() => model.ShareScanned(KeyLayout.Deal(model.Widths, owners, model.Parents).Owners, depth);
    }

    // Gives one dimension turn after turn. Returns who takes the first, and the best saving per halving on the way.
    private static (int Taker, double Rate) Try(ScanModel model, int dimension, int[] start, double halvingsLeft, double block)
    {
        int[] bits = [.. start], left = [.. model.Widths.Zip(start, (width, taken) => width - taken)];
        int first = KeyLayout.Taker(dimension, left, model.Parents);
        double before = model.ShareScanned(bits) + block, used = 0, best = 0;
        for (int taker = first; taker >= 0 && used < halvingsLeft; taker = KeyLayout.Taker(dimension, left, model.Parents))
        {
            used += model.Halvings(taker, bits[taker]++);
            left[taker]--;
            best = Math.Max(best, Math.Log2(before / (model.ShareScanned(bits) + block)) / Math.Max(used, 0.05));
        }

        return (first, best);
    }
}
