using System.Linq.Expressions;
using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Querying.Filters;
using Grasshopper.Linq.Querying.Operations;
using Grasshopper.Linq.Querying.Parsing;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Telemetry;

namespace Grasshopper.Linq.Querying;

/// <summary>Runs the queries of one cube. <see cref="Run"/> shows a query's whole route.</summary>
internal sealed record CubeProvider(IQueryTarget Target) : IQueryProvider
{
    public CancellationToken Cancellation { get; init; }

    public ScanTrace? Trace { get; init; }

    public QueryMeasurement? Measurement { get; init; }

    /// <summary>The state that an enclosing query sees, and so this one too.</summary>
    public IRowSource? Pinned { get; init; }

    public IQueryable<TElement> CreateQuery<TElement>(Expression expression) => new CubeQuery<TElement>(this, expression);

    public IQueryable CreateQuery(Expression expression) =>
        expression.Type.GetInterfaces().Prepend(expression.Type).FirstOrDefault(type => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IQueryable<>)) is { } sequence
            ? Typed.Of(sequence.GenericTypeArguments[0]).Query(this, expression)
            : throw new ArgumentException($"The expression has the type {expression.Type.Name}, which is not a query.", nameof(expression));

    public TResult Execute<TResult>(Expression expression) => (TResult)Execute(expression)!;

    public object? Execute(Expression expression)
    {
        if (!expression.Type.IsValueType && typeof(IQueryable).IsAssignableFrom(expression.Type) && !ReturnsElement(expression))
        {
            return CreateQuery(expression);
        }

        CubeProvider provider = Enclosure.Join(this);
        using IRowSource rows = provider.Acquire();
        return Instruments.WantQueries ? QueryMeasurement.Execute(provider, expression, rows) : provider.Run(expression, rows);
    }

    public IEnumerable<T> Enumerate<T>(Expression expression)
    {
        CubeProvider provider = Enclosure.Join(this);
        using Lease lease = new(provider.Acquire());
        foreach (T item in Instruments.WantQueries ? QueryMeasurement.Enumerate<T>(provider, expression, lease.Rows) : (IEnumerable<T>)provider.Run(expression, lease.Rows)!)
        {
            yield return item;
            provider.ThrowIfStopped();
        }
    }

    /// <summary>Runs a lambda that finishes a query. However often it uses the query, it sees one state.</summary>
    public TResult Finish<T, TResult>(Expression query, Expression<Func<IQueryable<T>, TResult>> terminal)
    {
        using IRowSource rows = Acquire();
        Func<object?[], IQueryable<T>, TResult> run = CompiledShapes.Get<Func<object?[], IQueryable<T>, TResult>>(
            new TreePreparer().Visit(terminal.Body)!, [.. terminal.Parameters], out object?[] constants);
        return run(constants, new CubeQuery<T>(this with { Pinned = rows }, query));
    }

    /// <summary>The scan that selects the rows of a query that only filters.</summary>
    public ScanRequest Select(Expression query)
    {
        var chain = OperatorChain.Parse(query, this);
        return Request(chain, new QueryHead(chain, Target.Schema));
    }

    public bool IsRoot(Expression node) =>
        node is ConstantExpression { Value: IQueryable { Provider: CubeProvider provider } cube } && provider.Target == Target && cube.Expression == node;

    public void ThrowIfStopped()
    {
        Target.Scans.ThrowIfDisposed();
        Cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Parses the operators, pushes their head down as a filter and an operation, scans, and leaves the rest to LINQ to Objects.</summary>
    public object? Run(Expression expression, IRowSource rows)
    {
        using Enclosure enclosure = new(this, rows);
        var chain = OperatorChain.Parse(expression, this);
        QueryHead head = new(chain, Target.Schema);
        ScanRequest request = Request(chain, head);
        var operation = Operation.Choose(head);
        Measurement?.Operation = operation.Name;
        request = Target.Watch(request, operation.Name);
        object? result;
        try
        {
            result = operation.Run(rows, request);
        }
        catch (Exception error) when (operation.IsSpeculative && error is not (CubeException or OperationCanceledException or ObjectDisposedException or OutOfMemoryException))
        {
            // The scan now only skips rows. LINQ runs every operator on the others, and so decides what is thrown, if anything.
            operation = RowsOperation.Plan(new QueryHead(chain with { Operators = [] }, Target.Schema)) with { Remainder = chain.Operators };
            result = operation.Run(rows, request with { Conjuncts = [.. request.Conjuncts.Select(conjunct => Conjunct.Unchecked(conjunct.Filter))] });
        }

        return Remainder.Run(result, operation.Remainder, constant => Pin(constant, rows));
    }

    // First and its kind return an element, which may itself be a query.
    private static bool ReturnsElement(Expression expression) =>
        expression is MethodCallExpression { Method.IsGenericMethod: true } call && call.Method.GetGenericMethodDefinition().ReturnType.IsGenericParameter;

    private ScanRequest Request(OperatorChain chain, QueryHead head)
    {
        if (Target.RequiresHop)
        {
            Explainer.RequireHop(head);
        }

        return new(Target.Scans, new FilterTranslator(Target.Schema).Translate(head), Cancellation) { Strategy = chain.Strategy, Threshold = chain.Threshold, Trace = Trace, Counts = Measurement?.Counts };
    }

    private IRowSource Acquire()
    {
        ThrowIfStopped();
        return Pinned?.TryRetain() == true ? Pinned : Target.Acquire();
    }

    private object? Pin(object? constant, IRowSource rows) => constant is IQueryable { Provider: CubeProvider } cube && IsRoot(cube.Expression)
        ? Typed.Of(cube.ElementType).Query(this with { Pinned = rows, Trace = null, Measurement = null }, cube.Expression)
        : constant;
}
