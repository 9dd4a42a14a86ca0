using Grasshopper.Linq.Querying.Expressions;
using Grasshopper.Linq.Querying.Parsing;

namespace Grasshopper.Linq.Querying.Operations;

/// <summary>The rows of a sequence from <paramref name="Start"/> up to <paramref name="End"/>, which is what some <c>Skip</c>s and <c>Take</c>s leave.</summary>
internal readonly record struct Window(long Start, long End)
{
    public static Window All => new(0, long.MaxValue);

    /// <summary>Null unless the operator is a <c>Skip</c> or a <c>Take</c> of a number of rows.</summary>
    public Window? After(Operator next) => next.Name switch
    {
        nameof(Queryable.Skip) => this with { Start = Math.Min(End, Start + NumberOf(next)!.Value) },
        nameof(Queryable.Take) when NumberOf(next) is { } count => Take(count),
        _ => null,
    };

    /// <summary>How many rows the operators that follow can look at. They still run, on that many.</summary>
    public long Reach(ReadOnlySpan<Operator> operators, QueryHead head) => operators switch
    {
        [var next, .. var rest] when After(next) is { } narrower => narrower.Reach(rest, head),
        [{ Name: nameof(Queryable.Select), OnlyLambda: not null }, .. var rest] => Reach(rest, head),
        [{ Name: nameof(Queryable.ElementAt) or nameof(Queryable.ElementAtOrDefault) } next] when NumberOf(next) is { } index => Take(index + 1).End,
        [{ Name: nameof(Queryable.First) or nameof(Queryable.FirstOrDefault) } next] when next.Lambda is null || head.HasTakenPredicate => Take(1).End,
        _ => End,
    };

    private static long? NumberOf(Operator next) => next.Arguments[0].Type == typeof(int) ? Math.Max(0, (int)CapturedValues.Evaluate(next.Arguments[0])!) : null;

    private Window Take(long count) => this with { End = Math.Min(End, Start + count) };
}
