namespace Grasshopper.Import.Delimited;

/// <summary>Any bytes decode as Windows-1252. This watches for those that show a file to be in something else.</summary>
internal sealed class WesternCheck
{
    // Cyrillic, Greek and East Asian words are long runs of high bytes, which no Western word has.
    private const int ForeignRun = 4;

    private byte _previous;
    private int _run;

    /// <summary>The first doubtful byte of the file's next block, if it has one.</summary>
    public int? FindDoubt(ReadOnlySpan<byte> block)
    {
        for (int i = 0; i < block.Length; i++)
        {
            byte next = block[i];
            _run = next is < 0x80 or 0xA0 ? 0 : next == _previous ? _run : _run + 1;
            bool isUnassigned = next is 0x81 or 0x8D or 0x8F or 0x90 or 0x9D;

            // How UTF-8 starts its accented letters, and its quotes and dashes.
            bool isUtf8 = (_previous, next) is (0xC3, >= 0x80 and < 0xC0) or (0xE2, 0x80);
            if (isUnassigned || isUtf8 || _run >= ForeignRun)
            {
                return i;
            }

            _previous = next;
        }

        return null;
    }
}
