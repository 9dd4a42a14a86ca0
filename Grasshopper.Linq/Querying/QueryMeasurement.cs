using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Linq.Expressions;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Telemetry;

namespace Grasshopper.Linq.Querying;

/// <summary>Times and counts one run of a query, and reports it at the end. None is made while no one listens.</summary>
internal sealed class QueryMeasurement : IDisposable
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly ActivityContext _parent = Activity.Current?.Context ?? default;
    private readonly CubeProvider _provider;
    private readonly IRowSource _rows;
    private string? _errorType;

    private QueryMeasurement(CubeProvider provider, IRowSource rows) => (_provider, _rows) = (provider with { Measurement = this }, rows);

    public ScanCounts Counts { get; } = new();

    /// <summary>The first word of the plan's operation. What follows it, as in "Top 10", would make tags without number.</summary>
    public string Operation
    {
        get;
        set => field = value.AsSpan().IndexOfAny(' ', ',') is > 0 and var end ? value[..end] : value;
    } = "Query";

    public static object? Execute(CubeProvider provider, Expression query, IRowSource rows)
    {
        using QueryMeasurement measurement = new(provider, rows);
        return measurement.Run(query);
    }

    /// <summary>The measurement ends with the enumeration, whether or not that reaches the last row.</summary>
    public static IEnumerable<T> Enumerate<T>(CubeProvider provider, Expression query, IRowSource rows)
    {
        using QueryMeasurement measurement = new(provider, rows);
        using IEnumerator<T> items = ((IEnumerable<T>)measurement.Run(query)!).GetEnumerator();
        while (measurement.MoveNext(items))
        {
            yield return items.Current;
        }
    }

    public void Dispose()
    {
        TimeSpan duration = Stopwatch.GetElapsedTime(_start);
        CubeTelemetry cube = _provider.Target.Telemetry;
        KeyValuePair<string, object?> operation = new(Instruments.OperationTag, Operation);
        if (_errorType is null)
        {
            Instruments.QueryDuration.Record(duration.TotalSeconds, cube.Tag, operation);
        }
        else
        {
            Instruments.QueryDuration.Record(duration.TotalSeconds, cube.Tag, operation, new(Instruments.ErrorTag, _errorType));
        }

        Add(Instruments.RowsScanned, Counts.RowsScanned, cube);
        Add(Instruments.RowsMatched, Counts.RowsMatched, cube);
        Add(Instruments.Hops, Counts.Hops, cube);
        Add(Instruments.CacheHits, Counts.CacheHits, cube);
        Add(Instruments.CacheMisses, Counts.CacheMisses, cube);
        if (Instruments.Source.HasListeners())
        {
            using Activity? span = Instruments.EndedSpan($"{Operation} {cube.Name}", _parent, duration);
            if (span is { IsAllDataRequested: true })
            {
                Describe(span, cube);
            }
        }
    }

    private static void Add(Counter<long> counter, long count, CubeTelemetry cube)
    {
        if (count > 0)
        {
            counter.Add(count, cube.Tag);
        }
    }

    private void Describe(Activity span, CubeTelemetry cube)
    {
        span.AddTag(Instruments.CubeTag, cube.Name)
            .AddTag(Instruments.OperationTag, Operation)
            .AddTag("grasshopper.rows", _rows.Count)
            .AddTag(Instruments.RowsScanned.Name, Counts.RowsScanned)
            .AddTag(Instruments.RowsMatched.Name, Counts.RowsMatched)
            .AddTag(Instruments.Hops.Name, Counts.Hops)
            .AddTag(Instruments.CacheHits.Name, Counts.CacheHits)
            .AddTag(Instruments.CacheMisses.Name, Counts.CacheMisses);
        if (_errorType is not null)
        {
            span.AddTag(Instruments.ErrorTag, _errorType).SetStatus(ActivityStatusCode.Error);
        }
    }

    private object? Run(Expression query)
    {
        try
        {
            return _provider.Run(query, _rows);
        }
        catch (Exception error)
        {
            _errorType = error.GetType().FullName;
            throw;
        }
    }

    private bool MoveNext<T>(IEnumerator<T> items)
    {
        try
        {
            return items.MoveNext();
        }
        catch (Exception error)
        {
            _errorType = error.GetType().FullName;
            throw;
        }
    }
}
