using System.Linq.Expressions;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Schema;
using Remotion.Linq;
using Remotion.Linq.Clauses;
using Remotion.Linq.Parsing.ExpressionVisitors;
using Remotion.Linq.Parsing.Structure;
using Remotion.Linq.Parsing.Structure.IntermediateModel;
using Remotion.Linq.Parsing.Structure.NodeTypeProviders;

namespace Grasshopper.Linq.Querying.Parsing;

/// <summary>
/// The start of a query that can be pushed down, as a re-linq query model: filters, an ordering and a projection, each resolved
/// to an expression of the row. The model is built from re-linq's nodes directly, because its parser compiles a delegate for
/// each captured variable, and takes ordinary code inside a lambda for a subquery.
/// </summary>
internal sealed class QueryHead
{
    // Each use of a projection repeats it, so a chain of them could double in size at every step.
    private const int MaxInlinedNodes = 2_000;

    private static readonly INodeTypeProvider NoSubqueries = new CompoundNodeTypeProvider([]);

    private readonly ClauseGenerationContext _context = new(NoSubqueries);
    private readonly QueryModel _model;
    private readonly List<RiskyValues> _riskyAtTerm = [];
    private IExpressionNode _node;
    private Expression? _opaque;

    public QueryHead(OperatorChain chain, RowSchema schema)
    {
        Schema = schema;
        _node = new MainSourceExpressionNode("r", chain.Root);
        _model = _node.Apply(null, _context);
        ReadOnlySpan<Operator> rest = chain.Operators;
        while (IsOpen && !rest.IsEmpty && TryApply(rest))
        {
            rest = rest[1..];
        }

        Rest = [.. rest];
        foreach (IBodyClause clause in _model.BodyClauses)
        {
            if (clause is OrderByClause order)
            {
                // Sorting is stable, so an earlier ordering breaks the ties of a later one.
                Orderings.InsertRange(0, order.Orderings.Select(by => new Ordering(by.Expression, by.OrderingDirection == OrderingDirection.Desc)));
            }
        }

        if (IsOpen && Rest is [{ HasTerminalPredicate: true, Lambda: { } predicate } last])
        {
            // All(p) looks for a row that fails p. The operator stays, with a predicate that every selected row satisfies.
            bool isAll = last.Name == nameof(Queryable.All);
            AddTerms(new Logic(Resolve(predicate), isAll));
            Rest = [last.WithLambda(Expression.Lambda(predicate.Type, Expression.Constant(!isAll), predicate.Parameters))];
            HasTakenPredicate = true;
        }
    }

    public RowSchema Schema { get; }

    /// <summary>The conditions on a row, in the order in which LINQ would try them.</summary>
    public List<Logic> Terms { get; } = [];

    public List<Ordering> Orderings { get; } = [];

    /// <summary>Whether the last operator of the head is an ordering.</summary>
    public bool EndsSorted => _node is not (MainSourceExpressionNode or WhereExpressionNode or SelectExpressionNode) && IsOpen;

    /// <summary>What the head's transparent projections might throw on.</summary>
    public RiskyValues Risky { get; private set; } = RiskyValues.None;

    /// <summary>As much of that as comes before the last ordering or filter.</summary>
    public RiskyValues RiskyBeforeSort { get; private set; } = RiskyValues.None;

    /// <summary>What each row has become by the end of the head.</summary>
    public Expression Element => _opaque ?? _model.SelectClause.Selector;

    /// <summary>Whether a later lambda can be resolved, that is, the projection can be seen through.</summary>
    public bool IsOpen => _opaque is null;

    /// <summary>The operators after the head.</summary>
    public Operator[] Rest { get; }

    /// <summary>Whether the one operator after the head has given its predicate to <see cref="Terms"/>.</summary>
    public bool HasTakenPredicate { get; }

    /// <summary>A lambda's body, with an expression in place of its parameter.</summary>
    public static Expression Substitute(LambdaExpression lambda, Expression element)
    {
        ParameterExpression parameter = lambda.Parameters[0];
        element = element.Type == parameter.Type ? element : Expression.Convert(element, parameter.Type);
        return TransparentIdentifierRemovingExpressionVisitor.ReplaceTransparentIdentifiers(ReplacingExpressionVisitor.Replace(parameter, element, lambda.Body));
    }

    /// <summary>One of the <see cref="Terms"/> as LINQ would run it on a row: after the projections that come before it.</summary>
    public Expression Check(int term) => _riskyAtTerm[term].Then(Terms[term].ToExpression());

    /// <summary>A lambda of the element as an expression of the row.</summary>
    public Expression Resolve(LambdaExpression lambda) => Substitute(lambda, Element);

    /// <summary>Whether a projection may be repeated wherever its result is used.</summary>
    public bool IsTransparent(Expression projection) =>
        RowUsage.Of(projection, Schema) is { IsPure: true, CreatesOpaqueObject: false, HasFreeParameter: false, Nodes: <= MaxInlinedNodes };

    private bool TryApply(ReadOnlySpan<Operator> rest)
    {
        if (rest[0].OnlyLambda is not { } lambda)
        {
            return false;
        }

        if (rest[0].Name == nameof(Queryable.Select) && Resolve(lambda) is var projection && !IsTransparent(projection))
        {
            _opaque = projection;
            return true;
        }

        MethodCallExpressionParseInfo info = new("r", _node, rest[0].Call);
        IExpressionNode? node = rest[0].Name switch
        {
            nameof(Queryable.Where) => new WhereExpressionNode(info, Retyped(lambda)),
            nameof(Queryable.Select) => new SelectExpressionNode(info, Retyped(lambda)),
            nameof(Queryable.OrderBy) when HasNoComparer(rest[1..]) => new OrderByExpressionNode(info, Retyped(lambda)),
            nameof(Queryable.OrderByDescending) when HasNoComparer(rest[1..]) => new OrderByDescendingExpressionNode(info, Retyped(lambda)),
            nameof(Queryable.ThenBy) => new ThenByExpressionNode(info, Retyped(lambda)),
            nameof(Queryable.ThenByDescending) => new ThenByDescendingExpressionNode(info, Retyped(lambda)),
            _ => null,
        };
        if (node is null)
        {
            return false;
        }

        (_node = node).Apply(_model, _context);
        if (node is SelectExpressionNode)
        {
            Risky = Risky.With(Element, Schema);
            return true;
        }

        if (node is WhereExpressionNode)
        {
            AddTerms(new Logic(((WhereClause)_model.BodyClauses[^1]).Predicate, false));
        }

        RiskyBeforeSort = Risky;
        return true;
    }

    private void AddTerms(Logic condition)
    {
        condition.Flatten(isAnd: true, Terms);
        while (_riskyAtTerm.Count < Terms.Count)
        {
            _riskyAtTerm.Add(Risky);
        }
    }

    // An ordering is pushed down whole or not at all.
    private static bool HasNoComparer(ReadOnlySpan<Operator> following) =>
        following is not [{ IsThenBy: true } next, ..] || (next.OnlyLambda is not null && HasNoComparer(following[1..]));

    // Through covariance, a lambda may take a base type of the element.
    private LambdaExpression Retyped(LambdaExpression lambda)
    {
        if (lambda.Parameters[0].Type == Element.Type)
        {
            return lambda;
        }

        ParameterExpression element = Expression.Parameter(Element.Type);
        return Expression.Lambda(Substitute(lambda, element), element);
    }
}
