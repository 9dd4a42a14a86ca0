using System.Diagnostics;

namespace Grasshopper.Storage.Tests.Support;

/// <summary>A real second process, running <see cref="Program"/>.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _errors;

    public Child(string[] arguments, params (string Name, string Value)[] environment)
    {
        // The runtime lies in shared/Microsoft.NETCore.App/<version> under the host.
        string host = Path.GetFullPath(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location), "../../../dotnet"));
        var start = new ProcessStartInfo(host, [typeof(Child).Assembly.Location, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start);
        _errors = _process.StandardError.ReadToEndAsync();
    }

    public string ReadLine() =>
        _process.StandardOutput.ReadLineAsync().WaitAsync(Waits.Limit).GetAwaiter().GetResult() ?? throw Ended();

    /// <summary>Kills the process, and returns the whole lines that it had printed and nobody has read.</summary>
    public string[] Kill()
    {
        _process.Kill();
        _process.WaitForExit();
        Assert.That(_errors.Result, Is.Empty);
        return _process.StandardOutput.ReadToEnd().ReplaceLineEndings("\n").Split('\n')[..^1];
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private InvalidOperationException Ended()
    {
        _process.WaitForExit();
        return new InvalidOperationException($"The child ended with code {_process.ExitCode}: {_errors.Result}");
    }
}
