using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Scanning;

/// <summary>Decides how large a gap must be to repay a hop.</summary>
internal static class CostModel
{
    // The paper's R: the cost of passing a block by its bounds, over the cost of a hint and a seek.
    private const double ScanToSeek = 1.0 / 128;

    // A few dozen hops cost little however small the segment, and save loading the bounds of the blocks they pass.
    private const int LeastSeniorBits = 6;

    public static int Threshold(ScanStrategy strategy, Segment segment)
    {
        int length = segment.Key.Layout.Length, blocks = segment.Blocks.Count;
        int seniorBits = Math.Max((int)Math.Log2(blocks * ScanToSeek), Math.Min(LeastSeniorBits, int.Log2(blocks) + 1));
        return strategy switch
        {
            ScanStrategy.Crawler => length,
            ScanStrategy.Frog => 0,
            _ => Math.Max(0, length - seniorBits),
        };
    }
}
