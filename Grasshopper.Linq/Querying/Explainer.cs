using System.Linq.Expressions;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Querying.Filters;
using Grasshopper.Linq.Querying.Operations;
using Grasshopper.Linq.Querying.Parsing;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying;

/// <summary>Describes how a query would run, without reading a row.</summary>
internal static class Explainer
{
    public static QueryPlan Explain(CubeProvider provider, Expression query)
    {
        provider.ThrowIfStopped();

        RowSchema schema = provider.Target.Schema;
        var chain = OperatorChain.Parse(QueryIn(query), provider);
        QueryHead head = new(chain, schema);
        var operation = Operation.Choose(head);
        FilterTranslator translator = new(schema);
        List<string> restrictions = [], columnFilters = [], rowChecks = [];
        List<Column> columns = [.. operation.Columns];
        foreach (Logic term in head.Terms)
        {
            var usage = RowUsage.Of(term.Body, schema);
            columns.AddRange(usage.NeedsRow ? schema.Columns : usage.Columns);
            bool hops = HopRules.CanHop(term, schema), isChecked = (usage.ReadsRow || !usage.IsPure) && translator.TranslateConjunct(term).Leaves().Contains(Filter.Unknown);
            (hops ? restrictions : usage.ReadsRow && !isChecked ? columnFilters : null)?.Add(TermText.Of(term));
            (isChecked ? rowChecks : null)?.Add(TermText.Of(term));
        }

        Conjunct[] conjuncts = [.. translator.Translate(head).Select(conjunct => Conjunct.Unchecked(conjunct.Filter))];
        ScanRequest request = new(provider.Target.Scans, conjuncts, provider.Cancellation) { Strategy = chain.Strategy, Threshold = chain.Threshold };
        (HopCosts costs, Reach? reach) = provider.Target.Estimate(request, operation.Sink);
        return new QueryPlan
        {
            Costs = costs,
            Reach = reach,
            Restrictions = restrictions,
            ColumnFilters = columnFilters,
            RowChecks = rowChecks,
            Operation = operation.Name,
            Columns = [.. schema.Columns.Intersect(columns).Select(column => column.Name)],
            Remainder = [.. operation.Remainder.Select(next => next.Name)],
        };
    }

    /// <exception cref="CubeException">The query has a filter, and no part of it can hop.</exception>
    public static void RequireHop(QueryHead head)
    {
        RowSchema schema = head.Schema;
        if (head.Terms.Exists(term => HopRules.CanHop(term, schema)))
        {
            return;
        }

        string? filter = head.Terms.Where(term => RowUsage.Of(term.Body, schema).ReadsRow).Select(term => $"'{TermText.Of(term)}' is not a condition on one dimension")
            .Concat(LateFilters(head).Select(next => $"its {next.Name} comes after {(head.IsOpen ? head.Rest[0].Name : "a Select that it cannot see through")}"))
            .FirstOrDefault();
        if (filter is not null)
        {
            throw new CubeException($"The query cannot hop, and {nameof(CubeOptions.RequireHop)} is set: {filter}. Filter on a [Dimension] member first.");
        }
    }

    // Filters on rows, or on their projections, that the head did not take. A filter on groups or on joined pairs is not one.
    private static IEnumerable<Operator> LateFilters(QueryHead head) => head.HasTakenPredicate ? [] : head.Rest
        .TakeWhile(next => next.Name is not (nameof(Queryable.GroupBy) or nameof(Queryable.CountBy) or nameof(Queryable.AggregateBy) or nameof(Queryable.Chunk)
            or nameof(Queryable.SelectMany) or nameof(Queryable.Zip)) && !next.Name.EndsWith(nameof(Queryable.Join), StringComparison.Ordinal))
        .Where(next => next.HasTerminalPredicate || next.Name == nameof(Queryable.Where));

    // A terminal lambda may go on from the query's result, as in q.ToList(), q.First().City or q.Count() / 2.
    private static Expression QueryIn(Expression node) => node switch
    {
        _ when typeof(IQueryable).IsAssignableFrom(node.Type) => node,
        MethodCallExpression call when call.Method.DeclaringType == typeof(Queryable) => node,
        MethodCallExpression { Object: { } owner } => QueryIn(owner),
        MethodCallExpression { Arguments: [var first, ..] } => QueryIn(first),
        MemberExpression { Expression: { } owner } => QueryIn(owner),
        UnaryExpression unary => QueryIn(unary.Operand),
        BinaryExpression binary => QueryIn(binary.Left),
        _ => throw new ArgumentException("The ending must begin with the query, as in q => q.Sum(r => r.Amount)."),
    };
}
