using System.Diagnostics;

namespace Grasshopper.Analyzers.Tests.Packaging;

internal static class Dotnet
{
    /// <summary>Runs the command-line tool and gives its output. Fails the test if the tool fails or hangs.</summary>
    public static async Task<string> RunAsync(string directory, params string[] arguments)
    {
        ProcessStartInfo start = new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
        {
            WorkingDirectory = directory,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";

        using Process process = Process.Start(start);
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(10));
        using CancellationTokenRegistration stop = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        string output = string.Concat(await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()));
        await process.WaitForExitAsync();
        Assert.That(process.ExitCode, Is.Zero, $"dotnet {string.Join(' ', arguments)}\n{output}");
        return output;
    }
}
