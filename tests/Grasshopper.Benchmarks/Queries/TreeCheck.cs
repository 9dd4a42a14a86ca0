using System.Linq.Expressions;
using System.Reflection;
using Grasshopper.Benchmarks.Data;

namespace Grasshopper.Benchmarks.Queries;

/// <summary>Proves that terms build, node for node, the tree that this compiler builds.</summary>
internal sealed class TreeCheck : ExpressionVisitor
{
    private readonly List<string> _nodes = [];

    public static void Verify()
    {
        (DateOnly day, string code, int number) = (default, "", 0);
        (DateOnly[] days, string[] codes, int[] numbers) = ([], [], []);
        Compare("0,Point,2001-01-01;1,Point,SFO;3,Point,1", r => r.Day == day && r.Origin == code && r.Distance == number);
        Compare("0,Range,2001-01-01;4,Range,1", r => r.Day >= day && r.Day <= day && r.Hour >= number && r.Hour <= number);
        Compare("0,Set,2001-01-01;1,Set,SFO;4,Set,1", r => days.Contains(r.Day) && codes.Contains(r.Origin) && numbers.Contains(r.Hour));
    }

    public override Expression? Visit(Expression? node)
    {
        // Closures differ in their class and the names of their fields, and in nothing that a provider can use.
        if (node is MemberExpression { Expression: ConstantExpression } captured)
        {
            _nodes.Add($"captured {captured.Member.MemberType} {node.Type}");
            return node;
        }

        if (node is not null)
        {
            MemberInfo? member = (node as BinaryExpression)?.Method ?? (node as MethodCallExpression)?.Method ?? (node as MemberExpression)?.Member;
            _nodes.Add($"{node.NodeType} {node.Type} {member?.DeclaringType} {member}");
        }

        return base.Visit(node);
    }

    private static void Compare(string filters, Expression<Func<Flight, bool>> compiled)
    {
        Expression built = Term.Predicate<Flight>(new Flights("", 0).TermsOf(Query.Parse($"Sum;0;{filters}")));
        (string ours, string theirs) = (NodesOf(built), NodesOf(compiled));
        if (ours != theirs)
        {
            throw new InvalidOperationException($"The benchmark builds\n{ours}\nwhere the compiler builds\n{theirs}");
        }
    }

    private static string NodesOf(Expression tree)
    {
        var check = new TreeCheck();
        check.Visit(tree);
        return string.Join('\n', check._nodes);
    }
}
