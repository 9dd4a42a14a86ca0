using System.Globalization;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Matching;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Scanning;

/// <summary>What the cost model makes of a query on a cube's largest segment.</summary>
internal readonly record struct HopCosts(double ScanToSeek, string Source, int Threshold, int KeyLength)
{
    /// <summary>Reads the key index and the dictionaries, but no page, and runs none of the user's code.</summary>
    public static HopCosts Of(StoredSegment[] segments, ScanRequest request)
    {
        HopCosts costs = new(request.Context.Meter.ScanToSeek, request.Context.Meter.Source, 0, 0);
        if (segments.MaxBy(stored => stored.LiveRows)?.Segment is not Segment segment)
        {
            return costs;
        }

        bool runsCode = request.Conjuncts.Any(conjunct => conjunct.Filter.Leaves().Any(leaf => leaf is Filter.Term { Test: ValueTest.Function }));
        Matcher? matcher = runsCode ? null : MatcherBuilder.Build(segment.Key, new FilterBinder(segment, request).Bind());
        return costs with { Threshold = SegmentScan.ThresholdOf(segment, matcher, request), KeyLength = segment.Key.Layout.Length };
    }

    public static HopCosts Read(ByteReader reader) =>
        new(BitConverter.UInt64BitsToDouble(reader.ReadNumber()), reader.ReadString(), reader.ReadInt(int.MaxValue), reader.ReadInt(int.MaxValue));

    public void Write(ByteWriter writer)
    {
        writer.WriteNumber(BitConverter.DoubleToUInt64Bits(ScanToSeek));
        writer.WriteString(Source);
        writer.WriteCount(Threshold);
        writer.WriteCount(KeyLength);
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Threshold} of {KeyLength} key bits, R = {ScanToSeek:G2} ({Source})");
}
