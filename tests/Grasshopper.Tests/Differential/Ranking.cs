using System.Linq.Expressions;

namespace Grasshopper.Tests.Differential;

/// <summary>The first key of a query's order, as a function of the row. Rows that rank below all that the query needs may be skipped.</summary>
/// <param name="Operator">The call that orders: <c>OrderBy</c>, <c>MinBy</c> or their opposites.</param>
/// <param name="Key">Its key.</param>
/// <param name="HasTieBreaker">Whether a later key, or an earlier order, decides among rows with equal keys.</param>
internal sealed record Ranking(MethodCallExpression Operator, Expression Key, bool HasTieBreaker)
{
    public int Compare(object left, object right) => Operator.Method.Name switch
    {
        "MinBy" when left is null || right is null => Comparer<object>.Default.Compare(right, left),
        "OrderBy" or "MinBy" => Comparer<object>.Default.Compare(left, right),
        _ => Comparer<object>.Default.Compare(right, left),
    };

    /// <summary>How many rows of the order the query needs.</summary>
    public long Needed(Expression tree)
    {
        Stack<MethodCallExpression> calls = [];
        for (; tree != Operator; tree = calls.Peek().Arguments[0])
        {
            calls.Push((MethodCallExpression)tree);
        }

        (long start, long end, bool isCut) = (0, Operator.Method.Name is "MinBy" or "MaxBy" ? 1 : long.MaxValue, false);
        foreach (MethodCallExpression call in calls)
        {
            long Count() => Math.Max(0, Expression.Lambda<Func<int>>(call.Arguments[1]).Compile(preferInterpretation: true)());
            switch (call.Method.Name)
            {
                case "Skip":
                    (start, isCut) = (start + Count(), true);
                    break;
                case "Take":
                    (end, isCut) = (Math.Min(end, start + Count()), true);
                    break;
                case "First" or "FirstOrDefault" when !isCut || call.Arguments.Count == 1:
                    return Math.Min(end, start + 1);
                case "Select" or "ThenBy" or "ThenByDescending":
                case "Where" when !isCut:
                    break;
                default:
                    return end;
            }
        }

        return end;
    }
}
