using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Segments;

/// <summary>One column of one segment: its code book, its block statistics and its pages.</summary>
internal sealed class SegmentColumn(CodeBook book, Part<BlockStatistics> statistics, Part<ColumnPage>[] pages)
{
    public CodeBook Book { get; } = book;

    public ReadOnlySpan<Part<ColumnPage>> Pages => pages;

    public BlockStatistics Statistics => statistics.Content;

    public static SegmentColumn Read(ByteReader reader, ColumnType type, BlockIndex blocks, SegmentFile file)
    {
        var book = CodeBook.Read(reader, type, file);
        reader.Require(!book.IsDense || book.MaxCode < (ulong)blocks.Rows, "a column has more values than rows");
        Part<BlockStatistics> statistics = new(file, RecordAddress.Read(reader), BlockStatistics.Reader(blocks, book.MaxCode));
        var pages = new Part<ColumnPage>[blocks.Pages];
        for (int page = 0; page < pages.Length; page++)
        {
            pages[page] = new(file, RecordAddress.Read(reader), ColumnPage.Reader(blocks, page, book.MaxCode));
        }

        return new(book, statistics, pages);
    }

    /// <summary>Cuts a column into pages.</summary>
    /// <param name="book">The column's code book.</param>
    /// <param name="blocks">The segment's blocks.</param>
    /// <param name="file">The segment's file, or null to stay in memory.</param>
    /// <param name="gather">Fills a span with the codes of the rows from a position on.</param>
    public static SegmentColumn Store(CodeBook book, BlockIndex blocks, SegmentFile? file, Action<int, Span<ulong>> gather)
    {
        BlockStatistics statistics = new(blocks);
        var pages = new Part<ColumnPage>[blocks.Pages];
        ulong[] buffer = ArrayPool<ulong>.Shared.Rent(Math.Min(blocks.Rows, BlockIndex.PageBlocks * Tuning.MaxBlockRows));
        for (int page = 0; page < pages.Length; page++)
        {
            int first = page * BlockIndex.PageBlocks, start = blocks.Starts[first];
            var sliced = new SlicedBlock[blocks.BlocksOf(page)];
            gather(start, buffer.AsSpan(0, blocks.Starts[first + sliced.Length] - start));
            for (int i = 0; i < sliced.Length; i++)
            {
                sliced[i] = Measure(CodesOf(first + i), book.HasNull, statistics, first + i);
            }

            ColumnPage content = new(sliced);
            for (int i = 0; i < sliced.Length; i++)
            {
                content.Fill(i, CodesOf(first + i));
            }

            pages[page] = Part<ColumnPage>.Store(file, content, ColumnPage.Reader(blocks, page, book.MaxCode));

            Span<ulong> CodesOf(int block) => buffer.AsSpan(blocks.Starts[block] - start, blocks.RowsOf(block));
        }

        ArrayPool<ulong>.Shared.Return(buffer);
        return new(book, Part<BlockStatistics>.Store(file, statistics, BlockStatistics.Reader(blocks, book.MaxCode)), pages);
    }

    /// <summary>A column that the segment was written without: every row has the type's default.</summary>
    public static SegmentColumn OfDefaults(ColumnType type, BlockIndex blocks) =>
        Store(type.Accept(new DefaultBook()), blocks, null, (_, codes) => codes.Clear());

    public ColumnPage Page(int page) => pages[page].Content;

    public bool IsLoaded(int page) => pages[page].Loaded is not null;

    public void Write(ByteWriter writer)
    {
        Book.Write(writer);
        statistics.Address.Write(writer);
        foreach (Part<ColumnPage> page in pages)
        {
            page.Address.Write(writer);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SlicedBlock Measure(ReadOnlySpan<ulong> codes, bool hasNull, BlockStatistics statistics, int block)
    {
        Vector<ulong> mins = Vector<ulong>.AllBitsSet, maxes = default, lows = default, highs = default;
        ReadOnlySpan<Vector<ulong>> vectors = MemoryMarshal.Cast<ulong, Vector<ulong>>(codes);
        foreach (Vector<ulong> vector in vectors)
        {
            (mins, maxes) = (Vector.Min(mins, vector), Vector.Max(maxes, vector));
            (lows, highs) = (lows + (vector & new Vector<ulong>(uint.MaxValue)), highs + (vector >>> 32));
        }

        ulong min = ulong.MaxValue, max = 0, lowHalves = Vector.Sum(lows), highHalves = Vector.Sum(highs);
        for (int lane = 0; lane < Vector<ulong>.Count; lane++)
        {
            (min, max) = (Math.Min(min, mins[lane]), Math.Max(max, maxes[lane]));
        }

        foreach (ulong code in codes[(vectors.Length * Vector<ulong>.Count)..])
        {
            min = Math.Min(min, code);
            max = Math.Max(max, code);
            lowHalves += (uint)code;
            highHalves += code >> 32;
        }

        (statistics.Min[block], statistics.Max[block]) = (min, max);
        statistics.Sum[block] = ((UInt128)highHalves << 32) + lowHalves;
        statistics.Nulls[block] = (ushort)(hasNull ? codes.Count(0UL) : 0);
        return new SlicedBlock(codes.Length, min, max - min);
    }

    private sealed class DefaultBook : IColumnTypeVisitor<CodeBook>
    {
        public CodeBook Visit<T>(ColumnType<T> type) => DictionaryBook<T>.Store(type, new T[1], null);
    }
}
