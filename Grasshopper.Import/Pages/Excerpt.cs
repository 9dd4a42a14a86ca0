using Parquet;
using Parquet.Meta;
using Physical = Parquet.Meta.Type;

namespace Grasshopper.Import.Pages;

/// <summary>
/// Some pages of one column, with their dictionary. Parquet.Net decompresses and decodes them, as a small Parquet file of their
/// own. So it sees no metadata but ours, and nothing here depends on more than its public API and the format.
/// </summary>
internal sealed record Excerpt(ColumnStorage Storage, CompressionCodec Codec, Page[] Pages)
{
    public int Rows => Pages.Where(page => !page.IsDictionary).Sum(page => page.Count);

    /// <param name="values">Room for a value in each row. Nulls take none of it.</param>
    /// <param name="levels">One for each row, if the column is optional.</param>
    public void Decode<T>(T[] values, int[] levels)
        where T : struct
    {
        MemoryStream file = ToFile();
        int rows = Rows;

        // On the pool, because the library's awaits would come back to a caller's synchronization context, which is blocked here.
        Task.Run(async () =>
        {
            await using ParquetReader reader = await ParquetReader.CreateAsync(file, new ParquetOptions { TreatByteArrayAsString = false });
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(0);
            await group.ReadRawAsync(reader.Schema.DataFields[0], values.AsMemory(0, rows), Storage.IsOptional ? levels.AsMemory(0, rows) : default(Memory<int>?), null);
        }).GetAwaiter().GetResult();
    }

    private MemoryStream ToFile()
    {
        MemoryStream file = new(Pages.Sum(page => page.Bytes.Length + 64) + 256);
        using BinaryWriter writer = new(file, System.Text.Encoding.UTF8, leaveOpen: true);
        writer.Write(Footer.Magic);
        foreach (Page page in Pages)
        {
            writer.Write(page.Header);
            writer.Write(page.Bytes.Span);
        }

        // If damaged pages give too few values, the library reads on. An empty header makes it throw.
        writer.Write(new ThriftStruct());
        long end = file.Position;
        writer.Write(Metadata(end - Footer.Magic.Length));
        writer.Write((int)(file.Position - end));
        writer.Write(Footer.Magic);
        file.Position = 0;
        return file;
    }

    // The column has no annotation, so that it gives physical values. With one, the library calls a time without a zone local,
    // rounds silently, and cannot read dates in the delta encoding. It rounds INT96 too, which therefore goes as 12 bytes.
    private ThriftStruct Metadata(long size)
    {
        (Physical type, int length) = Storage.Type == Physical.INT96 ? (Physical.FIXED_LEN_BYTE_ARRAY, 12) : (Storage.Type, Storage.Length);
        (long rows, long start, byte[] name) = (Rows, Footer.Magic.Length, "x"u8.ToArray());
        FieldRepetitionType repetition = Storage.IsOptional ? FieldRepetitionType.OPTIONAL : FieldRepetitionType.REQUIRED;
        ThriftStruct root = new((4, name), (5, 1));
        ThriftStruct element = new((1, (int)type), (2, type == Physical.FIXED_LEN_BYTE_ARRAY ? length : null), (3, (int)repetition), (4, name));
        object[] encodings = [.. Pages.Select(page => page.Encoding).Where(Enum.IsDefined).Append(Encoding.RLE).Distinct().Select(encoding => (int)encoding)];
        ThriftStruct chunk = new((1, (int)type), (2, encodings), (3, List(name)), (4, (int)Codec), (5, rows), (6, size), (7, size), (9, start));
        ThriftStruct group = new((1, List(new ThriftStruct((2, start), (3, chunk)))), (2, size), (3, rows));
        return new((1, 1), (2, List(root, element)), (3, rows), (4, List(group)));

        static object[] List(params object[] items) => items;
    }
}
