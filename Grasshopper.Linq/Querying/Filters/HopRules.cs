using System.Linq.Expressions;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Schema;

namespace Grasshopper.Linq.Querying.Filters;

/// <summary>Whether a condition can hop, judged by its shape alone, so that the analyzer can reach the same verdict.</summary>
internal static class HopRules
{
    public static bool CanHop(Logic term, RowSchema schema)
    {
        if (term.IsAnd)
        {
            return term.Flatten(isAnd: true, []).Exists(part => CanHop(part, schema));
        }

        List<Logic>? branches = term.IsOr ? term.Flatten(isAnd: false, [])
            : term.Body is ConditionalExpression choice && RowUsage.Of(choice.Test, schema) is { ReadsRow: false, IsPure: true }
                ? [new(choice.IfTrue, term.IsNegated), new(choice.IfFalse, term.IsNegated)]
                : null;
        if (branches is null)
        {
            return RowUsage.Of(term.Body, schema).OnlyDimension is not null;
        }

        // A branch that does not read the row is an optional filter's switch: it admits every row or none.
        branches.RemoveAll(branch => RowUsage.Of(branch.Body, schema) is { ReadsRow: false, IsPure: true });
        return branches.Count > 0 && branches.TrueForAll(branch => CanHop(branch, schema));
    }
}
