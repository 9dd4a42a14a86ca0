using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>The workload with narrower vectors, which only a new process can have.</summary>
internal static class NoAvx512
{
    private static readonly Table s_table = new(
        "Without AVX-512",
        "Geometric means, each from a process of its own. With AVX2 off too, vectors are 128 bits wide, as on Arm.",
        "Data | Shape | Runtime setting | Vector bits | µs | Share of the speed");

    public static void Run<T>(Fixture<T> fixture)
    {
        foreach (Shape shape in fixture.Settings.Shapes)
        {
            double? usual = null;
            foreach (string? disable in new[] { null, "DOTNET_EnableAVX512", "DOTNET_EnableAVX2" })
            {
                Child child = Child.Run(Errand.Time, fixture.Data, fixture.CubeDirectory, fixture.WarmUp(shape), fixture.Queries(shape), disable);
                if (disable is not null && child.Notes[0] == 512)
                {
                    throw new InvalidOperationException($"This runtime ignores {disable}=0.");
                }

                string setting = disable is null ? "default" : $"{disable}=0";
                double mean = fixture.Check($"Grasshopper, {setting}", child.Timings).GeometricMean();
                usual ??= mean;
                fixture.Report.Row(s_table, fixture.Data, $"{shape}", setting, child.Notes[0], mean, Percent(usual.Value / mean));
            }
        }
    }
}
