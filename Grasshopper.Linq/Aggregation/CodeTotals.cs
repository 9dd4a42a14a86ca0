using System.Runtime.CompilerServices;
using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Aggregation;

/// <summary>
/// Adds a column's codes to some groups with one addition a row: each group's count and sum share a 64-bit number. They move
/// into the exact totals before either part can overflow, and when the code book changes.
/// </summary>
internal sealed class CodeTotals(ExactTotals totals)
{
    private ulong[] _pending = [];
    private CodeBook? _book;
    private int _sumBits;
    private long _rowsLeft;

    /// <summary>Whether a book's codes leave room to count a few batches of rows.</summary>
    public static bool Suits(CodeBook book) => book.Units is not null && KeyBits.Head(book.MaxCode) <= 36;

    /// <summary>A row whose group is negative is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(CodeBook book, ReadOnlySpan<ulong> codes, ReadOnlySpan<int> groups)
    {
        if (book != _book || codes.Length > _rowsLeft)
        {
            Flush();
            int countBits = (64 - KeyBits.Head(book.MaxCode)) / 2;
            (_book, _sumBits, _rowsLeft) = (book, 64 - countBits, (1L << countBits) - 1);
        }

        Array.Resize(ref _pending, totals.Capacity);
        _rowsLeft -= codes.Length;
        (ulong[] pending, ulong one, ulong firstValue) = (_pending, 1UL << _sumBits, book.FirstValue);
        groups = groups[..codes.Length];
        for (int i = 0; i < codes.Length; i++)
        {
            (int group, ulong code) = (groups[i], codes[i]);
            if (group >= 0 && code >= firstValue)
            {
                pending[group] += one + code;
            }
        }
    }

    /// <summary>Brings the exact totals up to date.</summary>
    public void Flush()
    {
        if (_book?.Units is not { } units)
        {
            return;
        }

        ExactTotals.Total[] target = totals.At(units.Scale);
        for (int group = 0; group < _pending.Length; group++)
        {
            if (_pending[group] != 0)
            {
                long count = (long)(_pending[group] >> _sumBits);
                target[group].Add((units.Origin * count) + (Int128)Math.BigMul(_pending[group] & ((1UL << _sumBits) - 1), units.Step), count);
                _pending[group] = 0;
            }
        }

        _book = null;
    }
}
