namespace Grasshopper.Storage.Tests.Faults;

public class KillTests
{
    private const int Lanes = 3;

    /// <summary>GRASSHOPPER_KILLS sets the number of kills.</summary>
    [Test]
    public void A_writer_killed_at_random_moments_loses_nothing()
    {
        int seed = Seeds.Next(), kills = Seeds.Setting("GRASSHOPPER_KILLS", 20), duringMerges = 0;
        var random = new Random(seed);
        using var directory = new TempDirectory();
        int[] done = new int[Lanes];
        Entry[][] model = [.. done.Select(_ => Array.Empty<Entry>())];
        for (int kill = 0; kill < kills; kill++)
        {
            using var writer = new Child(["write", directory["cube"], $"{seed}", .. done.Select(number => $"{number}")]);
            Assert.That(writer.ReadLine(), Is.EqualTo("opening"));

            // One kill in five comes while the cube is being created or recovered.
            List<string> acknowledged = [.. Enumerable.Range(0, kill % 5 == 0 ? 0 : random.Next(1, 60)).Select(_ => writer.ReadLine())];
            Thread.Sleep(random.Next(kill % 5 == 0 ? 200 : 20));
            acknowledged.AddRange(writer.Kill());
            foreach (int lane in acknowledged.Select(int.Parse))
            {
                model[lane] = new Step(seed, lane, done[lane]++).Apply(model[lane]);
            }

            // Every other time a copy is checked, which leaves the recovery to the next writer.
            string path = kill % 2 == 0 ? directory["cube"] : Copy(directory["cube"], directory["copy"]);
            string[] files = Directory.Exists(path) ? Directory.GetFiles(path, "*.records") : [];
            using Cube<Entry> cube = FasterCube.Open<Entry>(path, Cubes.Small);
            duringMerges += files.Count(file => !File.Exists(file)) > 1 ? 1 : 0;
            Entry[] rows = cube.Sorted();
            for (int lane = 0; lane < Lanes; lane++)
            {
                Entry[] found = [.. rows.Where(row => row.Lane == lane)];
                if (!found.SequenceEqual(model[lane]))
                {
                    model[lane] = new Step(seed, lane, done[lane]++).Apply(model[lane]);
                    found.ShouldBe(model[lane], $"Kill {kill}, lane {lane}: neither the acknowledged writes, nor those and the next.");
                }
            }
        }

        TestContext.Out.WriteLine($"{kills} kills, {done.Sum()} writes, {duringMerges} kills that left unfinished segments");
        Assert.That(duringMerges, Is.Positive);
    }

    private static string Copy(string from, string to)
    {
        Array.ForEach(Directory.CreateDirectory(to).GetFiles(), file => file.Delete());
        Array.ForEach(Directory.CreateDirectory(from).GetFiles(), file => file.CopyTo(Path.Combine(to, file.Name)));
        return to;
    }
}
