namespace Grasshopper.Storage.Tests.Faults;

/// <summary>Goes through every I/O operation of a mixed workload, from the creation of the cube to its close.</summary>
public class FailingDiskTests
{
    private const int Steps = 15;

    // The workload closes the cube and opens it again before this step.
    private const int Reopening = 7;

    public enum Fault
    {
        Once,
        DiskStaysFull,
        DiskIsGone,
    }

    [Test]
    public void Each_operation_fails_in_turn([Values] Fault fault)
    {
        int seed = Seeds.Next();
        var random = new Random(seed);
        for (int failing = 0; ; failing++)
        {
            var disk = new SimulatedDisk();
            int count = 0;
            disk.Fails = operation => count++ == failing || (count > failing && fault switch
            {
                Fault.DiskStaysFull => operation.Kind == Io.Write,
                Fault.DiskIsGone => true,
                _ => false,
            });
            List<Entry[]> possible = RunThroughFailures(disk, seed, () => fault != Fault.DiskIsGone && count > failing);
            if (count <= failing)
            {
                TestContext.Out.WriteLine($"{count} operations");
                Assert.That(count, Is.GreaterThan(200));
                return;
            }

            disk.Fails = null;
            Assert.That(disk.OpenFiles, Is.Zero, $"Files left open after failing operation {failing}");
            AssertIsOneOf(disk.AfterPowerCut(failing % 2 == 0 ? random : null).Rows(), possible, $"Power cut after failing operation {failing}");

            // What a reopened cube shows must stay, even if it was never acknowledged.
            using Cube<Entry> cube = disk.Open();
            Entry[] rows = cube.Sorted();
            AssertIsOneOf(rows, possible, $"Reopened after failing operation {failing}");
            cube.Add(Entry.Of(999_999));
            disk.AfterPowerCut().Rows().ShouldBe([.. rows, Entry.Of(999_999)], $"Written after failing operation {failing}");
        }
    }

    [Test]
    public void The_power_fails_before_each_operation_in_turn_and_again_during_recovery()
    {
        int seed = Seeds.Next();
        var random = new Random(seed);
        var disk = new SimulatedDisk();
        List<Entry[]> states = [[]];
        List<(SimulatedDisk Disk, int Done)> crashes = [];
        disk.Fails = operation =>
        {
            if (operation.Kind is not (Io.Read or Io.List))
            {
                crashes.Add((disk.AfterKill(), states.Count - 1));
            }

            return false;
        };
        for (int session = 0; session < 2; session++)
        {
            using Cube<Entry> cube = disk.Open();
            for (int i = 0; i < Steps; i++)
            {
                var step = new Step(seed, 0, states.Count - 1);
                step.Run(cube);
                states.Add(step.Apply(states[^1]));
            }
        }

        foreach ((int index, (SimulatedDisk killed, int done)) in crashes.Index())
        {
            List<Entry[]> possible = [.. states.Skip(done).Take(2)];
            AssertIsOneOf(killed.AfterPowerCut().Rows(), possible, $"Discarded at operation {index}");
            AssertIsOneOf(killed.AfterPowerCut(random).Rows(), possible, $"Torn at operation {index}");

            List<SimulatedDisk> again = [];
            killed.Fails = operation =>
            {
                if (operation.Kind is not (Io.Read or Io.List))
                {
                    again.Add(killed.AfterPowerCut(random));
                }

                return false;
            };
            using Cube<Entry> cube = killed.Open();
            killed.Fails = null;
            AssertIsOneOf(again[random.Next(again.Count)].Rows(), possible, $"Cut while recovering from operation {index}");
            Entry[] rows = cube.Sorted();
            AssertIsOneOf(rows, possible, $"Killed at operation {index}");
            killed.AfterPowerCut().Rows().ShouldBe(rows, $"Cut after recovering from operation {index}");
        }

        TestContext.Out.WriteLine($"{crashes.Count} operations");
        Assert.That(crashes, Has.Count.GreaterThan(300));
    }

    /// <summary>Returns the states that the cube may be in: with every acknowledged write, and each failed one whole or not at all.</summary>
    private static List<Entry[]> RunThroughFailures(SimulatedDisk disk, int seed, Func<bool> readsWork)
    {
        List<Entry[]> possible = [[]];
        Cube<Entry> cube = null;
        for (int number = 0, failures = 0; number < Steps && failures < 2; number++)
        {
            var step = new Step(seed, 0, number);
            try
            {
                if (number == Reopening)
                {
                    cube?.Dispose();
                    cube = null;
                }

                cube ??= disk.Open();
                step.Run(cube);
                possible = [.. possible.Select(step.Apply)];
            }
            catch (CubeException)
            {
                failures++;
                possible = [.. possible, .. possible.Select(step.Apply)];
                if (cube is not null && readsWork())
                {
                    AssertIsOneOf(cube.Sorted(), possible, $"Read after step {number} failed");
                }
            }
        }

        cube?.Dispose();
        return possible;
    }

    private static void AssertIsOneOf(Entry[] rows, List<Entry[]> possible, string message) =>
        rows.ShouldBe(possible.Find(state => state.SequenceEqual(rows)) ?? possible[0], message);
}
