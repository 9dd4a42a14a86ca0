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

        // A terminal lambda may end in calls that only collect the result, such as ToList.
        while (query is MethodCallExpression { Object: null, Arguments: [var source, ..] } call && call.Method.DeclaringType == typeof(Enumerable))
        {
            query = source;
        }

        RowSchema schema = provider.Engine.Schema;
        var chain = OperatorChain.Parse(query, provider);
        QueryHead head = new(chain, schema);
        var operation = Operation.Choose(head);
        FilterTranslator translator = new(schema);
        List<string> restrictions = [], columnFilters = [], rowChecks = [];
        List<Column> columns = [.. operation.Columns];
        foreach (Logic term in head.Terms)
        {
            var usage = RowUsage.Of(term.Body, schema);
            columns.AddRange(usage.NeedsRow ? schema.Columns : usage.Columns);
            bool hops = HopRules.CanHop(term, schema), isChecked = (usage.ReadsRow || !usage.IsPure) && HasUnknown(translator.Translate(term));
            (hops ? restrictions : usage.ReadsRow && !isChecked ? columnFilters : null)?.Add(TermText.Of(term));
            (isChecked ? rowChecks : null)?.Add(TermText.Of(term));
        }

        return new QueryPlan
        {
            Costs = HopCosts.Of(provider.Engine, chain, head.Terms.Where(term => HopRules.CanHop(term, schema)).Select(translator.Translate)),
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
            .Concat(head.Rest.Where(next => !head.HasTakenPredicate && (next.HasTerminalPredicate || next.Name == nameof(Queryable.Where)) && next.Lambda?.Parameters[0].Type == schema.RowType)
                .Select(next => $"its {next.Name} comes after {head.Rest[0].Name}"))
            .FirstOrDefault();
        if (filter is not null)
        {
            throw new CubeException($"The query cannot hop, and {nameof(CubeOptions.RequireHop)} is set: {filter}. Filter on a [Dimension] member first.");
        }
    }

    private static bool HasUnknown(Filter filter) => filter switch
    {
        Filter.And and => Array.Exists(and.Parts, HasUnknown),
        Filter.Or or => Array.Exists(or.Parts, HasUnknown),
        _ => filter is not Filter.Term,
    };
}
