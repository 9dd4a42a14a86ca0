using Grasshopper.Analyzers.Rows;
using Grasshopper.Analyzers.Terms;

namespace Grasshopper.Analyzers.Queries;

/// <summary>Follows every query in a member's body from its source to its ends, and collects the filters on the way.</summary>
internal sealed class QueryWalk
{
    // Optional filters add a few states each, but each optional Select doubles them.
    private const int MostPoints = 10_000;

    private readonly Flow _flow;
    private readonly Dictionary<(IOperation, QueryState), Point> _points = [];
    private readonly Queue<Point> _pending = [];
    private readonly Dictionary<IOperation, Filter> _filters = [];

    private QueryWalk(Flow flow) => _flow = flow;

    /// <summary>The filters in the order of the source text. None if the body has no cube, or is too tangled to judge.</summary>
    public static Filter[] FiltersIn(IOperation body, Func<ITypeSymbol, RowMembers> rowOf, CancellationToken cancellationToken)
    {
        if (!body.DescendantsAndSelf().Any(operation => operation.Type.IsCube()))
        {
            return [];
        }

        QueryWalk walk = new(new Flow([.. body.DescendantsAndSelf()]));
        foreach (IOperation source in walk._flow.Sources)
        {
            RowMembers? row = source.Type.IsCube() ? rowOf(((INamedTypeSymbol)source.Type!).TypeArguments[0]) : null;
            walk.Reach(source, row is { IsUnderstood: true } ? new QueryState(row, Hop.NoFilter) : QueryState.Unknown);
        }

        return walk.Run(cancellationToken);
    }

    private Filter[] Run(CancellationToken cancellationToken)
    {
        while (_pending.Count > 0)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (_points.Count > MostPoints)
            {
                return [];
            }

            Point point = _pending.Dequeue();
            point.Next.AddRange(_flow.Next(point.Operation).Select(next => Step(point.State, next)));
        }

        foreach (IGrouping<Filter, Point> starts in _points.Values.Where(point => point.Filter is not null).GroupBy(point => point.Filter!))
        {
            cancellationToken.ThrowIfCancellationRequested();
            FindEnds(starts.Key, starts);
        }

        return [.. _filters.OrderBy(entry => entry.Key.Syntax.Span.End).Select(entry => entry.Value)];
    }

    private Point Step(QueryState state, IOperation operation)
    {
        if (Operator.Of(operation) is not { } applied)
        {
            // A list that is kept in a variable was loaded on purpose.
            return Reach(operation, operation is ILocalReferenceOperation ? state with { Exit = null } : state);
        }

        IAnonymousFunctionOperation? lambda = _flow.Locals.LambdaOf(applied.Function);
        if (!applied.IsFilter)
        {
            return Reach(operation, state.After(applied, lambda));
        }

        // A lambda in a local may serve several queries, and is judged by all of them.
        IOperation key = lambda is null || applied.IsEnumerable ? operation : lambda;
        if (!_filters.TryGetValue(key, out Filter? filter))
        {
            _filters[key] = filter = new Filter(lambda);
        }

        Verdict verdict = state.Decide(applied, lambda);
        filter.Arrivals.Add(new Arrival(applied, state, verdict));
        Point point = Reach(operation, state.After(applied, lambda).And(verdict.Hop));
        point.Filter = filter;
        return point;
    }

    private Point Reach(IOperation operation, QueryState state)
    {
        if (!_points.TryGetValue((operation, state), out Point? point))
        {
            _points[(operation, state)] = point = new Point(operation, state);
            _pending.Enqueue(point);
        }

        return point;
    }

    private void FindEnds(Filter filter, IEnumerable<Point> starts)
    {
        HashSet<Point> seen = [.. starts];
        Stack<Point> pending = new(seen);
        while (pending.Count > 0)
        {
            Point point = pending.Pop();
            if (point.Next.Count == 0)
            {
                filter.Outcomes.Add(point.State.And(point.State.IsOpen && _flow.Escapes(point.Operation) ? Hop.Unknown : Hop.NoFilter).Hop);
            }

            if (point.Filter is { } follower && follower != filter)
            {
                filter.Followers.Add(follower);
            }

            foreach (Point next in point.Next.Where(seen.Add))
            {
                pending.Push(next);
            }
        }
    }

    /// <summary>An expression, with one of the states that the query it gives may be in.</summary>
    private sealed class Point(IOperation operation, QueryState state)
    {
        public IOperation Operation => operation;

        public QueryState State => state;

        public List<Point> Next { get; } = [];

        public Filter? Filter { get; set; }
    }
}
