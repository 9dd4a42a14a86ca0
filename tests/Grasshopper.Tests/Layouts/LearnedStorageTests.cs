using Grasshopper.Linq.Format;
using Grasshopper.Linq.Layouts;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;
using Grasshopper.Linq.Storage;
using Grasshopper.Storage.Faster;

namespace Grasshopper.Tests.Layouts;

public sealed class LearnedStorageTests
{
    private static readonly Point[] Rows = Points.Uniform(4000);

    [Test]
    public void Filters_survive_reopening_and_the_layout_survives_everything()
    {
        using Scratch scratch = new();
        Use(scratch, null, cube => cube.AddRange(Rows));
        Use(scratch, null, cube => _ = cube.Count(r => r.B == 5));
        CubeLayout learned = null;
        Use(scratch, null, cube =>
        {
            learned = cube.Optimize().Layout;
            cube.Backup(scratch["backup"]);
        });
        Assert.That(learned.Turns.Distinct(), Is.EqualTo(["B"]));

        foreach (string name in new[] { "cube", "backup" })
        {
            using Cube<Point> cube = FasterCube.Open<Point>(scratch[name], Points.Options());
            cube.AddRange(Rows);
            cube.AddRange(Rows[..100]);
            Assert.That(cube.StoredLayouts(), Is.EqualTo([learned]), name);
            cube.Compact();
            Assert.That(cube.StoredLayouts(), Is.EqualTo([learned]), name);
            Assert.That(cube.AdviseLayout().Queries, Is.EqualTo(1), name);
        }
    }

    [Test]
    public void A_learned_layout_overrules_the_named_one_until_another_is_named()
    {
        using Scratch scratch = new();
        CubeLayout named = CubeLayout.Odometer("A"), learned = null;
        Use(scratch, named, cube =>
        {
            cube.AddRange(Rows);
            _ = cube.Count(r => r.B == 5);
            learned = cube.Optimize().Layout;
        });

        (CubeLayout Named, CubeLayout InForce)[] openings =
            [(named, learned), (null, learned), (CubeLayout.Interleaved, CubeLayout.Interleaved), (null, CubeLayout.Interleaved), (named, named)];
        foreach ((CubeLayout option, CubeLayout expected) in openings)
        {
            Use(scratch, option, cube =>
            {
                cube.Compact();
                Assert.That(cube.StoredLayouts(), Is.EqualTo([expected]));
            });
        }
    }

    [Test]
    public void Changed_dimensions_keep_what_was_learned_about_the_rest()
    {
        using Scratch scratch = new();
        Use(scratch, null, cube =>
        {
            cube.AddRange(Rows);
            _ = cube.Count(r => r.B == 5) + cube.Count(r => r.C == 5);
            Assert.That(cube.Optimize().IsWorthwhile);
        });

        using Cube<Changed> changed = FasterCube.Open<Changed>(scratch["cube"], Points.Options());
        Assert.That(changed.AdviseLayout().Queries, Is.EqualTo(1));
        changed.Compact();
        Assert.That(changed.Scanned(r => r.C == 5), Is.LessThan(0.1));
        Assert.That(changed.Count(r => r.B == 5), Is.EqualTo(Rows.Count(r => r.B == 5)));
        Assert.That(Enumerable.Range(0, 10).Sum(i => changed.Count(r => r.Value == i)), Is.EqualTo(10));
        Assert.That(changed.Optimize().Layout.Turns, Does.Contain("Value").And.Not.Contain("B"));
    }

    [Test]
    public void A_cube_that_cannot_save_its_filters_still_closes_and_loses_no_rows()
    {
        using Scratch scratch = new();
        Use(scratch, null, cube => cube.AddRange(Rows[..300]));
        FullStore store = new(FasterStore.Open(scratch["cube"]));
        using (Cube<Point> cube = Cube.Open<Point>(() => store, Points.Options()))
        {
            Assert.That(cube.Count(r => r.A >= 0), Is.EqualTo(300));
        }

        Assert.That(store.Refusals, Is.EqualTo(1));
        Use(scratch, null, cube => Assert.That(cube.OrderBy(r => r.Value), Is.EqualTo(Rows[..300])));
    }

    [Test]
    public void The_notes_hold_no_filter_values()
    {
        Assert.That(NotesAfter(r => r.A == 17 && r.B > 9 && r.B < 20), Is.EqualTo(NotesAfter(r => r.A == 200 && r.B > 99 && r.B < 110)));

        static byte[] NotesAfter(System.Linq.Expressions.Expression<Func<Point, bool>> filter)
        {
            using Cube<Point> cube = Cube.Create<Point>(Points.Options());
            cube.AddRange(Rows);
            _ = cube.Count(filter);
            return BytesOf(cube.Engine.Resources.Layouts.Notes.Write);
        }
    }

    [Test]
    public void Forged_notes_are_refused_as_damage_or_do_no_harm()
    {
        using Cube<Point> cube = Cube.Create<Point>(Points.Options(CubeLayout.Weighted(("A", 3), ("D", 1))));
        cube.AddRange(Rows[..600]);
        _ = cube.Count(r => r.B == 5 && r.C < 9) + cube.Count(r => r.B == 7);
        Assert.That(cube.Optimize().IsWorthwhile);
        Forge(BytesOf(cube.Engine.Resources.Layouts.Notes.Write), reader =>
        {
            var notes = LayoutNotes.Read(reader, RowSchema.Of(typeof(Point)).Columns);
            LayoutState state = new(null);
            state.Restore(notes);
            state.InForce.Deal(["A", "B", "C", "D"], [8, 7, 6, 5]);
            LayoutNotes.Read(new ByteReader(BytesOf(state.Notes.Write), "again"), RowSchema.Of(typeof(Point)).Columns);
        });
    }

    [Test]
    public void A_forged_rank_table_or_key_is_refused_as_damage_or_does_no_harm()
    {
        RankTable table = new([RankTable.Pair(0, 1), RankTable.Pair(1, 0), RankTable.Pair(1, 2), RankTable.Pair(2, 1), RankTable.Pair(3, 1)], 4);
        Forge(BytesOf(table.Write), reader =>
        {
            RankTable read = RankTable.Reader(table.Width, 3, 2)(reader);
            Assert.That(read.ParentsOf(CodeSet.Between(0, 4)).Ranges[^1].High, Is.LessThanOrEqualTo(2));
            Assert.That(read.CoordinatesOf(CodeSet.Between(0, 4)).Ranges[^1].High, Is.LessThan(1 << table.Width));
        });

        using Scratch scratch = new();
        using Cube<HierarchyTests.Visit> cube = FasterCube.Open<HierarchyTests.Visit>(scratch["cube"], Points.Options(CubeLayout.Odometer("City")));
        cube.AddRange(Rows.Select(r => new HierarchyTests.Visit($"C{r.A % 4}", r.A % 32, r.A, r.D, r.Value)));
        Segment segment = cube.Segments().Single();
        Forge(BytesOf(segment.Key.Write), reader => SegmentKey.Read(reader, [.. segment.Columns.Select((column, i) => (i, column.Book))], segment.File));
    }

    // Cuts the bytes short at each place, and changes each in several ways.
    private static void Forge(byte[] bytes, Action<ByteReader> read)
    {
        int refused = 0;
        read(new ByteReader(bytes, "whole"));
        for (int at = 0; at < bytes.Length; at++)
        {
            byte[] values = [0, 1, 2, 3, 0x7F, 0xFF];
            foreach (byte[] forged in values.Select(value => (byte[])[.. bytes[..at], value, .. bytes[(at + 1)..]]).Append(bytes[..at]))
            {
                try
                {
                    read(new ByteReader(forged, "forged"));
                }
                catch (CubeCorruptException)
                {
                    refused++;
                }
            }
        }

        Assert.That(refused, Is.GreaterThan(bytes.Length));
    }

    private static byte[] BytesOf(Action<ByteWriter> write)
    {
        ByteWriter writer = new();
        write(writer);
        return writer.Written.ToArray();
    }

    private static void Use(Scratch scratch, CubeLayout layout, Action<Cube<Point>> use)
    {
        using Cube<Point> cube = FasterCube.Open<Point>(scratch["cube"], Points.Options(layout));
        use(cube);
    }

    public sealed record Changed([Dimension] int Value, int A, int B, [Dimension] int C, [Dimension] int D, [Dimension] string Added);

    private sealed class FullStore(ICubeStore store) : ICubeStore
    {
        public int Refusals { get; private set; }

        public string Name => store.Name;

        public ByteReader ReadManifest() => store.ReadManifest();

        public void WriteManifest(ReadOnlySpan<byte> manifest) => throw Full();

        public IRecordLog CreateLog(long id) => throw Full();

        public IRecordLog OpenLog(long id) => store.OpenLog(id);

        public void DeleteLog(long id) => store.DeleteLog(id);

        public IReadOnlyList<long> ListLogs() => store.ListLogs();

        public ICubeStore CreateBackup(string directory) => throw Full();

        public void Dispose() => store.Dispose();

        private IOException Full() => new($"No space left on device ({++Refusals})");
    }
}
