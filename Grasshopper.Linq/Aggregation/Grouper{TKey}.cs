using System.Numerics;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;
using Grasshopper.Linq.Segments;

namespace Grasshopper.Linq.Aggregation;

/// <summary>
/// Keys are merged by <c>Equals</c>, but seldom computed: a key of one column is remembered by its code, and a key that is
/// made of <paramref name="parts"/>, as an anonymous type or a tuple is, by the groups of those.
/// </summary>
internal sealed class Grouper<TKey>(RowFunction<TKey> key, Grouper[] parts) : Grouper
{
    private readonly KeyNumbers<TKey> _numbers = new();
    private readonly CodeMemo?[] _memos = new CodeMemo?[parts.Length];
    private readonly int[] _pairCounts = new int[parts.Length];
    private int[] _groups = Scratch.Rent<int>(RowReader.BatchRows);
    private TKey[] _keys = [];
    private int _known;
    private ScanRequest? _request;
    private CodeBook? _book;
    private CodeMemo? _byCode;

    // While all the keys are distinct values of one code book, they need no hashing, and their codes stand for them.
    private bool _isCoded = key.Direct is { Type.HasOneRepresentation: true };
    private ulong[] _codes = [];
    private int _coded;

    /// <summary>Each group's key. The array may be longer.</summary>
    public TKey[] Keys => Decode(_request);

    public override int Count => _isCoded ? _coded : _known;

    public override bool CanFork => parts.Length > 0 ? Array.TrueForAll(parts, part => part.CanFork) : key.Direct is not null;

    public override IEnumerable<RowFunction> Inputs => parts.Length > 0 ? parts.SelectMany(part => part.Inputs) : [key];

    public override Column? Column => key.Direct;

    public override Grouper Fork() => new Grouper<TKey>(key, Array.ConvertAll(parts, part => part.Fork()));

    public override void Merge(Grouper fork, Span<int> map, ScanRequest request)
    {
        var other = (Grouper<TKey>)fork;
        _request = request;
        for (int start = 0; start < map.Length; start += RowReader.BatchRows)
        {
            request.ThrowIfStopped();
            Span<int> some = map[start..Math.Min(map.Length, start + RowReader.BatchRows)];
            if (other._isCoded)
            {
                Use(other._book!, request);
                Assign<ulong>(other._codes.AsSpan(start, some.Length), some, null);
                continue;
            }

            StopCoding(request);
            for (int i = 0; i < some.Length; i++)
            {
                some[i] = NumberOf(other._keys[start + i]);
            }
        }

        other.Finish(null);
    }

    public override void Finish(ScanRequest? request)
    {
        if (request is not null)
        {
            Decode(request);
        }

        Scratch.Return(ref _groups);
        Scratch.Return(ref _codes);
        _byCode?.Release();
        Array.ForEach(_memos, memo => memo?.Release());
        Array.ForEach(parts, part => part.Finish(null));
    }

    public override int Assign(Selection selection, ulong code)
    {
        Use(selection.Segment.Columns[key.Direct!.Index].Book, _request = selection.Request);
        Assign([code], _groups.AsSpan(0, 1), null);
        return _groups[0];
    }

    public override ReadOnlySpan<int> Assign(RowReader rows)
    {
        _request = rows.Selection.Request;
        Span<int> groups = _groups.AsSpan(0, rows.Count);
        if (parts.Length > 0)
        {
            AssignByParts(rows, groups);
        }
        else if (key is { IsPure: true, Columns: [var column] } && (key.Direct is not null || IsWorthRemembering(rows.BookOf(column))))
        {
            Use(rows.BookOf(column), rows.Selection.Request);
            if (_book!.IsNarrow)
            {
                Assign(rows.NarrowCodes(column), groups, rows);
            }
            else
            {
                Assign(rows.Codes(column), groups, rows);
            }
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

    private void Use(CodeBook book, ScanRequest request)
    {
        if (_book != book)
        {
            if (_book is not null)
            {
                StopCoding(request);
            }

            _byCode?.Release();
            (_book, _byCode) = (book, new CodeMemo(book.MaxCode, request));
        }
    }

    // The rows are needed only for a key that is computed.
    private void Assign<TCode>(ReadOnlySpan<TCode> codes, Span<int> groups, RowReader? rows)
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        if (_byCode!.FindAll(codes, groups))
        {
            return;
        }

        if (_isCoded)
        {
            LargeArrays.GrowScratch(ref _codes, (int)Math.Min((ulong)(_coded + codes.Length), _book!.MaxCode + 1), _request);
            _coded = _byCode.Number(codes, groups, _codes, _coded);
            return;
        }

        for (int i = 0; i < codes.Length; i++)
        {
            ulong code = ulong.CreateTruncating(codes[i]);
            if (groups[i] < 0 && (groups[i] = _byCode.Find(code)) < 0)
            {
                _byCode.Add(code, groups[i] = key.Direct is null ? Compute(rows!, i) : NumberOf(((CodeBook<TKey>)_book!).ValueOf(code)));
            }
        }
    }

    private TKey[] Decode(ScanRequest? request)
    {
        _keys = _known < _coded ? LargeArrays.Resize(_keys, _coded, request) : _keys;
        for (var book = _book as CodeBook<TKey>; _known < _coded; _known++)
        {
            LargeArrays.Check(_known, request);
            _keys[_known] = book!.ValueOf(_codes[_known]);
        }

        return _keys;
    }

    private void StopCoding(ScanRequest request)
    {
        if (_isCoded)
        {
            Decode(request);
            for (int number = 0; number < _known; number++)
            {
                request.ThrowIfStopped();
                _numbers.Find(_keys[number], number);
            }

            _isCoded = false;
        }
    }

    private int NumberOf(TKey value)
    {
        int number = _numbers.Find(value, _known);
        if (number == _known)
        {
            _keys = _known == _keys.Length ? LargeArrays.Resize(_keys, Math.Max(16, 2 * _known), _request) : _keys;
            _keys[_known++] = value;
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

            CodeMemo memo = _memos[part] ??= new(ulong.MaxValue, rows.Selection.Request);
            for (int i = 0; i < groups.Length; i++)
            {
                ulong pair = ((ulong)groups[i] << 32) | (uint)next[i];
                if ((groups[i] = memo.Find(pair)) < 0)
                {
                    memo.Add(pair, groups[i] = isLast ? Compute(rows, i) : _pairCounts[part]++);
                }
            }
        }
    }

    private int Compute(RowReader rows, int index)
    {
        rows.Selection.Request.ThrowIfStopped();
        return NumberOf(key.Invoke(rows.Load(key.Columns), index));
    }
}
