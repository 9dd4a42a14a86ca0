using Grasshopper.Cluster.Wire;
using Grasshopper.Linq.Aggregation;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Storage.Faster;
using Microsoft.Extensions.Hosting;

namespace Grasshopper.Cluster.Tests.Faults;

/// <summary>Bad set-ups, damaged files and malformed messages each get an error that names the cause.</summary>
public sealed class RefusalTests
{
    private static readonly Sale[] Rows = [.. Sale.Generate(300)];

    [Test]
    public void A_silo_refuses_a_bad_name_a_second_cube_of_one_name_or_directory_and_a_missing_directory() => Host.CreateEmptyApplicationBuilder(null).UseOrleans(silo =>
    {
        string directory = Silos.DirectoryOf(Silos.Add<Sale>(Checks.Small));
        silo.AddCube<Sale>("sales", directory);
        Assert.That(() => silo.AddCube<Sale>("sales", directory), Throws.InvalidOperationException);
        Assert.That(() => silo.AddCube<Sale>("twin", directory + Path.DirectorySeparatorChar), Throws.InvalidOperationException);
        Assert.That(() => silo.AddCube<Sale>("a/b", directory), Throws.ArgumentException);
        Assert.That(() => silo.AddCube<Sale>("other", directory + "-missing"), Throws.TypeOf<CubeException>().With.Message.Contains("Mount"));
        Assert.That(() => silo.AddCube<string>("other", directory), Throws.TypeOf<CubeSchemaException>());
    });

    [Test]
    public void A_client_needs_a_known_name_and_the_same_members()
    {
        Assert.That(() => Silos.Client.OpenCubeAsync<Sale>("unheard-of"), Throws.TypeOf<CubeException>().With.Message.Contains("AddCube"));
        Assert.That(() => Silos.Client.OpenCubeAsync<Other>(Silos.Add<Sale>(Checks.Small)), Throws.TypeOf<CubeSchemaException>().With.Message.Contains("City (string), Day (DateOnly)"));
    }

    [Test]
    public void A_directory_with_other_files_is_left_alone()
    {
        string name = Silos.Add<Sale>(Checks.Small);
        File.WriteAllText(Path.Combine(Silos.DirectoryOf(name), "notes.txt"), "");
        Assert.That(() => Silos.Client.OpenCubeAsync<Sale>(name), Throws.TypeOf<CubeException>().With.Message.Contains("notes.txt"));
        Assert.That(Directory.GetFileSystemEntries(Silos.DirectoryOf(name)), Has.Length.EqualTo(1));
    }

    [Test]
    public async Task The_client_can_require_hops()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small, new() { RequireHop = true });
        Assert.That(cube.Count(r => r.Online), Is.Zero);
        Assert.That(() => cube.Count(r => r.Price > 1), Throws.TypeOf<CubeException>().With.Message.Contains("cannot hop"));
    }

    [TestCase("the region")]
    [TestCase("its files")]
    [TestCase("all but an empty marker")]
    [TestCase("the map")]
    public async Task What_is_lost_from_the_storage_is_never_taken_for_empty(string loss)
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small);
        await cube.AddRangeAsync(Rows);
        string home = Path.Combine(Silos.DirectoryOf(cube.Name()), "cluster");
        string region = Path.Combine(home, "regions", cube.Connection.Map.Regions.Last());
        Directory.Delete(loss == "the map" ? Path.Combine(home, "map") : region, recursive: true);
        if (loss is "its files" or "all but an empty marker")
        {
            string owner = Directory.CreateDirectory(Path.Combine(region, "owner-gone")).FullName;
            await (loss == "its files" ? Task.CompletedTask : File.WriteAllBytesAsync(Path.Combine(owner, CubeDirectory.MarkerName), []));
        }

        Assert.That(async () => (await cube.Reopen(Silos)).Count(), Throws.TypeOf<CubeCorruptException>());
    }

    [Test]
    public async Task A_region_does_not_open_as_a_cube_of_its_own()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small);
        string region = Directory.GetDirectories(Path.Combine(Silos.RegionsOf(cube), cube.Connection.Map.Id)).Single();
        Assert.That(() => FasterCube.Open<Sale>(region), Throws.TypeOf<CubeException>().With.Message.Contains("region of a cube in a cluster"));
    }

    [Test]
    public async Task A_write_that_a_full_disk_stops_is_completed_by_its_id()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small);
        await cube.AddRangeAsync(Rows);
        string full = cube.Connection.Map.Regions.Last();
        Silos.Watch(cube, (_, at) => _ = at.Operation == "Write" && at.Path.Contains(full) ? throw new IOException("No space left on device") : _);
        var error = Outcome.Of(() => cube.ReplaceAsync(r => r.Id < 100, Rows).GetAwaiter().GetResult()).Error as IncompleteWriteException;
        Silos.Watch(cube, null);
        Assert.That(error?.Message, Does.Contain("No space left"));
        Assert.That(await cube.ReplaceAsync(r => r.Id < 100, Rows, writeId: error.WriteId), Is.EqualTo(100));
        cube.Holds(Rows.Concat(Rows[100..]));
    }

    [Test]
    public async Task A_row_for_another_region_is_refused()
    {
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small);
        await cube.AddRangeAsync(Rows);
        (Messenger messenger, RowBatch rows) = (cube.Connection.Messenger, new(cube.Connection.Schema.Columns));
        Array.ForEach(Rows, row => RowShredder<Sale>.Append(rows, row));
        byte[] request = messenger.Request(Verb.Write, writer => new WritePart(WriteKey.Of(Guid.CreateVersion7(), 0), 0, null, rows).Write(writer, _ => null));
        Assert.That(() => messenger.Send(cube.Connection.Map.Regions.First(), request, default), Throws.TypeOf<CubeException>().With.Message.Contains("does not belong"));
        cube.Holds(Rows);
    }

    [Test]
    public async Task A_garbled_question_is_answered_or_refused_and_the_region_goes_on()
    {
        const int Seed = 7;
        ClusterCube<Sale> cube = await Silos.Create<Sale>(Checks.Small with { InitialRegions = 1 });
        await cube.AddRangeAsync(Rows);
        (Messenger messenger, Column[] columns, Random random) = (cube.Connection.Messenger, cube.Connection.Schema.Columns, new(Seed));
        Question question = new(
            [new Filter.Or([new Filter.Term(columns[0], new ValueTest.Members(new[] { "Oslo" })), new Filter.Term(columns[2], new ValueTest.Range(3, true, 9, false))])],
            columns,
            new Summary.Groups([new(columns[2], new(columns[2], new[] { 3, 4 }, [0, 0])), new(columns[1], null)], [new(AggregateKind.Sum, columns[5]), new(AggregateKind.Max, columns[7])]));
        byte[] whole = messenger.Request(Verb.Ask, writer => question.Write(writer, _ => null));
        int header = messenger.Request(Verb.Ask).Length, refused = 0;
        for (int attempt = 0; attempt < 400; attempt++)
        {
            byte[] garbled = [.. whole];
            garbled[random.Next(header, whole.Length)] = (byte)random.Next(attempt % 2 == 0 ? 12 : 256);
            try
            {
                await messenger.Send(cube.Connection.Map.Id, garbled, default);
            }
            catch (CubeException error)
            {
                Assert.That(error.Message, Does.Contain("is not valid").Or.Contain("cannot work out"), $"Seed {Seed}, attempt {attempt}");
                refused++;
            }
        }

        Assert.That(refused, Is.GreaterThan(100));
        cube.Holds(Rows);
    }

    public sealed record Other([Dimension] string City);
}
