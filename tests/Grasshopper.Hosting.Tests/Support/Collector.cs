using System.Diagnostics;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;

namespace Grasshopper.Hosting.Tests.Support;

/// <summary>The OpenTelemetry SDK, set up as the manual says, with its exporters in memory.</summary>
internal sealed class Collector : IDisposable
{
    private readonly List<Metric> _metrics = [];
    private readonly TracerProvider _tracing;
    private readonly MeterProvider _metering;

    public Collector()
    {
        // By default a span is dropped with its parent, and nothing here collects those of ASP.NET Core.
        _tracing = Sdk.CreateTracerProviderBuilder().SetSampler(new AlwaysOnSampler()).AddSource("Grasshopper", "Test").AddInMemoryExporter(Spans).Build();
        _metering = Sdk.CreateMeterProviderBuilder().AddMeter("Grasshopper").AddInMemoryExporter(_metrics).Build();
    }

    public List<Activity> Spans { get; } = [];

    /// <summary>Collects now. The value of a histogram is the number of its measurements.</summary>
    public List<(string Name, string Tags, long Value)> Points()
    {
        _metrics.Clear();
        _metering.ForceFlush();
        List<(string, string, long)> points = [];
        foreach (Metric metric in _metrics)
        {
            foreach (MetricPoint point in metric.GetMetricPoints())
            {
                List<string> tags = [];
                foreach ((string key, object value) in point.Tags)
                {
                    tags.Add($"{key}={value}");
                }

                points.Add((metric.Name, string.Join(' ', tags.Order()), metric.MetricType == MetricType.Histogram ? point.GetHistogramCount() : point.GetSumLong()));
            }
        }

        return points;
    }

    public long Total(string name, string tag = "grasshopper.cube=Sale") =>
        Points().Where(point => point.Name == name && point.Tags.Split(' ').Contains(tag)).Sum(point => point.Value);

    public void Dispose()
    {
        _tracing.Dispose();
        _metering.Dispose();
    }
}
