using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Grasshopper.Analyzers.Terms;

/// <summary>Whether the engine can read later lambdas through a Select. Each answer is null where it is not certain.</summary>
internal static class Projection
{
    public static bool? IsTransparent(IOperation selector)
    {
        bool?[] parts = [.. selector.DescendantsAndSelf().Select(IsTransparentPart)];
        return parts.Contains(false) ? false : parts.Contains(null) ? null : true;
    }

    /// <summary>Whether a member gives back just what it was given.</summary>
    public static bool? IsPlain(ISymbol member)
    {
        if (member is IFieldSymbol)
        {
            return true;
        }

        if (member is not IPropertySymbol { GetMethod: { } getter, SetMethod: { } setter } || member.IsVirtual || member.IsOverride)
        {
            return null;
        }

        if (member.IsCompiled())
        {
            return IsGenerated(getter) && IsGenerated(setter) ? true : null;
        }

        return member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() switch
        {
            ParameterSyntax => true,
            PropertyDeclarationSyntax { AccessorList: { } list } when list.Accessors.Any(accessor => accessor.Body is not null || accessor.ExpressionBody is not null) => false,
            PropertyDeclarationSyntax property when !property.Modifiers.Any(modifier => modifier.Text == "partial") => true,
            _ => null,
        };
    }

    private static bool IsGenerated(IMethodSymbol accessor) => accessor.HasAttribute("System.Runtime.CompilerServices", "CompilerGeneratedAttribute");

    private static bool? IsTransparentPart(IOperation operation) => operation switch
    {
        _ when Reads.IsImpure(operation) => false,
        IObjectCreationOperation { Arguments.Length: > 0 } or IObjectCreationOperation { Initializer: null } or IArrayCreationOperation => false,

        // With more than three values, the compiler passes them to string.Format in an array.
        IInterpolatedStringOperation text when text.Parts.Count(part => part is IInterpolationOperation) > 3 => null,
        ITypeParameterObjectCreationOperation or IInvalidOperation => null,
        { Parent: IObjectOrCollectionInitializerOperation } =>
            operation is ISimpleAssignmentOperation { Target: IMemberReferenceOperation target } ? IsPlain(target.Member) : null,
        _ => true,
    };
}
