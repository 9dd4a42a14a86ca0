namespace Grasshopper.Analyzers.Rows;

/// <summary>
/// Finds which members of a row type are stored, or says why none can be. It does with symbols what the engine's class
/// of the same name does by reflection, and a test runs both on the same types.
/// </summary>
internal sealed class RowMembers
{
    private readonly ITypeSymbol _type;
    private readonly ISymbol[] _readable;
    private readonly IMethodSymbol? _constructor;
    private readonly ISymbol[] _stored;
    private readonly string[] _dimensions;

    public RowMembers(ITypeSymbol type)
    {
        _type = type;

        // Base members come first, and a member that overrides or hides another takes its place.
        _readable = [.. type.Lineage().Reverse().SelectMany(level => level.GetMembers()).Where(IsReadable)
            .GroupBy(member => member.Name, (_, versions) => versions.Last())];

        // The best constructor fills the most members that nothing else can set, and otherwise takes the least.
        _constructor = Constructors(type)
            .Where(constructor => constructor.Parameters.All(parameter => MemberFor(parameter) is not null))
            .OrderByDescending(constructor => constructor.Parameters.Count(parameter => !CanSet(MemberFor(parameter)!)))
            .ThenBy(constructor => constructor.Parameters.Length)
            .FirstOrDefault();
        _stored = [.. _readable.Where(member => CanSet(member) || _constructor?.Parameters.Any(parameter => member.SameAs(MemberFor(parameter))) == true)];
        _dimensions = [.. type.Lineage().SelectMany(DimensionsOf)];

        bool isWhole = type.TypeKind != TypeKind.TypeParameter && !type.Lineage().Any(IsHalfTyped);
        bool hidesConstructor = _constructor is null && type.IsCompiled() && type is { TypeKind: TypeKind.Class, IsAbstract: false };
        Fault = isWhole && !type.Mentions(TypeKind.TypeParameter) ? FindFault(hidesConstructor) : null;
        IsUnderstood = isWhole && !hidesConstructor && Fault is null && _dimensions.Length > 0;
    }

    /// <summary>Why the engine will refuse the type. Null if it will not, or if that is not certain.</summary>
    public string? Fault { get; }

    /// <summary>Whether queries on the type can be judged.</summary>
    public bool IsUnderstood { get; }

    /// <summary>The row's own member that a property or field reads, also through a base class or an interface.</summary>
    public ISymbol? Find(ISymbol member)
    {
        ISymbol? target = member.ContainingType?.TypeKind == TypeKind.Interface ? _type.FindImplementationForInterfaceMember(member) : member;
        return target is null ? null : _readable.FirstOrDefault(own => Identity(own).SameAs(Identity(target)));
    }

    public bool IsDimension(ISymbol member) => _dimensions.Contains(member.Name);

    public bool IsStored(ISymbol member) => _stored.Any(member.SameAs);

    /// <summary>A member of a compiled type may be stored through a setter or constructor that cannot be seen.</summary>
    public bool IsComputed(ISymbol member) => !IsStored(member) && !member.IsCompiled();

    private static ISymbol Identity(ISymbol member) => member is IPropertySymbol { OverriddenProperty: { } overridden } ? Identity(overridden) : member;

    private static ITypeSymbol TypeOf(ISymbol member) => member is IPropertySymbol property ? property.Type : ((IFieldSymbol)member).Type;

    private static bool CanSet(ISymbol member) => member is IPropertySymbol { SetMethod: not null } or IFieldSymbol { IsReadOnly: false };

    private static bool IsByReference(ISymbol member) => member is IPropertySymbol { RefKind: not RefKind.None } or IParameterSymbol { RefKind: not RefKind.None };

    private static bool IsReadable(ISymbol member) => !member.IsStatic && member
        is IFieldSymbol { DeclaredAccessibility: Accessibility.Public }
        or IPropertySymbol { GetMethod.DeclaredAccessibility: Accessibility.Public, Parameters.Length: 0 };

    private static bool IsMarked(ISymbol symbol) => symbol.HasAttribute(Symbols.Library, "DimensionAttribute");

    private static string? WithinOf(ISymbol symbol) => symbol.GetAttributes()
        .Where(attribute => attribute.AttributeClass.Is(Symbols.Library, "DimensionAttribute"))
        .SelectMany(attribute => attribute.NamedArguments)
        .Where(argument => argument is { Key: "Within", Value.Kind: TypedConstantKind.Primitive })
        .Select(argument => argument.Value.Value as string)
        .FirstOrDefault();

    private static IEnumerable<IMethodSymbol> Constructors(ITypeSymbol type) => (type as INamedTypeSymbol)?.InstanceConstructors ?? Enumerable.Empty<IMethodSymbol>();

    private static IEnumerable<IParameterSymbol> Parameters(ITypeSymbol type) => Constructors(type).SelectMany(constructor => constructor.Parameters);

    private static bool IsHalfTyped(ITypeSymbol level) =>
        level.Mentions(TypeKind.Error)
        || level.Interfaces.Any(contract => contract.TypeKind == TypeKind.Error)
        || level.GetMembers().Where(IsReadable).Any(member => TypeOf(member).Mentions(TypeKind.Error))
        || Parameters(level).Any(parameter => parameter.Type.Mentions(TypeKind.Error))
        || level.GetMembers().Concat(Parameters(level)).Where(symbol => !symbol.IsCompiled()).SelectMany(symbol => symbol.GetAttributes())
            .Any(attribute => attribute.AttributeClass?.TypeKind is null or TypeKind.Error);

    private ISymbol? MemberFor(IParameterSymbol parameter) => _readable
        .Where(member => TypeOf(member).SameAs(parameter.Type) && IsByReference(member) == IsByReference(parameter))
        .Where(member => member.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase))
        .OrderBy(member => member.Name != parameter.Name)
        .FirstOrDefault();

    private IEnumerable<string> DimensionsOf(ITypeSymbol level) => level.GetMembers().Where(IsMarked).Select(member => member.Name)
        .Concat(Parameters(level).Where(IsMarked).Select(parameter => MemberFor(parameter)?.Name ?? parameter.Name));

    private string? FindFault(bool hidesConstructor)
    {
        if (_type.IsAbstract)
        {
            return "it is abstract or an interface. Use a record, a class or a struct that can be constructed.";
        }

        if (hidesConstructor)
        {
            return null;
        }

        if (_constructor is null && !_type.IsValueType && Parameters(_type).FirstOrDefault(parameter => MemberFor(parameter) is null) is { } stray)
        {
            return $"the constructor parameter '{stray.Name}' matches no public member by name and type. " +
                "Expose it as a public property, or add a parameterless constructor.";
        }

        if (_dimensions.Except(_readable.Where(member => !IsComputed(member)).Select(member => member.Name)).FirstOrDefault() is { } lost)
        {
            return $"its dimension '{lost}' is not stored. Make it a public instance member that has a setter or a constructor parameter.";
        }

        if (_stored.FirstOrDefault(member => (IsByReference(member) || !ColumnTypes.CanStore(TypeOf(member))) && (CanSet(member) || !MayHideMore())) is { } unsupported)
        {
            return $"its member '{unsupported.Name}' has the type {TypeOf(unsupported).ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)}. " +
                $"Make it a computed property, or give it one of these types: {ColumnTypes.Supported}.";
        }

        return _dimensions.Length == 0 && !MayHideMore() ? "it has no dimension. Mark the members that queries filter on with [Dimension]." : FindHierarchyFault();
    }

    // A derived type's declaration holds over that of its base.
    private string? FindHierarchyFault()
    {
        var parents = _type.Lineage().SelectMany(level => level.GetMembers().Concat(Parameters(level)))
            .Where(symbol => WithinOf(symbol) is not null)
            .GroupBy(symbol => (symbol is IParameterSymbol parameter ? MemberFor(parameter)?.Name : null) ?? symbol.Name)
            .ToDictionary(marks => marks.Key, marks => WithinOf(marks.First())!);
        foreach (string child in parents.Keys.OrderBy(name => name, StringComparer.Ordinal))
        {
            string? above = parents[child];
            bool isMember = _readable.Any(member => member.Name == above);
            if (!_dimensions.Contains(above) && !(isMember && _type.IsCompiled()))
            {
                return $"its dimension '{child}' is declared within '{above}', which " +
                    (isMember ? "is not a dimension. Mark that member with [Dimension] too." : "is not one of its public members. Name another dimension, with nameof.");
            }

            for (int levels = 0; levels < parents.Count && above is not null; levels++, parents.TryGetValue(above, out above))
            {
                if (above == child)
                {
                    return $"its dimension '{child}' lies within itself. Remove one Within from the cycle.";
                }
            }
        }

        return null;
    }

    // A compiled type may have a better constructor that cannot be seen, with other members and dimensions of its own.
    private bool MayHideMore() => _type.IsCompiled() && _stored.Length < _readable.Length;
}
