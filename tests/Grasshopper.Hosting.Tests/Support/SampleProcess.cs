using System.Collections.Concurrent;
using System.Diagnostics;

namespace Grasshopper.Hosting.Tests.Support;

/// <summary>The sample as a user starts it, in a process of its own, on a free port of the loopback address.</summary>
internal sealed class SampleProcess : IDisposable
{
    private const string Listening = "Now listening on: ";

    private readonly ConcurrentQueue<string> _lines = [];

    public SampleProcess(params string[] arguments)
    {
        Process = Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Dashboard.dll"), .. arguments, "--urls=http://127.0.0.1:0"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        Process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        Process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public string Output => string.Join('\n', _lines);

    public async Task<Uri> AddressAsync()
    {
        await Waits.Until(() => Process.HasExited || Output.Contains(Listening));
        Assert.That(Process.HasExited, Is.False, Output);
        return new(_lines.First(line => line.Contains(Listening)).Split(Listening)[1]);
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
