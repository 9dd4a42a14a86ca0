using System.Runtime.InteropServices;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Aggregation;

/// <summary>Numbers the distinct values of a key, from 0, in the order in which they are met.</summary>
internal abstract class Grouper
{
    public abstract int Count { get; }

    public abstract bool CanFork { get; }

    public abstract Grouper Fork();

    /// <summary>Takes in a fork's keys, and returns the number that each has here.</summary>
    public abstract int[] Merge(Grouper fork);

    /// <summary>The group of each row of the batch, until the next call.</summary>
    public abstract ReadOnlySpan<int> Assign(RowReader rows);
}

/// <summary>
/// Keys are merged by <c>Equals</c>, but seldom computed: a key of one column is remembered by its code, and a key that is
/// made of <paramref name="parts"/>, as an anonymous type or a tuple is, by the groups of those.
/// </summary>
internal sealed class Grouper<TKey>(RowFunction<TKey> key, Grouper[] parts) : Grouper
{
    private readonly Dictionary<Boxed, int> _numbers = [];
    private readonly int[] _groups = new int[RowReader.BatchRows];
    private readonly CodeMemo[] _memos = [.. Enumerable.Range(0, Math.Max(1, parts.Length)).Select(_ => NewMemo())];
    private readonly int[] _pairCounts = new int[parts.Length];
    private CodeBook? _book;

    public List<TKey> Keys { get; } = [];

    public override int Count => Keys.Count;

    public override bool CanFork => parts.Length > 0 ? Array.TrueForAll(parts, part => part.CanFork) : key.Direct is not null;

    public override Grouper Fork() => new Grouper<TKey>(key, Array.ConvertAll(parts, part => part.Fork()));

    public override int[] Merge(Grouper fork) => [.. ((Grouper<TKey>)fork).Keys.Select(NumberOf)];

    private int NumberOf(TKey value)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, new Boxed(value), out bool exists);
        if (!exists)
        {
            number = Keys.Count;
            Keys.Add(value);
        }

        return number;
    }

    public override ReadOnlySpan<int> Assign(RowReader rows)
    {
        Span<int> groups = _groups.AsSpan(0, rows.Count);
        if (parts.Length > 0)
        {
            AssignByParts(rows, groups);
        }
        else if (key is { IsPure: true, Columns: [var column] } && (key.Direct is not null || IsWorthRemembering(rows.BookOf(column))))
        {
            AssignByCodes(rows, column, groups);
        }
        else if (key is { IsPure: true, Columns: [] })
        {
            groups.Fill(Compute(rows, 0));
        }
        else
        {
            for (int i = 0; i < groups.Length; i++)
            {
                groups[i] = Compute(rows, i);
            }
        }

        return groups;
    }

    private static CodeMemo NewMemo()
    {
        CodeMemo memo = new();
        memo.Reset(ulong.MaxValue);
        return memo;
    }

    // A memo of a near-unique column would grow with the rows, however few the groups.
    private static bool IsWorthRemembering(CodeBook book) => book.MaxCode < 1 << 16;

    private void AssignByCodes(RowReader rows, Column column, Span<int> groups)
    {
        CodeMemo memo = _memos[0];
        if (_book != rows.BookOf(column))
        {
            _book = rows.BookOf(column);
            memo.Reset(_book.MaxCode);
        }

        ReadOnlySpan<ulong> codes = rows.Codes(column);
        for (int i = 0; i < groups.Length; i++)
        {
            if ((groups[i] = memo.Find(codes[i])) < 0)
            {
                memo.Add(codes[i], groups[i] = key.Direct is null ? Compute(rows, i) : NumberOf(((CodeBook<TKey>)_book).ValueOf(codes[i])));
            }
        }
    }

    // Folds the parts in from the left, numbering each pair. The last pair stands for a key.
    private void AssignByParts(RowReader rows, Span<int> groups)
    {
        groups.Clear();
        for (int part = 0; part < parts.Length; part++)
        {
            ReadOnlySpan<int> next = parts[part].Assign(rows);
            bool isLast = part == parts.Length - 1;
            if (part == 0 && !isLast)
            {
                next.CopyTo(groups);
                continue;
            }

            for (int i = 0; i < groups.Length; i++)
            {
                ulong pair = ((ulong)groups[i] << 32) | (uint)next[i];
                if ((groups[i] = _memos[part].Find(pair)) < 0)
                {
                    _memos[part].Add(pair, groups[i] = isLast ? Compute(rows, i) : _pairCounts[part]++);
                }
            }
        }
    }

    private int Compute(RowReader rows, int index)
    {
        rows.Selection.Request.ThrowIfStopped();
        return NumberOf(key.Invoke(rows.Load(key.Columns), index));
    }

    // Lets null be a key.
    private readonly record struct Boxed(TKey Value);
}
