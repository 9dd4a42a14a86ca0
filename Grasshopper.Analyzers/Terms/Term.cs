namespace Grasshopper.Analyzers.Terms;

/// <summary>An expression in a lambda of a query, with what the lambda's parameter stands for.</summary>
/// <param name="Element">The result of the last Select before the lambda. Null if the parameter is the cube's row.</param>
internal sealed record Term(IOperation Operation, IParameterSymbol Parameter, Term? Element)
{
    public bool IsParameter => Operation is IParameterReferenceOperation reference && reference.Parameter.SameAs(Parameter);

    public bool IsRow => IsParameter && Element is null;

    /// <summary>Null if the lambda is not a single expression.</summary>
    public static Term? Of(IAnonymousFunctionOperation? lambda, Term? element) =>
        lambda is { Symbol.Parameters.Length: > 0 } && lambda.Result() is { } result ? new Term(result, lambda.Symbol.Parameters[0], element) : null;

    /// <summary>Another expression of the same lambda.</summary>
    public Term Part(IOperation operation) => this with { Operation = operation };

    /// <summary>The expression that this one stands for, once earlier Selects are substituted.</summary>
    public Term Resolve() => Operation switch
    {
        _ when IsParameter && Element is not null => Element.Resolve(),
        IConversionOperation { Conversion.IsIdentity: true } conversion => Part(conversion.Operand).Resolve(),
        IMemberReferenceOperation { Instance: { } instance } access when Part(instance).Resolve().ValueOf(access.Member) is { } value => value.Resolve(),
        _ => this,
    };

    /// <summary>Like <see cref="Resolve"/>, and also looks through casts to a base class or an interface.</summary>
    public Term ResolveOwner()
    {
        Term owner = Resolve();
        return owner.Operation is IConversionOperation { OperatorMethod: null, IsTryCast: false } cast ? owner.Part(cast.Operand).ResolveOwner() : owner;
    }

    private Term? ValueOf(ISymbol member)
    {
        IEnumerable<IOperation> initializers = Operation switch
        {
            IAnonymousObjectCreationOperation anonymous => anonymous.Initializers,
            IObjectCreationOperation { Initializer: { } initializer } when Projection.IsPlain(member) == true => initializer.Initializers,
            _ => Enumerable.Empty<IOperation>(),
        };

        return initializers.OfType<ISimpleAssignmentOperation>()
            .Where(assignment => assignment.Target is IMemberReferenceOperation target && target.Member.SameAs(member))
            .Select(assignment => Part(assignment.Value))
            .FirstOrDefault();
    }
}
