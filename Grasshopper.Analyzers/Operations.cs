namespace Grasshopper.Analyzers;

/// <summary>Ways to look through the wrappers that the compiler puts around an expression.</summary>
internal static class Operations
{
    /// <summary>The operand under any conversions that run no code of the user's.</summary>
    public static IOperation Unconverted(this IOperation operation)
    {
        while (operation is IConversionOperation { OperatorMethod: null } conversion)
        {
            operation = conversion.Operand;
        }

        return operation;
    }

    /// <summary>The lambda that the operation is, whether it becomes a delegate or an expression tree.</summary>
    public static IAnonymousFunctionOperation? AsLambda(this IOperation operation) => operation.Unconverted() switch
    {
        IDelegateCreationOperation creation => creation.Target.AsLambda(),
        IOperation other => other as IAnonymousFunctionOperation,
    };

    /// <summary>The expression that a lambda returns. Null if it has statements.</summary>
    public static IOperation? Result(this IAnonymousFunctionOperation lambda) =>
        lambda.Body.Operations.Length == 1 ? (lambda.Body.Operations[0] as IReturnOperation)?.ReturnedValue : null;

    /// <summary>The argument for a parameter, wherever a name has put it in the call.</summary>
    public static IOperation? Argument(this IInvocationOperation call, int ordinal) =>
        call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == ordinal)?.Value;

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (IOperation? parent = operation.Parent; parent is not null; parent = parent.Parent)
        {
            yield return parent;
        }
    }

    /// <summary>The source text on one line, cut short if it would swamp a message.</summary>
    public static string Quote(this SyntaxNode syntax)
    {
        const int Longest = 80;
        string text = string.Join(" ", syntax.ToString().Split('\n').Select(line => line.Trim()));
        return text.Length <= Longest ? text : text.Substring(0, Longest - 3) + "...";
    }
}
