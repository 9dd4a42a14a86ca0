using System.Globalization;
using Grasshopper.Linq.Matching;
using Grasshopper.Linq.Querying.Parsing;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;
using Grasshopper.Linq.Writing;

namespace Grasshopper.Linq.Querying;

/// <summary>What the cost model makes of a query on a cube's largest segment.</summary>
internal readonly record struct HopCosts(double ScanToSeek, string Source, int Threshold, int KeyLength)
{
    /// <summary>Reads the key index and the dictionaries, but no page, and runs none of the user's code.</summary>
    public static HopCosts Of(Engine engine, OperatorChain chain, IEnumerable<Filter> restrictions)
    {
        using Snapshot snapshot = engine.Acquire();
        ScanContext context = engine.Resources.Scans;
        HopCosts costs = new(context.Meter.ScanToSeek, context.Meter.Source, 0, 0);
        if (snapshot.Segments.MaxBy(stored => stored.LiveRows)?.Segment is not Segment segment)
        {
            return costs;
        }

        // No row is checked, so nothing need be compiled.
        Conjunct[] conjuncts = [.. restrictions.Select(filter => new Conjunct(filter, new(() => null!)))];
        ScanRequest request = new(context, conjuncts, default) { Strategy = chain.Strategy, Threshold = chain.Threshold };
        bool runsCode = Array.Exists(conjuncts, conjunct => RunsCode(conjunct.Filter));
        Matcher? matcher = runsCode ? null : MatcherBuilder.Build(segment.Key, new FilterBinder(segment, request).Bind());
        return costs with { Threshold = SegmentScan.ThresholdOf(segment, matcher, request), KeyLength = segment.Key.Layout.Length };
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Threshold} of {KeyLength} key bits, R = {ScanToSeek:G2} ({Source})");

    private static bool RunsCode(Filter filter) => filter switch
    {
        Filter.And and => Array.Exists(and.Parts, RunsCode),
        Filter.Or or => Array.Exists(or.Parts, RunsCode),
        _ => filter is Filter.Term { Test: ValueTest.Function },
    };
}
