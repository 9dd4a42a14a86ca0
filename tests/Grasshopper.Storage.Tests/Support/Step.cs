using System.Linq.Expressions;

namespace Grasshopper.Storage.Tests.Support;

/// <summary>One write of a mixed workload, which can be run on a cube and on a model of its lane.</summary>
internal sealed class Step
{
    private readonly Entry[] _rows = [];
    private readonly Expression<Func<Entry, bool>> _predicate;
    private readonly Func<Entry, bool> _removes = _ => false;
    private readonly bool _isAsync;

    /// <summary>The same arguments give the same step, in any process.</summary>
    public Step(int seed, int lane, int number)
    {
        var random = new Random(unchecked((((seed * 31) + lane) * 1_000_003) + (number * 7919)));
        _isAsync = random.Next(4) == 0;

        // Each dozen steps has every kind of write, small and large.
        (bool removes, int rows) = (number % 12) switch
        {
            0 or 5 => (false, 1),
            1 or 6 or 9 => (false, random.Next(2, 14)),
            2 => (false, random.Next(17, 150)),
            3 or 8 => (true, 0),
            4 or 10 => (true, random.Next(1, 10)),
            7 => (true, random.Next(17, 80)),
            _ => (false, 0),
        };
        _rows = Entry.Range(number * 1000L, rows, lane);
        if (removes)
        {
            int day = random.Next(45), remainder = random.Next(7);
            string city = $"city {random.Next(11)}";
            (_predicate, _removes) = random.Next(3) switch
            {
                0 => Both(r => r.Lane == lane && r.Day >= day && r.Day < day + 6, r => r.Day >= day && r.Day < day + 6),
                1 => Both(r => r.Lane == lane && r.City == city, r => r.City == city),
                _ => Both(r => r.Lane == lane && r.Id % 7 == remainder, r => r.Id % 7 == remainder),
            };
        }
    }

    /// <summary>Returns the number of rows removed.</summary>
    public long Run(Cube<Entry> cube) => _isAsync ? RunAsync(cube).GetAwaiter().GetResult() : RunBlocking(cube);

    /// <summary>The rows of the lane after this step, in the order of their ids.</summary>
    public Entry[] Apply(Entry[] before) => [.. before.Where(row => !_removes(row)), .. _rows];

    public long Removed(Entry[] before) => before.Count(_removes);

    private static (Expression<Func<Entry, bool>>, Func<Entry, bool>) Both(Expression<Func<Entry, bool>> tree, Func<Entry, bool> code) => (tree, code);

    private long RunBlocking(Cube<Entry> cube)
    {
        if (_predicate is not null)
        {
            return _rows.Length == 0 ? cube.Delete(_predicate) : cube.Replace(_predicate, _rows);
        }

        Action write = _rows switch { [] => () => cube.Compact(), [Entry row] => () => cube.Add(row), _ => () => cube.AddRange(_rows) };
        write();
        return 0;
    }

    private async Task<long> RunAsync(Cube<Entry> cube)
    {
        if (_predicate is not null)
        {
            return await (_rows.Length == 0 ? cube.DeleteAsync(_predicate) : cube.ReplaceAsync(_predicate, _rows)).ConfigureAwait(false);
        }

        await (_rows switch { [] => cube.CompactAsync(), [Entry row] => cube.AddAsync(row), _ => cube.AddRangeAsync(_rows) }).ConfigureAwait(false);
        return 0;
    }
}
