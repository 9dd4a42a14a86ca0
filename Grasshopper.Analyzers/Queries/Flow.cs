using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Grasshopper.Analyzers.Queries;

/// <summary>Where each sequence in a member's body goes next: into an operator, through a local, or out of sight.</summary>
internal sealed class Flow
{
    private readonly Dictionary<IOperation, List<IOperation>> _next = [];
    private readonly HashSet<IOperation> _derived = [];

    public Flow(IOperation[] operations)
    {
        Locals = new Locals(operations);
        foreach (IOperation operation in operations.Where(operation => !operation.Type.IsCube()))
        {
            foreach (IOperation input in InputsOf(operation))
            {
                _derived.Add(operation);
                if (!_next.TryGetValue(input, out List<IOperation>? next))
                {
                    _next[input] = next = [];
                }

                next.Add(operation);
            }
        }
    }

    public Locals Locals { get; }

    /// <summary>The sequences that queries start from: cubes, and whatever comes from out of sight.</summary>
    public IEnumerable<IOperation> Sources => _next.Keys
        .Where(operation => !_derived.Contains(operation) && !operation.ConstantValue.HasValue && operation is not IThrowOperation)
        .OrderBy(operation => operation.Syntax.SpanStart);

    public IReadOnlyList<IOperation> Next(IOperation operation) => _next.TryGetValue(operation, out List<IOperation>? next) ? next : [];

    /// <summary>Whether code out of sight may add filters to a query that goes nowhere next.</summary>
    public bool Escapes(IOperation query) => query.Type.IsQueryable() && query.Syntax.Parent is not SpreadElementSyntax && query.Parent switch
    {
        IExpressionStatementOperation or IForEachLoopOperation => false,
        ISimpleAssignmentOperation { Target: IDiscardOperation } => false,
        ISimpleAssignmentOperation { Target: ILocalReferenceOperation target } => !Locals.IsFollowed(target.Local),
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => !Locals.IsFollowed(declarator.Symbol),
        IInvocationOperation call => call.TargetMethod.Name != "GetEnumerator",
        IArgumentOperation { Parent: IInvocationOperation call } when Operator.IsRunner(call.TargetMethod) => call.TargetMethod.Arity > 1,

        // An operator that is not followed, such as GroupBy, ends the cube's part of the query.
        IArgumentOperation { Parent: IInvocationOperation call } => !Operator.IsLinq(call.TargetMethod),
        _ => true,
    };

    // In q.Explain(x => x.Count(...)), x is q.
    private static IEnumerable<IOperation> QueryPassedTo(IParameterReferenceOperation reference) => reference.Ancestors().OfType<IInvocationOperation>()
        .Where(call => Operator.IsRunner(call.TargetMethod) && call.Argument(1)?.AsLambda()?.Symbol.SameAs(reference.Parameter.ContainingSymbol) == true)
        .Select(call => call.Argument(0)!);

    private IEnumerable<IOperation> InputsOf(IOperation operation) => operation switch
    {
        _ when Operator.Of(operation) is { } applied => [applied.Source],
        _ when !operation.Type.IsSequence() => [],
        IConversionOperation { OperatorMethod: null } conversion => [conversion.Operand],
        ITranslatedQueryOperation query => [query.Operation],
        IConditionalOperation { WhenFalse: { } otherwise } choice => [choice.WhenTrue, otherwise],
        ISwitchExpressionOperation choice => choice.Arms.Select(arm => arm.Value),
        ICoalesceOperation coalesce => [coalesce.Value, coalesce.WhenNull],
        IConditionalAccessOperation access => [access.WhenNotNull],
        ISimpleAssignmentOperation { Target: ILocalReferenceOperation target, Parent: not IExpressionStatementOperation } assignment
            when Locals.IsFollowed(target.Local) => [assignment.Value],
        ILocalReferenceOperation { Parent: ISimpleAssignmentOperation assignment } when assignment.Target == operation => [],
        ILocalReferenceOperation read when Locals.IsFollowed(read.Local) => Locals.ValuesAt(read),
        IParameterReferenceOperation reference => QueryPassedTo(reference),
        _ => [],
    };
}
