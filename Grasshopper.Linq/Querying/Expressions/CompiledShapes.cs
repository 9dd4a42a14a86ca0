using System.Collections.Concurrent;
using System.Linq.Expressions;
using System.Runtime.InteropServices;

namespace Grasshopper.Linq.Querying.Expressions;

/// <summary>
/// Compiles expressions, and caches the code by the shape of the tree. Every constant comes out first, so queries that differ
/// only in their values share code, and the cache keeps no closure alive.
/// </summary>
internal static class CompiledShapes
{
    public const int MaxShapes = 1024;
    private const int MaxTokens = 1 << 20;

    private static readonly ParameterExpression Constants = Expression.Parameter(typeof(object[]), "constants");
    private static readonly ConcurrentDictionary<Shape, Delegate> Cache = new();
    private static int _tokens;

    public static int Count => Cache.Count;

    /// <summary>A delegate that takes the constants, and then the parameters.</summary>
    public static TDelegate Get<TDelegate>(Expression body, ParameterExpression[] parameters, out object?[] constants)
        where TDelegate : Delegate => (TDelegate)Get(typeof(TDelegate), body, parameters, out constants);

    /// <inheritdoc cref="Get{TDelegate}"/>
    public static Delegate Get(Type delegateType, Expression body, ParameterExpression[] parameters, out object?[] constants)
    {
        Hoister hoister = new(delegateType, parameters);
        body = hoister.Visit(body)!;
        constants = [.. hoister.Values];
        Shape shape = new(hoister.Tokens);
        if (hoister.IsComparable && Cache.TryGetValue(shape, out Delegate? code))
        {
            return code;
        }

        code = Expression.Lambda(delegateType, body, [Constants, .. parameters]).Compile();
        if (hoister.IsComparable)
        {
            // Starting again is crude, but it costs a hit nothing, and a shape in use is back after one compilation.
            if (Cache.Count >= MaxShapes || Interlocked.Add(ref _tokens, hoister.Tokens.Count) > MaxTokens)
            {
                Cache.Clear();
                Volatile.Write(ref _tokens, hoister.Tokens.Count);
            }

            Cache[shape] = code;
        }

        return code;
    }

    private readonly record struct Shape(List<(int Kind, object? Detail)> Tokens)
    {
        public bool Equals(Shape other) => CollectionsMarshal.AsSpan(Tokens).SequenceEqual(CollectionsMarshal.AsSpan(other.Tokens));

        public override int GetHashCode()
        {
            HashCode hash = default;
            foreach ((int kind, object? detail) in Tokens)
            {
                hash.Add(kind ^ (detail?.GetHashCode() ?? 0));
            }

            return hash.ToHashCode();
        }
    }

    // Writes out everything about a tree but its constants, and replaces those with reads from an array.
    private sealed class Hoister(Type delegateType, ParameterExpression[] parameters) : ExpressionVisitor
    {
        private const int End = -1;

        private readonly List<ParameterExpression> _parameters = [.. parameters];

        // The first of the parameters that the quoted lambda now being visited uses.
        private int _firstUsed = int.MaxValue;

        public List<(int Kind, object? Detail)> Tokens { get; } = [(End, delegateType)];

        public List<object?> Values { get; } = [];

        /// <summary>False for statements, such as loops, whose shape the tokens do not capture.</summary>
        public bool IsComparable { get; private set; } = true;

        public override Expression? Visit(Expression? node)
        {
            if (node is null)
            {
                return null;
            }

            Tokens.Add(((int)node.NodeType, node.Type));
            (int kind, object? detail) = Describe(node);
            node = node is ConstantExpression constant ? Hoist(constant.Value, constant.Type) : base.Visit(node);
            Tokens.Add((End - kind, detail));
            return node;
        }

        // A quoted lambda is handed on as a tree. Unless it closes over a parameter, it comes out whole and stays as it was written.
        protected override Expression VisitUnary(UnaryExpression node)
        {
            if (node.NodeType != ExpressionType.Quote)
            {
                return base.VisitUnary(node);
            }

            (int tokens, int values, int known, int outerFirst) = (Tokens.Count, Values.Count, _parameters.Count, _firstUsed);
            _firstUsed = int.MaxValue;
            Expression rewritten = base.VisitUnary(node);
            bool closes = _firstUsed < known;
            _firstUsed = Math.Min(_firstUsed, outerFirst);
            if (closes)
            {
                return rewritten;
            }

            CollectionsMarshal.SetCount(Tokens, tokens);
            CollectionsMarshal.SetCount(Values, values);
            CollectionsMarshal.SetCount(_parameters, known);
            return Hoist(node.Operand, node.Type);
        }

        // Variables are numbered where they are declared, so that those from outside a quoted lambda come before its own.
        protected override Expression VisitLambda<T>(Expression<T> node)
        {
            VisitAndConvert(node.Parameters, null);
            return base.VisitLambda(node);
        }

        protected override Expression VisitBlock(BlockExpression node)
        {
            VisitAndConvert(node.Variables, null);
            return base.VisitBlock(node);
        }

        protected override MemberBinding VisitMemberBinding(MemberBinding node)
        {
            Tokens.Add(((int)node.BindingType, node.Member));
            node = base.VisitMemberBinding(node);
            Tokens.Add((End, null));
            return node;
        }

        protected override ElementInit VisitElementInit(ElementInit node)
        {
            Tokens.Add((0, node.AddMethod));
            return base.VisitElementInit(node);
        }

        private UnaryExpression Hoist(object? value, Type type)
        {
            Values.Add(value);
            return Expression.Convert(Expression.ArrayIndex(Constants, Expression.Constant(Values.Count - 1)), type);
        }

        private (int Kind, object? Detail) Describe(Expression node)
        {
            switch (node)
            {
                case ParameterExpression parameter:
                    if (!_parameters.Contains(parameter))
                    {
                        _parameters.Add(parameter);
                    }

                    _firstUsed = Math.Min(_firstUsed, _parameters.IndexOf(parameter));
                    return (_parameters.IndexOf(parameter), null);
                case MemberExpression member: return (0, member.Member);
                case MethodCallExpression call: return (0, call.Method);
                case BinaryExpression binary: return (0, binary.Method);
                case UnaryExpression unary: return (0, unary.Method);
                case NewExpression creation: return (0, creation.Constructor);
                case TypeBinaryExpression test: return (0, test.TypeOperand);
                case IndexExpression index: return (0, index.Indexer);
                case BlockExpression block: return (block.Variables.Count, null);
                default:
                    IsComparable &= node is ConstantExpression or LambdaExpression or ConditionalExpression or DefaultExpression
                        or InvocationExpression or NewArrayExpression or MemberInitExpression or ListInitExpression;
                    return (0, null);
            }
        }
    }
}
