using System.Collections.Concurrent;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Grasshopper.Hosting.Tests.Support;

/// <summary>Builds hosts that have a cube of sales, and keeps all that they log.</summary>
internal sealed class TestHost : ILoggerProvider
{
    public ConcurrentQueue<(string Category, LogLevel Level, string Message, Exception Error)> Logs { get; } = [];

    /// <param name="settings">The section's keys and values, as in "InMemory=true".</param>
    /// <param name="before">Registers services ahead of the cube.</param>
    /// <param name="options">The options that the code gives.</param>
    /// <param name="contentRoot">Null for the default.</param>
    public IHost Build(string[] settings, Action<IServiceCollection> before = null, CubeOptions options = null, string contentRoot = null)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = contentRoot });
        builder.Configuration.AddCommandLine([.. settings.Select(setting => $"Sales:{setting}")]);
        builder.Logging.SetMinimumLevel(LogLevel.Trace).AddProvider(this);
        before?.Invoke(builder.Services);
        builder.Services.AddCube<Sale>(builder.Configuration.GetSection("Sales"), options);
        return builder.Build();
    }

    public string[] CubeMessages() => [.. Logs.Where(log => log.Category == "Grasshopper").Select(log => log.Message)];

    ILogger ILoggerProvider.CreateLogger(string categoryName) => new Logger(this, categoryName);

    void IDisposable.Dispose()
    {
    }

    private sealed class Logger(TestHost host, string category) : ILogger
    {
        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
            host.Logs.Enqueue((category, logLevel, formatter(state, exception), exception));
    }
}
