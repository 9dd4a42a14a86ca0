using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Grasshopper.Linq.Querying.Expressions;

namespace Grasshopper.Tests.Queries;

/// <summary>The cache is shared by the process, so these tests run alone.</summary>
[NonParallelizable]
public sealed class ShapeCacheTests
{
    [Test]
    public void Queries_that_differ_only_in_values_share_their_code()
    {
        Cube<Sale> cube = Sales.Cubes.First();
        void Run(int n) => Assert.That(
            cube.Where(r => r.Product % n == 1 && r.Quantity + n > r.Product).Sum(r => r.Price * n),
            Is.EqualTo(Sales.Rows.Where(r => r.Product % n == 1 && r.Quantity + n > r.Product).Sum(r => r.Price * n)));

        // Twice, since the first run may fill the cache and so empty it.
        Run(2);
        Run(3);
        int shapes = CompiledShapes.Count;
        Run(4);
        Assert.That(CompiledShapes.Count, Is.EqualTo(shapes));
    }

    [Test]
    public void A_usual_query_compiles_nothing()
    {
        (string city, DateOnly day, int? product, byte?[] ratings) = ("Oslo", Sale.Start, null, [1, null]);
        IQueryable<Sale> query = Sales.Cubes.First().Where(r => r.City == city && r.Day > day && (product == null || r.Product == product) && ratings.Contains(r.Rating));
        int shapes = CompiledShapes.Count;
        Assert.That(query.Sum(r => r.Points), Is.Positive);
        Assert.That(CompiledShapes.Count, Is.EqualTo(shapes));
    }

    [Test]
    public void The_cache_is_bounded()
    {
        ExpressionType[] operators = [ExpressionType.Negate, ExpressionType.OnesComplement, ExpressionType.Increment, ExpressionType.Decrement];
        for (int i = 0; i < CompiledShapes.MaxShapes + 50; i++)
        {
            // The digits of the number choose the operators, so that no two trees have one shape.
            Expression tree = Enumerable.Range(0, 6).Aggregate((Expression)Expression.Default(typeof(int)), (inner, digit) =>
                Expression.MakeUnary(operators[i >> (2 * digit) & 3], inner, typeof(int)));
            Assert.That(CapturedValues.Evaluate(tree), Is.InRange(-6, 6));
            Assert.That(CompiledShapes.Count, Is.InRange(1, CompiledShapes.MaxShapes));
        }
    }

    [Test]
    public void The_cache_keeps_no_closure_alive()
    {
        WeakReference captured = RunQueries(Sales.Cubes.First());
        GC.Collect();
        Assert.That(captured.IsAlive, Is.False);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference RunQueries(Cube<Sale> cube)
    {
        List<int> numbers = [1, 2, 3];
        _ = cube.Where(r => numbers.IndexOf(r.Product) >= 0 && r.Total > numbers.Max()).Select(r => r.Id + numbers.Count).Reverse().Where(id => id > numbers[0]).ToList();
        _ = cube.GroupBy(r => r.Product % numbers.Count).Select(g => g.Count(r => numbers.Contains(r.Quantity)) + numbers[1]).ToList();
        _ = cube.Profile(q => q.OrderBy(r => r.Id % numbers.Count).Take(numbers.Count));
        return new WeakReference(numbers);
    }
}
