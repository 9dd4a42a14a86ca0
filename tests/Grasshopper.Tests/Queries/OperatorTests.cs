using System.Linq.Expressions;
using System.Reflection;
using Query = System.Linq.Expressions.Expression<System.Func<System.Linq.IQueryable<Grasshopper.Tests.Support.Sale>, object>>;

namespace Grasshopper.Tests.Queries;

/// <summary>Every overload of every <see cref="Queryable"/> operator, behind a filter that must still hop.</summary>
public sealed class OperatorTests
{
    private static readonly StringComparer NoCase = StringComparer.OrdinalIgnoreCase;
    private static readonly string[] Towns = ["OSLO", "Lima", "Nowhere"];
    private static readonly Sale Spare = Sale.Generate(1).Single();

    private static IEnumerable<Query> InOrder() =>
    [
        q => q.AsQueryable<Sale>(), q => Queryable.AsQueryable((System.Collections.IEnumerable)q),
        q => q.Where(r => r.Online), q => q.Where((r, i) => i % 3 == 0),
        q => q.OfType<INumbered>(), q => q.Select(r => (object)r.Points).OfType<long>(), q => q.Cast<object>(), q => q.Cast<string>(),
        q => q.Select(r => r.Id), q => q.Select((r, i) => r.Id + i), q => q.Index(), q => q.Chunk(7), q => q.Chunk(0), q => q.Reverse(),
        q => q.SelectMany(r => r.City ?? ""), q => q.SelectMany((r, i) => new[] { r.Id, i }),
        q => q.SelectMany(r => Towns, (r, town) => r.Id + town), q => q.SelectMany((r, i) => Towns.Take(i), (r, town) => r.Id + town),
        q => q.Join(Towns, r => r.City, t => t, (r, t) => r.Id + t), q => q.Join(Towns, r => r.City, t => t, (r, t) => r.Id + t, NoCase),
        q => q.Join(q.Where(r => r.Online), r => r.Day, s => s.Day, (r, s) => r.Id - s.Id),
        q => q.GroupJoin(Towns, r => r.City, t => t, (r, ts) => ts.Count()), q => q.GroupJoin(Towns, r => r.City, t => t, (r, ts) => ts.Count(), NoCase),
        q => q.LeftJoin(Towns, r => r.City, t => t, (r, t) => r.Id + t), q => q.LeftJoin(Towns, r => r.City, t => t, (r, t) => r.Id + t, NoCase),
        q => q.RightJoin(Towns, r => r.City, t => t, (r, t) => new { r, t }), q => q.RightJoin(Towns, r => r.City, t => t, (r, t) => new { r, t }, NoCase),
        q => q.Select(r => r.City).Order(), q => q.Select(r => r.City).Order(NoCase),
        q => q.Select(r => r.City).OrderDescending(), q => q.Select(r => r.City).OrderDescending(NoCase),
        q => q.OrderBy(r => r.City).ThenBy(r => r.Day), q => q.OrderBy(r => r.City, NoCase).ThenBy(r => r.Note, NoCase),
        q => q.OrderByDescending(r => r.City).ThenByDescending(r => r.Day), q => q.OrderByDescending(r => r.City, NoCase).ThenByDescending(r => r.Note, NoCase),
        q => q.OrderBy(r => r.Online).ThenBy(r => r.City, NoCase).ThenBy(r => r.Id).Take(9),
        q => q.Take(5), q => q.Take(new Range(2, Index.FromEnd(3))), q => q.TakeLast(5), q => q.Skip(5), q => q.SkipLast(5),
        q => q.TakeWhile(r => r.Quantity < 9), q => q.TakeWhile((r, i) => i < 4), q => q.SkipWhile(r => r.Quantity < 9), q => q.SkipWhile((r, i) => i < 4),
        q => q.GroupBy(r => r.City), q => q.GroupBy(r => r.City, NoCase), q => q.GroupBy(r => r.City, r => r.Id), q => q.GroupBy(r => r.City, r => r.Id, NoCase),
        q => q.GroupBy(r => r.City, (city, rows) => rows.Count(), NoCase), q => q.GroupBy(r => r.City, r => r.Id, (city, ids) => ids.Sum(), NoCase),
        q => q.Select(r => r.City).Distinct(NoCase), q => q.DistinctBy(r => r.City), q => q.DistinctBy(r => r.City, NoCase), q => q.CountBy(r => r.City, NoCase),
        q => q.Concat(q.Take(2)), q => q.Append(Spare), q => q.Prepend(Spare),
        q => q.Zip(Towns), q => q.Zip(Towns, (r, t) => r.Id + t), q => q.Zip(Towns, q.Skip(1)),
        q => q.Select(r => r.City).Union(Towns), q => q.Select(r => r.City).Union(Towns, NoCase),
        q => q.UnionBy(new[] { Spare }, r => r.Product), q => q.UnionBy(new[] { Spare }, r => r.City, NoCase),
        q => q.Select(r => r.City).Intersect(Towns), q => q.Select(r => r.City).Intersect(Towns, NoCase),
        q => q.IntersectBy(Towns, r => r.City), q => q.IntersectBy(Towns, r => r.City, NoCase),
        q => q.Select(r => r.City).Except(Towns), q => q.Select(r => r.City).Except(Towns, NoCase),
        q => q.ExceptBy(Towns, r => r.City), q => q.ExceptBy(Towns, r => r.City, NoCase),
        q => q.First(), q => q.First(r => r.Online), q => q.FirstOrDefault(), q => q.FirstOrDefault(Spare),
        q => q.FirstOrDefault(r => r.Online), q => q.FirstOrDefault(r => r.Id < 0, Spare),
        q => q.Last(), q => q.Last(r => r.Online), q => q.LastOrDefault(), q => q.LastOrDefault(Spare),
        q => q.LastOrDefault(r => r.Online), q => q.LastOrDefault(r => r.Id < 0, Spare), q => q.OrderBy(r => r.Quantity).Last(),
        q => q.Single(), q => q.Take(1).Single(), q => q.Single(r => r.Online), q => q.SingleOrDefault(), q => q.SingleOrDefault(Spare),
        q => q.SingleOrDefault(r => r.Id < 0), q => q.SingleOrDefault(r => r.Id < 0, Spare),
        q => q.ElementAt(3), q => q.ElementAt(-1), q => q.ElementAt(Index.FromEnd(3)), q => q.ElementAtOrDefault(9999), q => q.ElementAtOrDefault(Index.FromEnd(3)),
        q => q.DefaultIfEmpty(), q => q.DefaultIfEmpty(Spare), q => q.Shuffle().OrderBy(r => r.Id),
        q => q.Select(r => r.City).Contains("Oslo"), q => q.Select(r => r.City).Contains("LIMA", NoCase), q => q.Contains(Spare),
        q => q.SequenceEqual(q), q => q.Select(r => r.City).SequenceEqual(Towns, NoCase),
        q => q.Any(), q => q.Any(r => r.Online), q => q.All(r => r.Online),
        q => q.Count(), q => q.Count(r => r.Online), q => q.LongCount(), q => q.LongCount(r => r.Online),
        q => q.Select(r => r.Day).Min(), q => q.Select(r => r.City).Min(NoCase), q => q.Min(r => r.Points), q => q.MinBy(r => r.Id), q => q.MinBy(r => r.City, NoCase),
        q => q.Select(r => r.Day).Max(), q => q.Select(r => r.City).Max(NoCase), q => q.Max(r => r.Points), q => q.MaxBy(r => r.Id), q => q.MaxBy(r => r.City, NoCase),
        q => q.Aggregate((a, b) => a.Id < b.Id ? a : b), q => q.Aggregate(0, (sum, r) => (3 * sum) + r.Id), q => q.Aggregate(0, (sum, r) => sum + r.Id, sum => -sum),
        q => q.AggregateBy(r => r.Product, 0, (sum, r) => sum + r.Id, null), q => q.AggregateBy(r => r.Product, key => key, (sum, r) => sum + r.Id, null),
    ];

    private static IEnumerable<Query> InAnyOrder() =>
    [
        q => q.GroupBy(r => r.City, (city, rows) => city + rows.Count()), q => q.GroupBy(r => r.City, r => r.Id, (city, ids) => city + ids.Sum()),
        q => q.Select(r => r.City).Distinct(), q => q.CountBy(r => r.Product, null), q => q.Shuffle(),
    ];

    private static IEnumerable<Query> Totals()
    {
        ParameterExpression source = Expression.Parameter(typeof(IQueryable<Sale>), "q"), row = Expression.Parameter(typeof(Sale), "r");
        foreach (string name in new[] { nameof(Queryable.Sum), nameof(Queryable.Average) })
        {
            foreach (Type type in new[] { typeof(int), typeof(long), typeof(float), typeof(double), typeof(decimal) }.SelectMany(type => new[] { type, Syntax.Lifted(type) }))
            {
                LambdaExpression selector = Expression.Lambda(Expression.Convert(Expression.Property(row, Syntax.IsNullable(type) ? "Rating" : "Quantity"), type), row);
                Expression values = Expression.Call(typeof(Queryable), nameof(Queryable.Select), [typeof(Sale), type], source, selector);
                yield return Boxed(Expression.Call(typeof(Queryable), name, [typeof(Sale)], source, selector));
                yield return Boxed(Expression.Call(typeof(Queryable), name, null, values));
            }
        }

        Query Boxed(Expression total) => Expression.Lambda<Func<IQueryable<Sale>, object>>(Expression.Convert(total, typeof(object)), source);
    }

    [TestCaseSource(nameof(InOrder))]
    [TestCaseSource(nameof(Totals))]
    public void An_operator_gives_what_linq_gives(Query query)
    {
        Sales.Check(After(q => q.Where(r => r.Product < 3), query)).CanHop();
        Sales.Check(After(q => q.Where(r => r.Product < 0), query));
    }

    [TestCaseSource(nameof(InAnyOrder))]
    public void An_operator_gives_the_items_that_linq_gives(Query query)
    {
        Sales.CheckUnordered(After(q => q.Where(r => r.Product < 3), query)).CanHop();
        Sales.CheckUnordered(After(q => q.Where(r => r.Product < 0), query));
    }

    [Test]
    public void No_overload_is_missing_from_these_tests()
    {
        HashSet<MethodInfo> untested = [.. typeof(Queryable).GetMethods().Where(method => method.IsStatic && !method.IsDefined(typeof(ObsoleteAttribute)))];
        foreach (Query query in InOrder().Concat(InAnyOrder()).Concat(Totals()))
        {
            Syntax.Rewrite(query, node =>
            {
                untested.RemoveWhere(method => node is MethodCallExpression call && call.Method.HasSameMetadataDefinitionAs(method));
                return null;
            });
        }

        Assert.That(untested, Is.Empty);
    }

    [Test]
    public void Query_syntax_joins_and_nests()
    {
        Sales.Check(q =>
            from sale in q
            where sale.Product == 3
            join town in Towns on sale.City equals town into towns
            from town in towns.DefaultIfEmpty()
            orderby town descending, sale.Id
            select new { sale.Id, town }).Hops().Succeeds();
        Sales.Check(q => from a in q.Where(r => r.Id < 4) from b in q.Where(r => r.Day == a.Day) select a.Id - b.Id).Succeeds();
        Sales.Check(q => Towns.AsQueryable().Join(q.Where(r => r.Online), t => t, r => r.City, (t, r) => r.Id)).Succeeds();
    }

    [Test]
    public void Two_cubes_can_meet_in_one_query()
    {
        Cube<Sale>[] cubes = [.. Sales.Cubes];
        IQueryable<int> ids = cubes[0].Where(r => r.Product == 3).Select(r => r.Id).Except(cubes[1].Where(r => r.Online).Select(r => r.Id));
        Assert.That(ids.ToList(), Is.EquivalentTo(Sales.Rows.Where(r => r.Product == 3 && !r.Online).Select(r => r.Id)));
    }

    private static Query After(Expression<Func<IQueryable<Sale>, IQueryable<Sale>>> first, Query then) =>
        then.Update(Syntax.Inline(then, first.Body), first.Parameters);
}
