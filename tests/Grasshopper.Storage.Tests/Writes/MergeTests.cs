namespace Grasshopper.Storage.Tests.Writes;

public class MergeTests
{
    private static readonly CubeOptions Roomy = Cubes.Merging with { Tuning = Cubes.Merging.Tuning with { BlockRows = 64, SegmentRows = 1 << 16 } };

    [Test]
    public void Background_merges_keep_the_segments_few_while_new_values_arrive()
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = disk.Open(Roomy);
        Entry[] rows = [.. Entry.Range(0, 3000).Select(r => r with { Day = (int)r.Id / 10, City = $"city {r.Id / 100}" })];
        foreach (Entry[] batch in rows.Chunk(10))
        {
            cube.AddRange(batch);
        }

        // Without merges there would be 150.
        Waits.Until(() => disk.Logs() <= 16, "the segments are merged");
        cube.ShouldHold(rows);
    }

    [Test]
    public void Background_merges_free_the_space_of_deleted_rows([Values(60, 100)] int percent)
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = disk.Open(Roomy);
        Entry[] rows = Entry.Range(0, 20_000);
        cube.AddRange(rows);
        long full = disk.Size;
        cube.Delete(r => r.Id % 100 < percent);
        Waits.Until(() => disk.Size < full * (120 - percent) / 100, "the space is free");
        cube.ShouldHold(rows.Where(r => r.Id % 100 >= percent));
    }

    [Test]
    public void Deletes_alone_do_not_grow_the_write_ahead_log_for_ever()
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = disk.Open(new CubeOptions { MemoryBudget = 8 << 20, Tuning = new Tuning { MergesInBackground = false } });
        cube.AddRange(Entry.Range(0, 100_000));
        long full = disk.Size;
        for (int quarters = 0; quarters < 900; quarters++)
        {
            cube.Delete(r => r.Amount == quarters / 4m);
        }

        // The log is renewed at half a megabyte, and these deletes fill twice that.
        Assert.That(disk.Size - full, Is.LessThan(600_000));
        Assert.That(cube.Count(), Is.EqualTo(10_000));
    }

    [Test]
    public void Writes_that_arrive_during_a_merge_are_carried_over([Values(1, 2, 5, 9)] int atWrite, [Values(3, 50)] int days)
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = disk.Open();
        Array.ForEach([.. Entry.Range(0, 200).Chunk(40)], batch => cube.AddRange(batch));
        cube.Delete(r => r.Day == 0);
        int writes = 0;
        Task writer = null;
        disk.Fails = operation =>
        {
            if (operation is { Kind: Io.Write, IsOnLog: true } && ++writes == atWrite)
            {
                writer = Waits.Start(() => cube.Replace(r => r.Day < days, [Entry.Of(1000)]));
                writer.Finish();
            }

            return false;
        };
        cube.Compact();
        Assert.That(writer, Is.Not.Null);

        Entry[] expected = [.. Entry.Range(0, 200).Where(r => r.Day >= days), Entry.Of(1000)];
        cube.ShouldHold(expected);
        disk.AfterPowerCut().Rows().ShouldBe(expected);
    }

    [Test]
    public void Writers_do_not_wait_while_a_merge_catches_up_with_their_deletes()
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = disk.Open();
        Array.ForEach([.. Entry.Range(0, 200).Chunk(40)], batch => cube.AddRange(batch));
        string[] inputs = disk.Paths;
        Task writer = null;
        disk.Fails = operation =>
        {
            // The merge reads its own output only to find the rows that were deleted meanwhile.
            if (writer is null && operation.Kind == Io.Read && !inputs.Contains(operation.Path))
            {
                (writer = Waits.Start(() => cube.Delete(r => r.Day >= 45))).Finish();
            }

            return false;
        };
        cube.Compact(new Reporter(_ => cube.Delete(r => r.Day < 5)));
        Assert.That(writer?.IsCompletedSuccessfully, Is.True);
        disk.AfterPowerCut().Rows().ShouldBe([.. Entry.Range(0, 200).Where(r => r.Day is >= 5 and < 45)]);
    }

    [Test]
    public void A_late_delete_takes_the_very_rows_it_matched_and_not_their_equals()
    {
        var disk = new SimulatedDisk();
        using Cube<Price> cube = disk.Open<Price>();
        Price[] kinds = [new(3m, 0.0, null), new(3.00m, 0.0, null), new(3m, -0.0, ""), new(3.00m, double.NaN, null), new(null, double.NaN, "a")];
        cube.AddRange(Enumerable.Range(0, 100).Select(i => kinds[i % kinds.Length]));
        int reports = 0;
        cube.Compact(new Reporter(_ =>
        {
            if (reports++ == 0)
            {
                Assert.That(cube.Delete(r => r.Amount == null || r.Amount.Value.Scale == 2), Is.EqualTo(60));
            }
        }));
        Assert.That(cube.AsEnumerable().CountBy(r => r.ToString()), Is.EquivalentTo(new[] { kinds[0], kinds[2] }.Select(r => KeyValuePair.Create(r.ToString(), 20))));
    }

    [Test]
    public void Regions_are_cut_on_nulls_NaNs_and_equal_values_without_losing_a_row()
    {
        var random = new Random(Seeds.Next());
        using Cube<Price> cube = new SimulatedDisk().Open<Price>();
        Price[] rows = [.. Enumerable.Range(0, 1500).Select(_ => new Price(
            random.GetItems<decimal?>([null, 3m, 3.00m, -1m], 1)[0],
            random.GetItems<double?>([null, double.NaN, -0.0, 0.0, double.NegativeInfinity], 1)[0],
            random.GetItems([null, "", "a", "B"], 1)[0]))];
        cube.AddRange(rows);
        cube.Compact();
        Assert.That(cube.AsEnumerable().CountBy(r => r.ToString()), Is.EquivalentTo(rows.CountBy(r => r.ToString())));
    }

    [Test]
    public void A_large_cube_is_cut_into_regions_so_that_a_point_lies_in_few()
    {
        var disk = new SimulatedDisk();
        Entry[] rows = [.. Entry.Range(0, 2000).Select(r => r with { Lane = (int)r.Id / 550 })];
        new Random(Seeds.Next()).Shuffle(rows);
        using (Cube<Entry> cube = disk.Open())
        {
            Array.ForEach([.. rows.Chunk(50)], batch => cube.AddRange(batch));
            cube.Compact();
            cube.ShouldHold(rows);
        }

        Assert.That(disk.Logs(), Is.GreaterThan(2000 / 64));
        using Cube<Entry> reopened = disk.Open();
        foreach (Entry row in rows[..10])
        {
            ScanProfile profile = reopened.Where(r => r.Lane == row.Lane && r.City == row.City && r.Day == row.Day).Profile();
            Assert.That(profile.RowsMatched, Is.EqualTo(1));
            Assert.That(profile.RowsScanned, Is.LessThanOrEqualTo(2 * 4));
        }
    }

    [Test]
    public void Rows_that_agree_on_every_dimension_are_still_split()
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = disk.Open();
        Entry[] rows = [.. Enumerable.Repeat(Entry.Of(1), 500), .. Entry.Range(2, 20)];
        Array.ForEach([.. rows.Chunk(50)], batch => cube.AddRange(batch));
        cube.Compact();
        Assert.That(disk.Logs(), Is.InRange(520 / 64, 30));
        cube.ShouldHold(rows);
    }

    [Test]
    public void Compaction_reports_progress_and_can_be_cancelled_at_any_report()
    {
        var disk = new SimulatedDisk();
        using Cube<Entry> cube = disk.Open();
        Entry[] rows = Entry.Range(0, 400);
        Array.ForEach([.. rows.Chunk(40)], batch => cube.AddRange(batch));
        string[] before = disk.Paths;
        foreach (int limit in new[] { 0, 100, 250 })
        {
            using var source = new CancellationTokenSource();
            var progress = new Reporter(done =>
            {
                if (done >= limit)
                {
                    source.Cancel();
                }
            });
            Assert.Catch<OperationCanceledException>(() => cube.Compact(progress, source.Token));
            Assert.That(disk.Paths, Is.EqualTo(before));
            cube.ShouldHold(rows);
        }

        List<long> reports = [];
        cube.Compact(new Reporter(reports.Add));
        Assert.That(reports, Is.Ordered.And.Count.GreaterThan(3));
        Assert.That(reports[^1], Is.EqualTo(400));
        cube.ShouldHold(rows);
    }

    public sealed record Price([Dimension] decimal? Amount, [Dimension] double? Ratio, [Dimension] string Note);
}
