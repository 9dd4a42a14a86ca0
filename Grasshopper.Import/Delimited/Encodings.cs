using System.Buffers;
using System.Text;
using Grasshopper.Import.Rows;

namespace Grasshopper.Import.Delimited;

/// <summary>What a file's bytes say about its encoding.</summary>
internal static class Encodings
{
    public const int SniffBytes = 512;

    // Asked of the provider itself: registering it would change the whole process.
    public static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // The mark of UTF-32 starts like that of UTF-16.
    private static readonly Encoding[] Marked =
        [Encoding.UTF8, Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    public static Encoding? FromMark(ReadOnlySpan<byte> start)
    {
        foreach (Encoding encoding in Marked)
        {
            if (start.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        return null;
    }

    /// <summary>In UTF-16, each separator and digit has a zero byte, always on the same side.</summary>
    public static Encoding? FromZeros(ReadOnlySpan<byte> start)
    {
        Span<int> zeros = [0, 0];
        for (int i = 0; i < start.Length; i++)
        {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }

        return Math.Abs(zeros[1] - zeros[0]) * 16 <= start.Length || start.Count((byte)0) < 2 ? null : zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>Other encodings form a sequence of UTF-8 only by rare chance, so a file with a few bad bytes is damaged UTF-8.</summary>
    public static bool LooksLikeUtf8(ReadOnlySpan<byte> block)
    {
        (int good, int bad) = (0, 0);
        for (int at; (at = block.IndexOfAnyInRange((byte)0x80, byte.MaxValue)) >= 0;)
        {
            bool isRune = Rune.DecodeFromUtf8(block[at..], out _, out int length) == OperationStatus.Done;
            (good, bad) = isRune ? (good + 1, bad) : (good, bad + 1);
            block = block[(at + length)..];
        }

        return good >= bad;
    }

    public static void RefuseOtherFormats(ReadOnlySpan<byte> start, Place place)
    {
        string? other = start switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => "a zip archive or an .xlsx workbook. Extract it, or save the sheet as CSV",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "an .xls workbook. Save the sheet as CSV",
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..] => $"a Parquet file. Use {nameof(ParquetImport.ImportParquet)}",
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [0xFD, (byte)'7', (byte)'z', ..] or [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] =>
                "compressed, and not with gzip. Decompress it first",
            _ => null,
        };
        if (other is not null)
        {
            throw place.Refuse($"it is {other}");
        }
    }
}
