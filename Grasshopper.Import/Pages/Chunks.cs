using Parquet.Meta;

namespace Grasshopper.Import.Pages;

/// <summary>Walks a column through the file's row groups, and cuts it into excerpts that are small enough to decode at once.</summary>
internal static class Chunks
{
    private const int ExcerptRows = 1 << 16;
    private const int ExcerptBytes = 1 << 23;

    public static IEnumerable<Excerpt> Read(FileWindow file, Footer footer, FileColumn column) => footer.RowGroups
        .Where(group => Footer.RowsOf(group) > 0)
        .SelectMany(group => Read(file, MetadataOf(group, column), column.Storage));

    private static ThriftStruct MetadataOf(ThriftStruct group, FileColumn column)
    {
        ThriftStruct chunk = group.List<ThriftStruct>(1)[column.FirstChunk];
        if (chunk.Has(8) || chunk.Get<byte[]>(1, []).Length > 0)
        {
            throw new InvalidDataException(chunk.Has(8) ? "The column is encrypted" : "The column's data is in another file");
        }

        ThriftStruct metadata = chunk.Get<ThriftStruct>(3);
        return metadata.Get<int>(1) == (int)column.Storage.Type && metadata.Get<long>(5) == Footer.RowsOf(group)
            ? metadata
            : throw new InvalidDataException("A row group has another type, or more or fewer values, than it should");
    }

    private static IEnumerable<Excerpt> Read(FileWindow file, ThriftStruct metadata, ColumnStorage storage)
    {
        // Writers frame the old LZ4 in two ways. Parquet.Net knows one, and gives whatever was in its buffer for the other.
        var codec = (CompressionCodec)metadata.Get<int>(4);
        if (codec is CompressionCodec.LZ4 or CompressionCodec.LZO)
        {
            throw new InvalidDataException($"It has the old codec {codec}. Write it with Snappy, Zstandard or LZ4_RAW");
        }

        // Some writers give 0 for a dictionary that is not there, and some give no offset for one that is.
        long position = new[] { metadata.Get<long>(9), metadata.Get(11, 0L) }.Where(offset => offset > 0).Min();
        Page? dictionary = null;
        List<Page> pages = [];
        for (long left = metadata.Get<long>(5), rows = 0, bytes = 0; left > 0;)
        {
            file.Position = position;
            var page = Page.Read(file, storage);
            position = file.Position;
            if (page.Count < 0 || (page.IsDictionary ? dictionary is not null : page.Count > left || (page.NeedsDictionary && dictionary is null)))
            {
                throw new InvalidDataException("A page does not fit its row group");
            }

            if (page.IsDictionary)
            {
                dictionary = page;
            }
            else if (page.Count > 0)
            {
                pages.Add(page);
                (left, rows, bytes) = (left - page.Count, rows + page.Count, bytes + page.FullSize);
            }

            // The dictionary is decoded again for each excerpt, so a large one makes for larger excerpts.
            if (left == 0 || rows >= Math.Max(ExcerptRows, 4L * (dictionary?.Count ?? 0)) || bytes >= ExcerptBytes)
            {
                bool isNeeded = dictionary is { Count: not 0 } or { FullSize: not 0 } && pages.Any(page => page.NeedsDictionary);
                yield return new(storage, codec, isNeeded ? [dictionary!, .. pages] : [.. pages]);
                (pages, rows, bytes) = ([], 0, 0);
            }
        }
    }
}
