using System.CommandLine;
using System.Globalization;
using Grasshopper.Benchmarks.Data;
using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Paper;
using Grasshopper.Benchmarks.Parts;
using Grasshopper.Benchmarks.Queries;

namespace Grasshopper.Benchmarks;

internal static class Program
{
    private static int Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        if (args is [Child.Switch, string errand, string set, string rows, string path])
        {
            Errands.Run(Enum.Parse<Errand>(errand), set, long.Parse(rows), path);
            return 0;
        }

        return Parse(args);
    }

    // Apart from Main, so that a child process does not load the parser.
    private static int Parse(string[] args)
    {
        RootCommand command = Settings.Command();
        command.SetAction(parsed => Run(new Settings(parsed)));
        return command.Parse(args).Invoke(new InvocationConfiguration { ProcessTerminationTimeout = null });
    }

    private static int Run(Settings settings)
    {
#if DEBUG
        Report.Progress("This is a Debug build. For figures that mean something, run with -c Release.");
#endif
        TreeCheck.Verify();
        using var workspace = new Workspace(settings.Keep);
        (var report, var chart) = (new Report(), new Chart(workspace.Root));
        var racePlot = new RacePlot(workspace.Root);
        try
        {
            foreach (string set in settings.Sets)
            {
                switch (set)
                {
                    case "flights" when settings.Flights is null:
                        Report.Progress("The flights are left out: give --flights the path of flights-3m.parquet.");
                        break;
                    case "flights":
                        RunParts(new Flights(settings.Flights, settings.Scaled(Flights.FullSize)));
                        break;
                    case "sales":
                        RunParts(new Sales(settings.Scaled(Sales.FullSize)));
                        break;
                    default:
                        RunParts(new Calls(settings.Scaled(Calls.FullSize)));
                        break;
                }
            }
        }
        catch (InvalidDataException error)
        {
            Report.Progress(error.Message);
            return 1;
        }
        finally
        {
            report.Print();
        }

        if (chart.HasChanged)
        {
            chart.Save(settings.Plot);
            Report.Progress($"The plot is in {settings.Plot}");
        }

        if (racePlot.HasChanged)
        {
            string path = Path.Combine(Path.GetDirectoryName(settings.Plot)!, "race.png");
            racePlot.Save(path);
            Report.Progress($"The race's plot is in {path}");
        }

        if (report.Checked == 0)
        {
            Report.Progress("Nothing was measured: the chosen parts do not apply to the chosen data sets and peers.");
        }

        return report.Checked > 0 && report.Wrong == 0 ? 0 : 1;

        void RunParts<T>(DataSet<T> data)
        {
            using var fixture = new Fixture<T>(data, settings, report, workspace.Root);
            foreach (string part in settings.Parts)
            {
                if (Find(part, fixture, chart, racePlot) is { } run)
                {
                    Report.Progress($"{data}: {part}");
                    run(fixture);
                    Workspace.Delete(fixture.ScratchDirectory);
                }
            }
        }
    }

    /// <summary>Null where a part does not apply to the data set.</summary>
    private static Action<Fixture<T>>? Find<T>(string part, Fixture<T> fixture, Chart chart, RacePlot racePlot) => (part, fixture.Data) switch
    {
        ("workload", _) => _ => Workload.Run(fixture, chart),
        ("tune", _) => Tune.Run,
        ("overhead", _) => Overhead.Run,
        ("unfiltered", _) => Unfiltered.Run,
        ("limit", _) => Limit.Run,
        ("sqlite-wins", _) when fixture.Settings.Peers.Contains("sqlite") => SqliteWins.Run,
        ("no-avx512", _) => NoAvx512.Run,
        ("clients", _) => Clients.Run,
        ("startup", _) => Startup.Run,
        ("load", _) => Load.Run,
        ("growth", Sales or Calls) => Growth.Run,
        ("appends", Flights) => Appends.Run,
        ("hierarchy", Flights or Sales) => Hierarchy.Run,
        ("optimize", Calls) => Learning.Run,
        ("cluster", Flights) => Spread.Run,
        ("memory", Calls) => BoundedMemory.Run,
        ("race", _) when fixture is Fixture<Call> calls => _ => PaperRace.Run(calls, racePlot),
        _ => null,
    };
}
