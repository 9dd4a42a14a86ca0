using Grasshopper.Analyzers.Rows;

namespace Grasshopper.Analyzers.Terms;

/// <summary>What a term reads of the row.</summary>
internal sealed class Reads
{
    public Reads(Term whole, RowMembers row)
    {
        HashSet<Term> seen = [];
        Stack<Term> pending = new([whole]);
        while (pending.Count > 0)
        {
            Term written = pending.Pop();
            Term term = written.Resolve();

            // A constant reads nothing, even nameof(r.City).
            if (!term.Operation.ConstantValue.HasValue && seen.Add(term) && !Note(written, term, row))
            {
                foreach (IOperation child in term.Operation.ChildOperations.Reverse())
                {
                    pending.Push(term.Part(child));
                }
            }
        }
    }

    /// <summary>The row's members, in the order of their first use.</summary>
    public List<ISymbol> Members { get; } = [];

    /// <summary>A place where the row itself is used, and not one of its members.</summary>
    public IOperation? WholeRow { get; private set; }

    public bool IsRandom { get; private set; }

    /// <summary>The term is half typed, or reads something that cannot be traced to the row's members.</summary>
    public bool IsUncertain { get; private set; }

    public bool UsesRow => WholeRow is not null || Members.Count > 0;

    public static bool IsImpure(IOperation operation) => IsRandomSource(operation.Type) || (operation is IInvocationOperation { TargetMethod: { } method }
        && (IsRandomSource(method.ContainingType) || (method.Name is "NewGuid" or "CreateVersion7" && method.ContainingType.Is("System", "Guid"))));

    private static bool IsRandomSource(ITypeSymbol? type) =>
        type.Lineage().Any(level => level.Is("System", "Random") || level.Is("System.Security.Cryptography", "RandomNumberGenerator"));

    // True if there is no need to look inside the term.
    private bool Note(Term written, Term term, RowMembers row)
    {
        IOperation operation = term.Operation;
        IsRandom |= IsImpure(operation);
        IsUncertain |= operation is IInvalidOperation || operation.Type?.TypeKind == TypeKind.Error;

        // An object that a Select made is used in some other way than by reading back a member.
        IsUncertain |= operation is IAnonymousObjectCreationOperation or IObjectCreationOperation && !term.Parameter.SameAs(written.Parameter);
        IsUncertain |= operation is IConversionOperation { IsTryCast: true } cast && term.Part(cast.Operand).ResolveOwner().IsRow;

        if (term.IsRow)
        {
            WholeRow ??= written.Operation;
            return true;
        }

        if (operation is not IMemberReferenceOperation { Instance: { } instance, Member: IFieldSymbol or IPropertySymbol { IsIndexer: false } } access
            || !term.Part(instance).ResolveOwner().IsRow)
        {
            return false;
        }

        ISymbol? member = row.Find(access.Member);
        IsUncertain |= member is null;
        if (member is not null && !Members.Any(member.SameAs))
        {
            Members.Add(member);
        }

        return true;
    }
}
