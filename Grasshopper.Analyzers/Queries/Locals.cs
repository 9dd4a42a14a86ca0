using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Grasshopper.Analyzers.Queries;

/// <summary>Which values a local variable may hold where it is read. It may name too many, but never too few.</summary>
internal sealed class Locals
{
    private readonly Dictionary<ISymbol, List<Write>> _writes = new(SymbolEqualityComparer.Default);
    private readonly bool _hasJumps;

    /// <param name="operations">All of one member's body, parents before their children.</param>
    public Locals(IEnumerable<IOperation> operations)
    {
        foreach (IOperation operation in operations)
        {
            _hasJumps |= operation is IBranchOperation { BranchKind: BranchKind.GoTo };
            if (operation is IVariableDeclaratorOperation { Parent: IVariableDeclarationOperation declaration, Symbol.IsRef: false } declarator)
            {
                _writes[declarator.Symbol] = declarator.Initializer is { } initializer ? [new Write(initializer.Value, declaration.Parent)] : [];
            }
            else if (operation is ILocalReferenceOperation reference && _writes.TryGetValue(reference.Local, out List<Write>? writes))
            {
                if (reference.Parent is ISimpleAssignmentOperation assignment && assignment.Target == reference)
                {
                    writes.Add(new Write(assignment.Value, assignment.Parent as IExpressionStatementOperation));
                }
                else if (MayWrite(reference))
                {
                    _writes.Remove(reference.Local);
                }
            }
        }
    }

    /// <summary>Whether every write to the local is an initializer or a plain assignment.</summary>
    public bool IsFollowed(ILocalSymbol local) => _writes.ContainsKey(local);

    /// <summary>The lambda that an argument is, or that is the only value of the local that it names.</summary>
    public IAnonymousFunctionOperation? LambdaOf(IOperation? argument) =>
        argument is ILocalReferenceOperation reference && _writes.TryGetValue(reference.Local, out List<Write>? writes) && writes.Count == 1
            ? writes[0].Value.AsLambda()
            : argument?.AsLambda();

    public IEnumerable<IOperation> ValuesAt(ILocalReferenceOperation read)
    {
        List<Write> writes = _writes[read.Local];
        IOperation[] around = [.. read.Ancestors()];
        IOperation? function = FunctionOf(read);

        // A write that is a statement of a block around the read always runs first, and so hides those before it.
        int last = _hasJumps ? -1 : writes.FindLastIndex(write =>
            IsBefore(write.Value, read) && write.Statement?.Parent is IBlockOperation block && around.Contains(block) && FunctionOf(block) == function);
        if (last < 0)
        {
            return writes.Select(write => write.Value);
        }

        IOperation? loop = around.TakeWhile(parent => parent != writes[last].Statement!.Parent).LastOrDefault(parent => parent is ILoopOperation);
        return writes
            .Where((write, i) => (i >= last && IsBefore(write.Value, read)) || FunctionOf(write.Value) != function || write.Value.Ancestors().Contains(loop))
            .Select(write => write.Value);
    }

    private static bool IsBefore(IOperation first, IOperation second) => first.Syntax.Span.End <= second.Syntax.SpanStart;

    private static IOperation? FunctionOf(IOperation operation) =>
        operation.Ancestors().FirstOrDefault(parent => parent is IAnonymousFunctionOperation or ILocalFunctionOperation);

    private static bool MayWrite(ILocalReferenceOperation reference) =>
        reference.Syntax.Parent is RefExpressionSyntax
        || reference.Parent is ITupleOperation or IArgumentOperation { Parameter.RefKind: not RefKind.None }
        || (reference.Parent is IAssignmentOperation assignment && assignment.Target == reference);

    /// <param name="Statement">The statement, if the write is all that it does.</param>
    private sealed record Write(IOperation Value, IOperation? Statement);
}
