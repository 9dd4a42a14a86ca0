using System.Runtime.InteropServices;
using Grasshopper.Linq.Format;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Segments.Building;

/// <summary>Chooses a column's code book, and puts the code of each row into <paramref name="buffer"/>.</summary>
internal sealed class ColumnEncoder(Column column, RowBatch rows, ulong[] buffer, Tuning tuning, SegmentFile? file) : IColumnTypeVisitor<CodeBook>
{
    private const ulong NarrowCodes = 1 << 16;

    private Span<ulong> Codes => buffer.AsSpan(0, rows.Count);

    public CodeBook Visit<T>(ColumnType<T> type)
    {
        ReadOnlySpan<T> values = ((T[])rows.Values[column.Index]).AsSpan(0, rows.Count);
        if (!type.TryNumber(values, Codes, out int form) || TryOffsets(type, values, form) is not { } offsets)
        {
            return ByHashing(type, values);
        }

        // Dimensions want ranks, so that a function can be run on each value. Measures want offsets, which can be summed,
        // unless they are wide and repeat often, as prices held in doubles do.
        OffsetBook<T> book = offsets(false);
        bool triesRanks = column.IsDimension || (book.Units is null && book.MaxCode >= NarrowCodes);
        int limit = column.IsDimension ? tuning.DictionaryValues : Math.Min(tuning.DictionaryValues, rows.Count / 8);
        if (!triesRanks || TryRanks(book.MaxCode, limit) is not { } distinct)
        {
            return book;
        }

        return (ulong)distinct.Length > book.MaxCode ? offsets(true) : DictionaryBook<T>.Store(type, Array.ConvertAll(distinct, book.ValueOf), file);
    }

    private static ulong Gcd(ulong a, ulong b)
    {
        while (b != 0)
        {
            (a, b) = (b, a % b);
        }

        return a;
    }

    // Turns numbers into steps from the least. The result makes the book, given whether it is dense.
    private Func<bool, OffsetBook<T>>? TryOffsets<T>(ColumnType<T> type, ReadOnlySpan<T> values, int form)
    {
        Span<ulong> codes = Codes;
        ulong min = ulong.MaxValue, max = 0, step = 0;
        foreach (ulong number in codes)
        {
            min = Math.Min(min, number);
            max = Math.Max(max, number);
        }

        for (int i = 0; i < codes.Length && step != 1; i++)
        {
            step = Gcd(codes[i] - min, step);
        }

        step = Math.Max(step, 1);
        if ((max - min) / step >= CodeBook.CodeLimit)
        {
            return null;
        }

        bool hasNull = false;
        for (int i = 0; default(T) is null && i < values.Length && !hasNull; i++)
        {
            hasNull = values[i] is null;
        }

        ulong first = hasNull ? 1UL : 0;
        for (int i = 0; i < codes.Length; i++)
        {
            codes[i] = hasNull && values[i] is null ? 0 : first + (step == 1 ? codes[i] - min : (codes[i] - min) / step);
        }

        return isDense => new(type, ((max - min) / step) + first, hasNull, isDense, form, min, step);
    }

    // Replaces each code by its rank and returns the distinct codes, unless there are more than the limit.
    private ulong[]? TryRanks(ulong maxCode, int limit)
    {
        Span<ulong> codes = Codes;
        if (maxCode < (ulong)codes.Length * 2)
        {
            int[] rankOf = new int[maxCode + 1];
            foreach (ulong code in codes)
            {
                rankOf[code] = 1;
            }

            int count = rankOf.Count(1);
            if (count > limit)
            {
                return null;
            }

            ulong[] present = new ulong[count];
            for (int code = 0, rank = 0; code < rankOf.Length; code++)
            {
                if (rankOf[code] == 1)
                {
                    (present[rank], rankOf[code]) = ((ulong)code, rank++);
                }
            }

            if (count < rankOf.Length)
            {
                Recode(codes, rankOf);
            }

            return present;
        }

        Dictionary<ulong, int> ranks = [];
        foreach (ulong code in codes)
        {
            if (ranks.TryAdd(code, 0) && ranks.Count > limit)
            {
                return null;
            }
        }

        ulong[] distinct = [.. ranks.Keys];
        Array.Sort(distinct);
        for (int rank = 0; rank < distinct.Length; rank++)
        {
            ranks[distinct[rank]] = rank;
        }

        foreach (ref ulong code in codes)
        {
            code = (ulong)ranks[code];
        }

        return distinct;
    }

    private DictionaryBook<T> ByHashing<T>(ColumnType<T> type, ReadOnlySpan<T> values)
    {
        Span<ulong> codes = Codes;
        List<T> distinct = [];
        int nullId = 0;
#pragma warning disable CS8714 // Null never reaches the dictionary.
        Dictionary<T, int> ids = new(type is StringType ? null : type);
        for (int i = 0; i < values.Length; i++)
        {
            // Ids start at 1, so that 0 marks a new value.
            ref int id = ref values[i] is null ? ref nullId : ref CollectionsMarshal.GetValueRefOrAddDefault(ids, values[i], out _);
#pragma warning restore CS8714
            if (id == 0)
            {
                distinct.Add(values[i]);
                id = distinct.Count;
            }

            codes[i] = (ulong)id - 1;
        }

        T[] sorted = [.. distinct];
        int[] idOfRank = [.. Enumerable.Range(0, sorted.Length)], rankOf = new int[sorted.Length];
        Array.Sort(sorted, idOfRank, type);
        for (int rank = 0; rank < sorted.Length; rank++)
        {
            rankOf[idOfRank[rank]] = rank;
        }

        Recode(codes, rankOf);
        return DictionaryBook<T>.Store(type, sorted, file);
    }

    private static void Recode(Span<ulong> codes, int[] rankOf)
    {
        foreach (ref ulong code in codes)
        {
            code = (ulong)rankOf[code];
        }
    }
}
