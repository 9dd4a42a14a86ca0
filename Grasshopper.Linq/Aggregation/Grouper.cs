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

    /// <summary>The functions of the row that settle the key: the key itself, or its parts.</summary>
    public abstract IEnumerable<RowFunction> Inputs { get; }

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
    private readonly CodeMemo[] _memos = Array.ConvertAll(parts, _ => new CodeMemo(ulong.MaxValue));
    private readonly int[] _pairCounts = new int[parts.Length];
    private CodeBook? _book;
    private int _numbered;
    private CodeMemo? _byCode;

    // The code of each key, while all are distinct values of one code book. Such keys need no hashing.
    private List<ulong>? _codes = key.Direct is { Type.HasOneRepresentation: true } ? [] : null;

    public List<TKey> Keys { get; } = [];

    public override int Count => Keys.Count;

    public override bool CanFork => parts.Length > 0 ? Array.TrueForAll(parts, part => part.CanFork) : key.Direct is not null;

    public override IEnumerable<RowFunction> Inputs => parts.Length > 0 ? parts.SelectMany(part => part.Inputs) : [key];

    public override Grouper Fork() => new Grouper<TKey>(key, Array.ConvertAll(parts, part => part.Fork()));

    public override int[] Merge(Grouper fork)
    {
        var other = (Grouper<TKey>)fork;
        if (other is { _book: { } book, _codes: { } codes })
        {
            Use(book);
            int[] map = new int[codes.Count];
            Assign(CollectionsMarshal.AsSpan(codes), map, null);
            return map;
        }

        return [.. other.Keys.Select(NumberOf)];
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
            Use(rows.BookOf(column));
            Assign(rows.Codes(column), groups, rows);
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

    // A memo of a near-unique column would grow with the rows, however few the groups.
    private static bool IsWorthRemembering(CodeBook book) => book.MaxCode < 1 << 16;

    private void Use(CodeBook book)
    {
        if (_book != book)
        {
            (_book, _byCode, _codes) = (book, new CodeMemo(book.MaxCode), _book is null ? _codes : null);
        }
    }

    // The rows are needed only for a key that is computed.
    private void Assign(ReadOnlySpan<ulong> codes, Span<int> groups, RowReader? rows)
    {
        for (int i = 0; (i = _byCode!.FindAll(codes, groups, i)) < codes.Length; i++)
        {
            if (_codes is null)
            {
                groups[i] = key.Direct is null ? Compute(rows!, i) : NumberOf(((CodeBook<TKey>)_book!).ValueOf(codes[i]));
            }
            else
            {
                groups[i] = Keys.Count;
                Keys.Add(((CodeBook<TKey>)_book!).ValueOf(codes[i]));
                _codes.Add(codes[i]);
            }

            _byCode.Add(codes[i], groups[i]);
        }
    }

    private int NumberOf(TKey value)
    {
        // Only a damaged dictionary gives a key twice.
        for (_codes = null; _numbered < Keys.Count; _numbered++)
        {
            _numbers.TryAdd(new Boxed(Keys[_numbered]), _numbered);
        }

        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, new Boxed(value), out bool exists);
        if (!exists)
        {
            number = _numbered++;
            Keys.Add(value);
        }

        return number;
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
