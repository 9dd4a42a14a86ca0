using System.Numerics;
using System.Runtime.CompilerServices;
using Grasshopper.Linq.Keys;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Scanning.Kernels;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Aggregation;

/// <summary>
/// Adds a column's codes to some groups with one addition a row: each group's count and sum share a 64-bit number. They move
/// into the exact totals before either part can overflow, and when the code book changes. Most scans end before that.
/// </summary>
internal sealed class CodeTotals(ExactTotals totals)
{
    // Up to so many groups, four tables still fit in the processor's cache.
    private const int FewGroups = 4096;

    // Flushing so many groups costs about what a row saves by coming here.
    private const int GroupsPerRow = 8;

    // Three more tables, which a long scan of few groups uses beside the pending one.
    private ulong[][]? _copies;

    // A group's entry comes after that of the rows which are left out.
    private ulong[] _pending = [];
    private CodeBook? _book;
    private UnitScale _units;
    private int _sumBits;
    private long _rows;

    /// <summary>Whether a book's codes leave room to count so many rows, and enough to repay a flush, which visits every group.</summary>
    public static bool Suits(CodeBook book, int rows, int groups) =>
        book.Units is not null && Math.Max(Math.Max(rows, 1), groups / GroupsPerRow) < 1L << CountBits(book);

    /// <summary>Adds some rows to one group, given the sum of their codes.</summary>
    public void Add(CodeBook book, int group, ulong sum, int rows)
    {
        MakeRoom(book, rows);
        _pending[group + 1] += ((ulong)rows << _sumBits) + sum;
    }

    /// <summary>A row whose group is negative is left out.</summary>
    public void Add<TCode>(CodeBook book, ReadOnlySpan<TCode> codes, ReadOnlySpan<int> groups)
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        MakeRoom(book, codes.Length);
        if (!book.HasNull)
        {
            if (_copies is null && _pending.Length <= FewGroups && _rows > 8L * _pending.Length)
            {
                _copies = [Copy(), Copy(), Copy()];
            }

            GroupKernel.Add([_pending, _copies?[0] ?? _pending, _copies?[1] ?? _pending, _copies?[2] ?? _pending], 1UL << _sumBits, codes, groups);
            return;
        }

        for (int i = 0; i < codes.Length; i++)
        {
            _pending[groups[i] + 1] += TCode.IsZero(codes[i]) ? 0 : (1UL << _sumBits) + ulong.CreateTruncating(codes[i]);
        }
    }

    /// <summary>Adds what a fork has pending for each of its groups to the group that the map gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(CodeTotals fork, ReadOnlySpan<int> map)
    {
        fork.Fold();
        if (fork._book is not null)
        {
            MakeRoom(fork._book, fork._rows);
            (ulong[] own, ulong[] other) = (_pending, fork._pending);
            for (int group = 0; group < Math.Min(map.Length, other.Length - 1); group++)
            {
                LargeArrays.Check(group, totals.Request);
                own[map[group] + 1] += other[group + 1];
            }
        }

        Scratch.Return(ref fork._pending);
    }

    /// <summary>Keeps only what so many groups need. Nothing can be added afterwards.</summary>
    public void Finish(int groups)
    {
        Fold();
        ulong[] kept = LargeArrays.Resize(_pending, Math.Min(groups + 1, _pending.Length), totals.Request);
        Scratch.Return(ref _pending);
        _pending = kept;
    }

    /// <summary>A group's total, as far as it has not moved into the exact totals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Int128 Units, long Count, int Scale) Pending(int group)
    {
        Fold();
        ulong both = group + 1 < _pending.Length ? _pending[group + 1] : 0;
        long count = (long)(both >> _sumBits);
        return ((_units.Origin * count) + (Int128)Math.BigMul(both & ((1UL << _sumBits) - 1), _units.Step), count, count == 0 ? 0 : _units.Scale);
    }

    /// <summary>Brings the exact totals up to date.</summary>
    public void Flush()
    {
        if (_book is null)
        {
            return;
        }

        Fold();
        ExactTotals.Total[] target = totals.At(_units.Scale);
        for (int group = 0; group < Math.Min(target.Length, _pending.Length - 1); group++)
        {
            LargeArrays.Check(group, totals.Request);
            if (_pending[group + 1] != 0)
            {
                (Int128 units, long count, _) = Pending(group);
                target[group].Add(units, count);
            }
        }

        LargeArrays.Fill(_pending, [], totals.Request);
        _book = null;
    }

    private static int CountBits(CodeBook book) => (64 - KeyBits.Head(book.MaxCode)) / 2;

    private void MakeRoom(CodeBook book, long rows)
    {
        if (book != _book || (_rows + rows) >> (64 - _sumBits) != 0)
        {
            Flush();
            (_book, _units, _sumBits, _rows) = (book, book.Units!.Value, 64 - CountBits(book), 0);
        }

        if (_pending.Length <= totals.Capacity)
        {
            Fold();
            LargeArrays.GrowScratch(ref _pending, totals.Capacity + 1, totals.Request);
        }

        _rows += rows;
    }

    private ulong[] Copy() => LargeArrays.Zeros<ulong>(_pending.Length, null);

    private void Fold()
    {
        foreach (ref ulong[] copy in _copies.AsSpan())
        {
            for (int i = 0; i < _pending.Length; i++)
            {
                _pending[i] += copy[i];
            }

            Scratch.Return(ref copy);
        }

        _copies = null;
    }
}
