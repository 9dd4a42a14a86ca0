using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OData.Query;
using Microsoft.OData.ModelBuilder;

namespace Grasshopper.Hosting.Tests;

/// <summary>OData as a plain <c>[EnableQuery]</c> applies it, which is with null propagation, on rows that have nulls.</summary>
internal sealed class ODataDefaultsTests
{
    private static readonly List<Visit> Visits =
        [.. Enumerable.Range(0, 3_000).Select(i => new Visit(i, i % 7 == 0 ? null : $"City {i % 13}", i % 5 == 0 ? null : i % 17, i % 3 == 0 ? null : i % 101))];

    [TestCase("City eq 'City 3' and Day gt 4", 0)]
    [TestCase("contains(City,'1') and Day le 4 and Amount ge 50", 0)]
    [TestCase("Day eq 3 or startswith(City,'City 1')", 0)]
    [TestCase("(Day ne 3 and City in ('City 1','City 2')) or (Day eq null and length(City) gt 6)", 0)]
    [TestCase("not (Day gt 3) and not contains(City,'1')", 0)]
    [TestCase("Day lt 9 and not (Amount gt 50 or Day eq 2)", 1)]
    [TestCase("Day lt 9 and Amount ne Day", 1)]
    public void A_filter_hops_and_treats_nulls_as_LINQ_to_Objects_does(string filter, int rowChecks)
    {
        using Cube<Visit> cube = Cube.Create<Visit>(new() { Tuning = new() { BlockRows = 8, TailRows = 100 } });
        cube.AddRange(Visits);
        IQueryable<Visit> query = Apply(filter, cube);
        Assert.That(query.OrderBy(r => r.Id).ToList(), Is.Not.Empty.And.EqualTo(Apply(filter, Visits.AsQueryable()).ToList()));
        Assert.That(query.Explain().CanHop, query.Explain().ToString());
        Assert.That(query.Explain().RowChecks, Has.Count.EqualTo(rowChecks));
    }

    private static IQueryable<Visit> Apply(string filter, IQueryable<Visit> visits)
    {
        ODataConventionModelBuilder model = new();
        model.EntitySet<Visit>("Visits");
        DefaultHttpContext context = new() { Request = { Scheme = "http", Host = new("localhost"), QueryString = QueryString.Create("$filter", filter) } };
        return (IQueryable<Visit>)new ODataQueryOptions<Visit>(new(model.GetEdmModel(), typeof(Visit), null), context.Request).ApplyTo(visits);
    }

    public sealed record Visit(int Id, [Dimension] string City, [Dimension] int? Day, int? Amount);
}
