using Grasshopper.Benchmarks.Harness;
using Grasshopper.Benchmarks.Queries;
using static Grasshopper.Benchmarks.Harness.Figures;

namespace Grasshopper.Benchmarks.Parts;

/// <summary>Ten times the rows under a small memory budget, in a process that does nothing else.</summary>
internal static class BoundedMemory
{
    private const int QueriesEach = 30;

    private static readonly Table s_table = new(
        $"Within a budget of {Errands.MemoryBudget >> 20} MB",
        $"One process streams the rows in, compacts, reopens the cube and answers the first {QueriesEach} queries of each shape.",
        "Data | Step | Time, s | Peak resident memory so far, MB | Directory at the end, MB");

    public static void Run<T>(Fixture<T> fixture)
    {
        using Fixture<T> larger = fixture.Resize(10 * fixture.Data.Count);
        Query[] queries = [new Query(Shape.Count, 0, []), .. fixture.Settings.Shapes.SelectMany(shape => fixture.Queries(shape).Take(QueriesEach))];
        string directory = fixture.Scratch();
        Child child = Child.Run(Errand.LoadWithinBudget, larger.Data, directory, [], queries);
        foreach ((string step, long[] notes) in new[] { "load", "compact", $"{queries.Length} queries" }.Zip(child.Notes.Chunk(2)))
        {
            fixture.Report.Row(s_table, larger.Data, step, notes[0] / 1000.0, Megabytes(notes[1]), Megabytes(Workspace.SizeOf(directory)));
        }

        larger.Check("Grasshopper within its budget", child.Timings);
    }
}
