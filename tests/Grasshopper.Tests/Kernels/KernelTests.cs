using Grasshopper.Linq.Format;
using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Tests.Kernels;

/// <summary>Each kernel, at each vector width and each width of code, against plain loops over the codes themselves.</summary>
[Category("Kernel")]
[TestFixture(512)]
[TestFixture(256)]
[TestFixture(128)]
[TestFixture(0)]
public sealed class KernelTests(int vectorBits)
{
    private const int Largest = Tuning.MaxBlockRows;

    private static readonly int[] CodeBits = [0, 1, 3, 7, 8, 9, 12, 16, 17, 24, 25, 33, 48, 57, 63];

    private readonly CrawlKernels _kernels = CrawlKernels.For(vectorBits);

    [Test]
    public void Keep_leaves_exactly_the_rows_in_the_set([Values(1, 2, 5, 9, 40, 900)] int ranges, [Values] bool skips) => ForEachPage((page, random) =>
    {
        CodeSet codes = CodeSet.Of([.. Enumerable.Range(0, ranges).Select(_ => page.RandomRange(random, ranges))]);
        int[][] expected = [.. page.Selected.Select((rows, block) =>
            rows.Where(row => codes.Ranges.Any(range => range.Low <= page.Codes[block][row] && page.Codes[block][row] <= range.High)).ToArray())];

        uint kept = _kernels.Keep(page.Content, page.Blocks, codes, page.Mask, skips);

        for (int block = 0; block < expected.Length; block++)
        {
            Assert.That(page.RowsInMask(block).SequenceEqual(expected[block]), $"block {block}");
            Assert.That(page.Mask.Count(block), Is.EqualTo(expected[block].Length), $"block {block}");
            Assert.That((kept >> block) & 1, Is.EqualTo(expected[block].Length > 0 ? 1 : 0));
        }
    });

    [Test]
    public void Sum_adds_exactly_the_rows_in_the_mask() => ForEachPage((page, _) =>
    {
        UInt128 expected = page.Selected.SelectMany((rows, block) => rows.Select(row => (UInt128)page.Codes[block][row])).Aggregate((a, b) => a + b);

        Assert.That(_kernels.Sum(page.Content, page.Blocks, page.Mask), Is.EqualTo((expected, page.Selected.Sum(rows => rows.Length))));
    });

    [Test]
    public void Gather_returns_the_codes_that_were_stored() => ForEachPage((page, _) =>
    {
        for (int block = 0; block < page.Codes.Length; block++)
        {
            (ulong[] some, ulong[] all) = (new ulong[page.Selected[block].Length], new ulong[Largest]);
            GatherKernel<ulong>.Gather(page.Content, [.. page.Selected[block].Select(row => (ushort)((block * Largest) + row))], some);
            GatherKernel<ulong>.Unslice(page.Content, block, all);

            Assert.That(some.SequenceEqual(page.Selected[block].Select(row => page.Codes[block][row])), $"block {block}");
            Assert.That(all.AsSpan().StartsWith(page.Codes[block]), $"block {block}");
        }

        // Several blocks at once, and in 32 bits where the codes fit.
        (int Block, int Row)[] rows = [.. page.Selected.SelectMany((selected, block) => selected.Select(row => (block, row)))];
        uint[] narrow = new uint[rows.Length];
        GatherKernel<uint>.Gather(page.Content, [.. rows.Select(at => (ushort)((at.Block * Largest) + at.Row))], narrow);

        Assert.That(narrow.SequenceEqual(rows.Select(at => (uint)page.Codes[at.Block][at.Row])));

        if (_kernels.CanCompress && page.Content.LowerPlanes <= 2)
        {
            (ushort[] words, uint[] compressed) = (new ushort[PageMask.ListLength], new uint[rows.Length + 64]);
            int count = Enumerable.Range(0, page.Codes.Length).Aggregate(0, (length, block) => PageMask.ListWords(block, page.Mask.Live[block], words, length));
            CompressKernel.Gather(page.Content, words.AsSpan(0, count), count, page.Mask.AllWords, compressed);

            Assert.That(compressed.AsSpan().StartsWith(narrow));
        }
    });

    [Test]
    public void Between_compares_unsigned_bounds()
    {
        ulong[] edges = [0, 1, long.MaxValue, 1UL << 63, ulong.MaxValue - 1, ulong.MaxValue];
        ulong[] bounds = [.. Enumerable.Range(0, 64).Select(i => edges[i * i % 7 % edges.Length + (i % 2)])];
        foreach ((ulong low, ulong high) in edges.SelectMany(low => edges.Where(high => high >= low).Select(high => (low, high))))
        {
            long expected = Enumerable.Range(0, 32).Sum(block => low <= bounds[32 + block] && bounds[32 + block] <= high ? 1L << block : 0);

            Assert.That(_kernels.Between(bounds, 1, low, high), Is.EqualTo(expected), $"{low} to {high}");
        }
    }

    [Test]
    public void Classify_tells_blocks_that_overlap_a_range_from_those_within_one()
    {
        Random random = new(5);
        BlockStatistics bounds = new(new BlockIndex(new int[65], new UInt128[64], new UInt128[64]));
        for (int block = 0; block < 64; block++)
        {
            bounds.Max[block] = (bounds.Min[block] = (ulong)random.Next(40)) + (ulong)random.Next(8);
        }

        CodeRange[] ranges = [new(0, 0), new(5, 14), new(20, 20), new(33, ulong.MaxValue)];

        Assert.That(_kernels.Classify(bounds, 1, ranges), Is.EqualTo((
            Blocks((min, max, range) => min <= range.High && max >= range.Low), Blocks((min, max, range) => min >= range.Low && max <= range.High))));

        uint Blocks(Func<ulong, ulong, CodeRange, bool> test) =>
            (uint)Enumerable.Range(0, 32).Sum(block => ranges.Any(range => test(bounds.Min[32 + block], bounds.Max[32 + block], range)) ? 1L << block : 0);
    }

    private static void ForEachPage(Action<RandomPage, Random> check)
    {
        foreach (int bits in CodeBits)
        {
            int seed = HashOf(TestContext.CurrentContext.Test.Name) + bits;
            Random random = new(seed);
            Assert.DoesNotThrow(() => check(new RandomPage(random, bits), random), $"seed {seed}, {bits} bits");
        }
    }

    private static int HashOf(string text) => text.Aggregate(0, (hash, letter) => (hash * 31) + letter) & 0xFFFFFF;

    // A page that has been written and read back, with some of its rows selected.
    private sealed class RandomPage
    {
        public RandomPage(Random random, int bits)
        {
            int[] sizes = [1, 63, 64, 65, random.Next(1, Largest), Largest, Largest];
            Codes = [.. sizes.Select(size => RandomCodes(random, size, size == Largest ? bits : random.Next(bits + 1)))];
            Array.Sort(Codes[^2]);
            Array.Fill(Codes[^1], Codes[^1].Max(), 1, Largest - 1);
            ColumnPage written = new([.. Codes.Select(codes => new SlicedBlock(codes.Length, codes.Min(), codes.Max() - codes.Min()))]);
            ByteWriter writer = new();
            for (int block = 0; block < sizes.Length; block++)
            {
                written.Fill(block, Codes[block]);
            }

            written.Write(writer);
            BlockIndex index = new([.. Enumerable.Range(0, sizes.Length + 1).Select(block => sizes[..block].Sum())], new UInt128[sizes.Length], new UInt128[sizes.Length]);
            Content = ColumnPage.Reader(index, 0, CodeBook.CodeLimit)(new ByteReader(writer.Written.ToArray(), "page"));
            Selected = [.. sizes.Select((size, block) => Select(random, block, size, block == sizes.Length - 1 ? 1 : Math.Pow(random.NextDouble(), 2)))];
        }

        public ulong[][] Codes { get; }

        public ColumnPage Content { get; }

        public int[][] Selected { get; }

        public PageMask Mask { get; } = new();

        public uint Blocks => (1u << Codes.Length) - 1;

        // Ends on, and just beside, stored codes: that is where a plane's tie must be broken.
        public CodeRange RandomRange(Random random, int ranges)
        {
            ulong[] block = Codes[random.Next(Codes.Length)];
            (ulong first, ulong second) = (Near(), Near());
            return ranges > 5 || random.Next(3) == 0 ? new(first, first + (ulong)random.Next(2)) : new(Math.Min(first, second), Math.Max(first, second));

            ulong Near() => block[random.Next(block.Length)] + (ulong)random.Next(3) - 1;
        }

        public List<int> RowsInMask(int block)
        {
            List<int> rows = [];
            foreach (int row in new MaskRows(Mask.Words(block), Mask.Live[block]))
            {
                rows.Add(row);
            }

            return rows;
        }

        // Codes share their senior bytes often, so that lower planes decide.
        private static ulong[] RandomCodes(Random random, int rows, int bits)
        {
            ulong min = (ulong)random.Next(1, 300), mask = (1UL << bits) - 1, centre = (ulong)random.NextInt64();
            return [.. Enumerable.Range(0, rows).Select(_ => min + ((centre ^ (((ulong)random.NextInt64() & mask) >> (random.Next(2) * random.Next(bits + 1)))) & mask))];
        }

        private int[] Select(Random random, int block, int size, double share)
        {
            Mask.Fill(block, size, null);
            int[] rows = [.. Enumerable.Range(0, size).Where(row => row == size / 2 || random.NextDouble() < share)];
            foreach (int row in Enumerable.Range(0, size).Except(rows))
            {
                Mask.Remove(block, row);
            }

            return rows;
        }
    }
}
