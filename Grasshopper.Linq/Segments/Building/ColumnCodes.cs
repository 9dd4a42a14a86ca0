namespace Grasshopper.Linq.Segments.Building;

/// <summary>The codes of one column in the order of the unsorted rows. Most need only 32 bits. Reused from segment to segment.</summary>
internal sealed class ColumnCodes
{
    private uint[] _low = [];
    private uint[] _high = [];
    private bool _isWide;

    public ulong this[int row] => _isWide ? _low[row] | ((ulong)_high[row] << 32) : _low[row];

    public void Assign(ReadOnlySpan<ulong> codes, ulong maxCode)
    {
        _isWide = maxCode > uint.MaxValue;
        Narrow(codes, 0, ref _low);
        if (_isWide)
        {
            Narrow(codes, 32, ref _high);
        }
    }

    /// <summary>Reads the codes of the rows that some sort entries name.</summary>
    public void Gather(ReadOnlySpan<ulong> entries, Span<ulong> codes)
    {
        for (int i = 0; i < codes.Length; i++)
        {
            codes[i] = this[KeySorter.RowOf(entries[i])];
        }
    }

    private static void Narrow(ReadOnlySpan<ulong> codes, int shift, ref uint[] buffer)
    {
        uint[] halves = buffer = buffer.Length < codes.Length ? GC.AllocateUninitializedArray<uint>(codes.Length) : buffer;
        for (int i = 0; i < codes.Length; i++)
        {
            halves[i] = (uint)(codes[i] >> shift);
        }
    }
}
