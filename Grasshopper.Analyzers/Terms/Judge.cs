using Grasshopper.Analyzers.Rows;

namespace Grasshopper.Analyzers.Terms;

/// <summary>Decides from its shape whether a predicate hops, by the rule that the engine's planner follows.</summary>
/// <param name="promoted">A measure to take for a dimension, to learn whether marking it would help.</param>
internal sealed class Judge(RowMembers row, ISymbol? promoted = null)
{
    public Verdict Decide(Term predicate, bool negated) => Decide(predicate, negated, alias: null);

    private static bool? IsConjunction(IOperation operation) =>
        operation is IBinaryOperation { OperatorMethod: null, Type.SpecialType: SpecialType.System_Boolean } binary
            ? binary.OperatorKind switch
            {
                BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.And => true,
                BinaryOperatorKind.ConditionalOr or BinaryOperatorKind.Or => false,
                _ => null,
            }
            : null;

    // A long chain of one operator is a deep tree, so it is walked without recursion.
    private static Stack<IOperation> Operands(IOperation chain)
    {
        Stack<IOperation> operands = [];
        bool? kind = IsConjunction(chain);
        while (chain is IBinaryOperation binary && IsConjunction(chain) == kind)
        {
            operands.Push(binary.RightOperand);
            chain = binary.LeftOperand;
        }

        operands.Push(chain);
        return operands;
    }

    private static Verdict Combine(Hop hop, Verdict[] parts) =>
        new(hop, [.. parts.SelectMany(part => part.Restrictions)], [.. parts.SelectMany(part => part.Obstacles)]);

    private static Verdict Either(Verdict[] branches, SyntaxNode syntax)
    {
        Verdict[] filters = [.. branches.Where(branch => branch.Hop != Hop.NoFilter)];
        if (filters.Length <= 1)
        {
            return filters.FirstOrDefault() ?? Verdict.NoFilter;
        }

        if (filters.FirstOrDefault(branch => branch.Hop == Hop.No)?.Obstacles[0] is { } obstacle)
        {
            return Verdict.Blocked(syntax, $"every branch must hop, and '{obstacle.Syntax.Quote()}' cannot: {obstacle.Reason}", obstacle.Measure);
        }

        return (filters.Min(branch => branch.Hop), filters.Max(branch => branch.Hop)) switch
        {
            (Hop.Yes, _) => Combine(Hop.Yes, filters),
            (_, Hop.Chance) => Verdict.Chance,
            (Hop.Chance, Hop.Yes) => Verdict.Blocked(syntax, "one of its branches draws a random value for each row"),
            _ => Verdict.Unknown,
        };
    }

    // The alias is the name by which the filter knows an expression of an earlier Select. Reports point at it.
    private Verdict Decide(Term written, bool negated, SyntaxNode? alias)
    {
        SyntaxNode syntax = alias ?? written.Operation.Syntax;
        Term term = written.Resolve();
        while (term.Operation is IUnaryOperation { OperatorKind: UnaryOperatorKind.Not, OperatorMethod: null, IsLifted: false } not)
        {
            term = term.Part(not.Operand).Resolve();
            negated = !negated;
        }

        alias ??= term.Parameter.SameAs(written.Parameter) ? null : syntax;
        Verdict[] DecideAll(IEnumerable<IOperation> parts) => [.. parts.Select(part => Decide(term.Part(part), negated, alias))];

        if (IsConjunction(term.Operation) is { } isConjunction)
        {
            Verdict[] parts = DecideAll(Operands(term.Operation));
            return isConjunction != negated ? Combine(parts.Max(part => part.Hop), parts) : Either(parts, syntax);
        }

        if (term.Operation is IConditionalOperation { WhenFalse: { } otherwise } choice
            && new Reads(term.Part(choice.Condition), row) is { UsesRow: false, IsRandom: false } condition)
        {
            return condition.IsUncertain ? Verdict.Unknown : Either(DecideAll([choice.WhenTrue, otherwise]), syntax);
        }

        return DecideSingle(term, syntax);
    }

    private Verdict DecideSingle(Term term, SyntaxNode syntax)
    {
        Reads reads = new(term, row);
        if (reads.IsUncertain || !reads.UsesRow)
        {
            return reads.IsUncertain ? Verdict.Unknown : reads.IsRandom ? Verdict.Chance : Verdict.NoFilter;
        }

        if (reads.WholeRow is { } use)
        {
            return Verdict.Blocked(syntax, use.Ancestors().FirstOrDefault(parent => parent is not (IConversionOperation or IArgumentOperation)) is IInvocationOperation call
                ? $"it passes the whole row to '{call.TargetMethod.Name}'"
                : "it uses the whole row");
        }

        ISymbol member = reads.Members[0];
        return reads switch
        {
            { Members.Count: > 1 } => Verdict.Blocked(syntax, $"it reads both '{member.Name}' and '{reads.Members[1].Name}'"),
            { IsRandom: true } => Verdict.Blocked(syntax, "it draws a random value for each row"),
            _ when row.IsDimension(member) || member.SameAs(promoted) => new Verdict(Hop.Yes, [term], []),
            _ when row.IsStored(member) => Verdict.Blocked(syntax, $"'{member.Name}' is a measure, not a dimension", member),
            _ when row.IsComputed(member) => Verdict.Blocked(syntax, $"'{member.Name}' is computed, not stored"),
            _ => Verdict.Blocked(syntax, $"'{member.Name}' is not a dimension"),
        };
    }
}
