using System.Diagnostics;
using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Queries;

namespace Grasshopper.Benchmarks.Harness;

internal enum Errand
{
    /// <summary>Warms up and times queries on a cube.</summary>
    Time,

    /// <summary>Loads a new cube within a memory budget, and then queries it.</summary>
    LoadWithinBudget,

    FirstAnswerOfCube,
    FirstAnswerOfDuckDb,

    /// <summary>Starts and prints, to show what a process costs with no engine.</summary>
    Nothing,
}

/// <summary>What a fresh copy of this program reported: a line for each query, and then a line of notes.</summary>
/// <param name="FirstLine">The time from starting the process to its first line.</param>
internal sealed record Child(TimeSpan FirstLine, Timing[] Timings, long[] Notes)
{
    public const string Switch = "--child";

    public static Child Run<T>(Errand errand, DataSet<T> data, string path, Query[] warmUp, Query[] queries, string? disable = null)
    {
        string host = Environment.ProcessPath!;
        string[] program = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [typeof(Child).Assembly.Location] : [];
        var info = new ProcessStartInfo(host, [.. program, Switch, $"{errand}", data.Name, $"{data.Count}", path])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        if (disable is not null)
        {
            info.Environment[disable] = "0";
        }

        string input = $"{string.Join<Query>('|', warmUp)}\n{string.Join<Query>('|', queries)}\n";
        long start = Stopwatch.GetTimestamp();
        using Process process = Process.Start(info)!;
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        string? first = process.StandardOutput.ReadLine();
        TimeSpan firstLine = Stopwatch.GetElapsedTime(start);
        string[] lines = $"{first}\n{process.StandardOutput.ReadToEnd()}".Trim().Split('\n', StringSplitOptions.TrimEntries);
        process.WaitForExit();
        if (process.ExitCode != 0 || lines.Length != queries.Length + 1)
        {
            throw new InvalidOperationException($"The child process for {errand} ended with code {process.ExitCode} after {lines.Length} lines.");
        }

        IEnumerable<string[]> fields = lines.Select(line => line.Split('\t'));
        Timing[] timings = [.. queries.Zip(fields, (query, pair) => new Timing(query, double.Parse(pair[0]), Answer.Parse(pair[1])))];
        return new Child(firstLine, timings, Array.ConvertAll(lines[^1].Split(' '), long.Parse));
    }
}
