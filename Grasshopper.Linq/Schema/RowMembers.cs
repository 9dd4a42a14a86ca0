using System.Reflection;

namespace Grasshopper.Linq.Schema;

/// <summary>Finds by reflection which members of a row type are stored and how a row is built, or says why none can be.</summary>
internal sealed class RowMembers
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance;

    private readonly Type _type;
    private readonly MemberInfo[] _readable;
    private readonly HashSet<string> _dimensions = [];
    private readonly Dictionary<string, string> _parents = [];

    public RowMembers(Type type, bool needsDimension = true)
    {
        _type = type;
        if (type.IsAbstract)
        {
            throw Refuse("it is abstract or an interface. Use a record, a class or a struct that can be constructed.");
        }

        // Base members come first, and a member that overrides or hides another takes its place.
        _readable = [.. Lineage().Reverse()
            .SelectMany(level => level.GetProperties(Declared).Concat<MemberInfo>(level.GetFields(Declared)).OrderBy(member => member.MetadataToken))
            .Where(IsReadable)
            .GroupBy(member => member.Name, (_, versions) => versions.Last())];

        Constructor = ChooseConstructor();
        Arguments = Constructor is null ? [] : Bind(Constructor)!;
        Stored = [.. _readable.Where(member => CanSet(member) || Arguments.Contains(member))];
        FindDimensions();

        if (Array.Find(Stored, member => ColumnTypes.Find(TypeOf(member)) is null) is { } unsupported)
        {
            throw Refuse($"its member '{unsupported.Name}' has the type {TypeOf(unsupported).Name}. " +
                $"Make it a computed property, or give it one of these types: {ColumnTypes.Supported}.");
        }

        if (needsDimension && _dimensions.Count == 0)
        {
            throw Refuse("it has no dimension. Mark the members that queries filter on with [Dimension].");
        }

        CheckHierarchies();
    }

    /// <summary>Null for a struct that starts as its default.</summary>
    public ConstructorInfo? Constructor { get; }

    /// <summary>The member that each parameter of the constructor receives.</summary>
    public MemberInfo[] Arguments { get; }

    public MemberInfo[] Stored { get; }

    public static Type TypeOf(MemberInfo member) => member is PropertyInfo property ? property.PropertyType : ((FieldInfo)member).FieldType;

    public static bool CanSet(MemberInfo member) => member is PropertyInfo { CanWrite: true } or FieldInfo { IsInitOnly: false };

    public bool IsDimension(MemberInfo member) => _dimensions.Contains(member.Name);

    /// <summary>The place among the stored members of the dimension that a member lies within, or -1.</summary>
    public int ParentOf(MemberInfo member) => Array.FindIndex(Stored, other => other.Name == _parents.GetValueOrDefault(member.Name));

    private static bool IsReadable(MemberInfo member) =>
        member is FieldInfo { IsPublic: true } || (member is PropertyInfo { GetMethod.IsPublic: true } property && property.GetIndexParameters().Length == 0);

    private IEnumerable<Type> Lineage()
    {
        for (Type? level = _type; level is not null; level = level.BaseType)
        {
            yield return level;
        }
    }

    // The best constructor fills the most members that nothing else can set, and otherwise takes the least.
    private ConstructorInfo? ChooseConstructor()
    {
        ConstructorInfo? best = _type.GetConstructors(Declared)
            .Where(constructor => Bind(constructor) is not null)
            .OrderByDescending(constructor => Bind(constructor)!.Count(member => !CanSet(member)))
            .ThenBy(constructor => constructor.GetParameters().Length)
            .FirstOrDefault();
        if (best is not null || _type.IsValueType)
        {
            return best;
        }

        string? stray = _type.GetConstructors(Declared).SelectMany(constructor => constructor.GetParameters())
            .FirstOrDefault(parameter => MemberFor(parameter) is null)?.Name;
        throw Refuse($"the constructor parameter '{stray}' matches no public member by name and type. " +
            "Expose it as a public property, or add a parameterless constructor.");
    }

    private MemberInfo[]? Bind(ConstructorInfo constructor)
    {
        MemberInfo[] members = [.. constructor.GetParameters().Select(MemberFor).OfType<MemberInfo>()];
        return members.Length == constructor.GetParameters().Length ? members : null;
    }

    private MemberInfo? MemberFor(ParameterInfo parameter) => _readable
        .Where(member => TypeOf(member) == parameter.ParameterType && member.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase))
        .MinBy(member => member.Name != parameter.Name);

    private void FindDimensions()
    {
        foreach (Type level in Lineage())
        {
            IEnumerable<(string, DimensionAttribute?)> members = level.GetMembers(Declared | BindingFlags.Static)
                .Select(member => (member.Name, member.GetCustomAttribute<DimensionAttribute>(inherit: false)));
            IEnumerable<(string, DimensionAttribute?)> parameters = level.GetConstructors(Declared).SelectMany(constructor => constructor.GetParameters())
                .Select(parameter => (MemberFor(parameter)?.Name ?? parameter.Name!, parameter.GetCustomAttribute<DimensionAttribute>(inherit: false)));
            foreach ((string name, DimensionAttribute? mark) in members.Concat(parameters))
            {
                if (mark is not null)
                {
                    _dimensions.Add(name);
                }

                // A derived type's declaration holds over that of its base.
                if (mark?.Within is { } parent)
                {
                    _parents.TryAdd(name, parent);
                }
            }
        }

        if (_dimensions.Except(Stored.Select(member => member.Name)).FirstOrDefault() is { } lost)
        {
            throw Refuse($"its dimension '{lost}' is not stored. Make it a public instance member that has a setter or a constructor parameter.");
        }
    }

    private void CheckHierarchies()
    {
        foreach ((string child, string parent) in _parents.OrderBy(link => link.Key, StringComparer.Ordinal))
        {
            if (!_dimensions.Contains(parent))
            {
                throw Refuse($"its dimension '{child}' is declared within '{parent}', which " + (Array.Exists(_readable, member => member.Name == parent)
                    ? "is not a dimension. Mark that member with [Dimension] too."
                    : "is not one of its public members. Name another dimension, with nameof."));
            }

            string? above = parent;
            for (int levels = 0; levels < _parents.Count && above is not null; levels++, above = _parents.GetValueOrDefault(above))
            {
                if (above == child)
                {
                    throw Refuse($"its dimension '{child}' lies within itself. Remove one Within from the cycle.");
                }
            }
        }
    }

    private CubeSchemaException Refuse(string reason) => new($"The row type {_type.Name} cannot be stored: {reason}");
}
