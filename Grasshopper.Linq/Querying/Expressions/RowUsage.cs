using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Grasshopper.Linq.Schema;
using Remotion.Linq.Clauses.Expressions;

namespace Grasshopper.Linq.Querying.Expressions;

/// <summary>What an expression needs of the row, which re-linq has resolved to a <see cref="QuerySourceReferenceExpression"/>.</summary>
internal sealed class RowUsage : ExpressionVisitor
{
    private readonly RowSchema _schema;
    private List<ParameterExpression>? _declared;

    private RowUsage(RowSchema schema) => _schema = schema;

    /// <summary>The stored members that it reads.</summary>
    public Column[] Columns { get; private set; } = [];

    /// <summary>Whether it needs a row object, for a computed property or to pass it on.</summary>
    public bool NeedsRow { get; private set; }

    public bool ReadsRow => NeedsRow || Columns.Length > 0;

    /// <summary>False if it makes a call that is known to give a new result each time.</summary>
    public bool IsPure { get; private set; } = true;

    /// <summary>Whether it creates an object whose members cannot be told from the tree.</summary>
    public bool CreatesOpaqueObject { get; private set; }

    /// <summary>Whether it uses a parameter of a lambda around it.</summary>
    public bool HasFreeParameter { get; private set; }

    /// <summary>False only if it is certain not to throw. The constructors of a transparent projection are taken not to.</summary>
    public bool MayThrow { get; private set; }

    /// <summary>Whether it joins conditions with <c>&amp;</c> or <c>|</c>, which evaluate both sides.</summary>
    public bool HasEagerLogic { get; private set; }

    public int Nodes { get; private set; }

    /// <summary>The one dimension of which it is a pure function, if there is one.</summary>
    public Column? OnlyDimension => this is { IsPure: true, NeedsRow: false, Columns: [{ IsDimension: true } column] } ? column : null;

    public static RowUsage Of(Expression expression, RowSchema schema)
    {
        RowUsage usage = new(schema);
        usage.Visit(expression);
        return usage;
    }

    /// <summary>The column that the node reads, if it is a stored member of the row, perhaps through a cast.</summary>
    public static Column? ColumnOf(Expression node, RowSchema schema)
    {
        Expression? owner = (node as MemberExpression)?.Expression;
        while (owner is UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast && cast.Type.IsAssignableFrom(schema.RowType))
        {
            owner = cast.Operand;
        }

        return owner is QuerySourceReferenceExpression ? schema.ColumnOf(((MemberExpression)node).Member) : null;
    }

    public override Expression? Visit(Expression? node)
    {
        if (node is null)
        {
            return null;
        }

        Nodes++;
        if (ColumnOf(node, _schema) is { } column)
        {
            Columns = Array.IndexOf(Columns, column) < 0 ? [.. Columns, column] : Columns;
            return node;
        }

        NeedsRow |= node is QuerySourceReferenceExpression;
        MayThrow = MayThrow || !Harmless.Is(node);
        HasEagerLogic |= node.NodeType is ExpressionType.And or ExpressionType.Or && node.Type == typeof(bool);
        CreatesOpaqueObject |= node is NewArrayExpression or ListInitExpression or NewExpression { Members: null };
        HasFreeParameter |= node is ParameterExpression parameter && _declared?.Contains(parameter) != true;
        IsPure &= !IsImpure(node);
        return node is QuerySourceReferenceExpression ? node : base.Visit(node);
    }

    protected override Expression VisitLambda<T>(Expression<T> node)
    {
        (_declared ??= []).AddRange(node.Parameters);
        Visit(node.Body);
        return node;
    }

    protected override Expression VisitBlock(BlockExpression node)
    {
        (_declared ??= []).AddRange(node.Variables);
        return base.VisitBlock(node);
    }

    protected override Expression VisitMemberInit(MemberInitExpression node)
    {
        CreatesOpaqueObject |= node.NewExpression.Arguments.Count > 0
            || !node.Bindings.All(binding => binding is MemberAssignment && HoldsWhatIsSet(binding.Member, node.Type));
        Visit(node.NewExpression.Arguments);
        Visit(node.Bindings, VisitMemberBinding);
        return node;
    }

    private static bool IsImpure(Expression node) =>
        (!node.Type.IsValueType && (typeof(Random).IsAssignableFrom(node.Type) || typeof(RandomNumberGenerator).IsAssignableFrom(node.Type)))
        || (node is MethodCallExpression { Method: var method }
            && (method.DeclaringType == typeof(RandomNumberGenerator)
                || (method.DeclaringType == typeof(Guid) && method.Name is nameof(Guid.NewGuid) or nameof(Guid.CreateVersion7))));

    private static bool HoldsWhatIsSet(MemberInfo member, Type owner) =>
        member is FieldInfo
        || (member is PropertyInfo { GetMethod: { } getter, SetMethod: { } setter }
            && (!getter.IsVirtual || getter.IsFinal || getter.DeclaringType == owner)
            && getter.IsDefined(typeof(CompilerGeneratedAttribute), false) && setter.IsDefined(typeof(CompilerGeneratedAttribute), false));
}
