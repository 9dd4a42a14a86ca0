using System.Linq.Expressions;

namespace Grasshopper.Tests.Differential;

/// <summary>A generated query, with what the oracle needs to know of it.</summary>
/// <param name="Source">Stands for the cube in <paramref name="Tree"/>.</param>
/// <param name="Tree">The calls of <see cref="Queryable"/> operators.</param>
/// <param name="Filter">The conjunction of the filters that come before any limit or grouping, as a function of the row.</param>
/// <param name="Key">The key by which rows are grouped or made distinct, as a function of the row, or null.</param>
/// <param name="KeyOfItem">Reads that key from an item of the answer.</param>
internal sealed record RandomQuery(ParameterExpression Source, Expression Tree, LambdaExpression Filter, LambdaExpression Key, Func<object, object> KeyOfItem)
{
    /// <summary>The last order that comes before any limit or grouping, or null.</summary>
    public Ranking Ranking { get; init; }

    public Outcome RunOn(IQueryable source)
    {
        Expression tree = Syntax.Rewrite(Tree, node => node == Source ? source.Expression : node is LambdaExpression ? node : null);
        return Outcome.Of(() => typeof(IQueryable).IsAssignableFrom(tree.Type) ? source.Provider.CreateQuery(tree) : source.Provider.Execute(tree));
    }
}
