using System.Linq.Expressions;
using System.Reflection;

namespace Grasshopper.Tests.Differential;

/// <summary>Writes one random query: filters, projections and orderings, perhaps a limit and more of them, then an ending.</summary>
internal sealed class QueryGenerator
{
    private static readonly Type Pair = new { Key = 0, Other = 0 }.GetType().GetGenericTypeDefinition();
    private static readonly Type Summary = new { Key = 0, Rows = 0, First = 0, Second = 0 }.GetType().GetGenericTypeDefinition();

    private readonly Random _random;
    private readonly ParameterExpression _source;
    private readonly ParameterExpression _row;

    // What each projected field is in terms of the row.
    private readonly Dictionary<Expression, Expression> _origins = [];
    private Expression _tree;
    private ParameterExpression _item;
    private Expression _filter = Expression.Constant(true);
    private Expression _key;
    private Func<object, object> _keyOfItem = item => item.GetType().GetProperty("Key").GetValue(item);
    private Ranking _ranking;
    private bool _isCut;

    public QueryGenerator(Type rowType, IReadOnlyDictionary<PropertyInfo, ValuePool> columns, Random random)
    {
        _random = random;
        _tree = _source = Expression.Parameter(typeof(IQueryable<>).MakeGenericType(rowType), "cube");
        _item = _row = Expression.Parameter(rowType, "r");
        Terms = new TermGenerator(random) { Fields = [.. columns.Select(column => new Operand(Expression.Property(_row, column.Key), column.Value))] };
    }

    public TermGenerator Terms { get; }

    /// <summary>Only one filter, for the check that it and its negation partition the rows.</summary>
    public RandomQuery NextFilter()
    {
        Apply("Where", [], Filter(depth: 3));
        return Finish();
    }

    public RandomQuery Next()
    {
        Steps(_random.Pick(0, 1, 1, 1, 2, 2, 3));
        if (_random.OneIn(4))
        {
            Limit();
            Steps(_random.Pick(0, 0, 1));
        }

        _random.Pick(() => { }, Element, Quantify, Aggregate, Aggregate, Group, Group, Distinct)();
        return Finish();
    }

    private static Expression New(Type definition, params Expression[] values)
    {
        Type type = definition.MakeGenericType([.. values.Select(value => value.Type)]);
        return Expression.New(type.GetConstructors()[0], values, type.GetProperties());
    }

    // Calls the overload that the compiler would. Enumerable's Min and Max have their own for the types that can be summed.
    private static MethodCallExpression Total(Type owner, string name, Expression source, LambdaExpression selector)
    {
        Type type = Syntax.Plain(selector.ReturnType);
        bool hasOwn = name is "Sum" or "Average" || (owner == typeof(Enumerable) && Array.IndexOf([typeof(int), typeof(long), typeof(float), typeof(double), typeof(decimal)], type) >= 0);
        return Expression.Call(owner, name, hasOwn ? [selector.Parameters[0].Type] : [selector.Parameters[0].Type, selector.ReturnType], source, selector);
    }

    private RandomQuery Finish() =>
        new(_source, _tree, Expression.Lambda(_filter, _row), _key is null ? null : Expression.Lambda(_key, _row), _keyOfItem) { Ranking = _ranking };

    private void Steps(int count)
    {
        for (; count > 0; count--)
        {
            _random.Pick(Where, Where, Where, Where, Project, Order)();
        }
    }

    private void Where() => Apply("Where", [], Filter(depth: 2));

    private void Project()
    {
        Operand[] values = _random.OneIn(3) ? [Terms.Value()] : [Terms.Value(), Terms.Value()];
        Select(values is [var only] ? only.Code : New(Pair, values[0].Code, values[1].Code));
        Terms.Fields = [.. values.Select((value, i) => value with { Code = values.Length == 1 ? _item : Expression.Property(_item, i == 0 ? "Key" : "Other") })];
        foreach ((Operand field, Operand value) in Terms.Fields.Zip(values))
        {
            _origins[field.Code] = Origin(value.Code);
        }
    }

    private void Order()
    {
        for (string name = "OrderBy"; name == "OrderBy" || _random.OneIn(3); name = "ThenBy")
        {
            By(name + _random.Pick("", "Descending"), Terms.Value().Code);
        }
    }

    private void Limit()
    {
        if (!_random.OneIn(4))
        {
            Order();
        }

        foreach (string name in _random.Pick<string[]>(["Take"], ["Take"], ["Skip", "Take"], ["Take", "Skip"], ["Skip"]))
        {
            Apply(name, [], Count());
        }

        _isCut = true;
    }

    private void Element()
    {
        if (_random.OneIn(2))
        {
            By(_random.Pick("MinBy", "MaxBy"), Terms.Value().Code);
            return;
        }

        string name = _random.Pick("First", "First", "Last", "Single") + _random.Pick("", "OrDefault");
        Apply(name, [], _random.OneIn(2) ? [] : [Filter(depth: 1)]);
    }

    private void Quantify()
    {
        string name = _random.Pick("Count", "Count", "LongCount", "Any", "All");
        Apply(name, [], name != "All" && _random.OneIn(3) ? [] : [Filter(depth: 2, negate: name == "All")]);
    }

    private void Aggregate()
    {
        string name = _random.Pick("Sum", "Sum", "Average", "Min", "Max");
        _tree = Total(typeof(Queryable), name, _tree, Lambda(name is "Min" or "Max" ? Terms.Value().Code : Terms.Summand()));
    }

    private void Distinct()
    {
        Expression key = Key();
        if (_random.OneIn(2))
        {
            By("CountBy", key, Expression.Constant(null, typeof(IEqualityComparer<>).MakeGenericType(key.Type)));
            return;
        }

        _keyOfItem = item => item;
        Select(key);
        Apply(_random.OneIn(8) ? "Reverse" : "Distinct", []);
    }

    private void Group()
    {
        Expression key = _random.OneIn(10) ? Expression.Constant(1) : Key();
        ParameterExpression element = _item;
        By("GroupBy", key);
        ParameterExpression group = Expression.Parameter(_tree.Type.GenericTypeArguments[0], "g");
        Expression rows = Expression.Call(typeof(Enumerable), "Count", [element.Type], group);
        Expression summary = New(Summary, Expression.Property(group, "Key"), rows, OfGroup(group), OfGroup(group));
        _key ??= key;
        _item = group;
        if (_random.OneIn(4))
        {
            Apply("Where", [], Lambda(Expression.GreaterThan(rows, Count())));
        }

        Select(summary);
        if (_random.OneIn(3))
        {
            By(_random.Pick("OrderBy", "OrderByDescending"), Expression.Property(_item, "Rows"));
            Apply("Take", [], Count());
        }
    }

    // Boxed, so that the oracle can put a Total in its place.
    private UnaryExpression OfGroup(Expression group)
    {
        group = _random.OneIn(6) ? Expression.Call(typeof(Enumerable), "Where", [_item.Type], group, Lambda(Terms.Predicate(1))) : group;
        string name = _random.Pick("Sum", "Sum", "Average", "Min", "Max", _random.Pick("Count", "LongCount", "Any", "All"));
        return Expression.Convert(
            name is "Sum" or "Average" or "Min" or "Max"
                ? Total(typeof(Enumerable), name, group, Lambda(name is "Min" or "Max" ? Terms.Value().Code : Terms.Summand()))
                : Expression.Call(typeof(Enumerable), name, [_item.Type], group, Lambda(Terms.Predicate(1))),
            typeof(object));
    }

    private Expression Key()
    {
        Expression key = _random.OneIn(3) ? New(Pair, Terms.Value().Code, Terms.Value().Code) : Terms.Value().Code;
        _key = Origin(key);
        return key;
    }

    private LambdaExpression Filter(int depth, bool negate = false)
    {
        Expression predicate = Terms.Predicate(depth);
        _filter = _isCut ? _filter : Expression.AndAlso(_filter, Origin(negate ? Expression.Not(predicate) : predicate));
        return Lambda(predicate);
    }

    private Expression Count() => Terms.Variable(() => _random.OneIn(6) ? _random.Pick(0, -1, int.MaxValue) : _random.Pick(1, 1, 2, 3, 5, 20));

    private Expression Origin(Expression code) => Syntax.Rewrite(code, _origins.GetValueOrDefault);

    private LambdaExpression Lambda(Expression body) => Expression.Lambda(body, _item);

    private void Select(Expression body)
    {
        By("Select", body);
        _item = Expression.Parameter(body.Type, "x");
    }

    private void By(string name, Expression key, params Expression[] more)
    {
        Apply(name, [key.Type], [Lambda(key), .. more]);
        _isCut |= name is "GroupBy";
        _ranking = _isCut ? _ranking : name switch
        {
            "OrderBy" or "OrderByDescending" or "MinBy" or "MaxBy" => new((MethodCallExpression)_tree, Origin(key), _ranking is not null),
            "ThenBy" or "ThenByDescending" => _ranking with { HasTieBreaker = true },
            _ => _ranking,
        };
    }

    private void Apply(string name, Type[] types, params Expression[] arguments) =>
        _tree = Expression.Call(typeof(Queryable), name, [_item.Type, .. types], [_tree, .. arguments]);
}
