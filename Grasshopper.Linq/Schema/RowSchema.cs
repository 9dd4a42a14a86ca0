using System.Collections.Concurrent;
using System.Linq.Expressions;
using System.Reflection;

namespace Grasshopper.Linq.Schema;

/// <summary>How a row type maps to columns, and back.</summary>
internal sealed class RowSchema
{
    private static readonly ConcurrentDictionary<Type, RowSchema> Known = new();

    private readonly RowMembers _row;
    private readonly ConcurrentDictionary<MemberInfo, Column?> _columnOfMember = new();

    private RowSchema(Type rowType, bool needsDimension = true)
    {
        RowType = rowType;
        _row = new RowMembers(rowType, needsDimension);
        Columns = [.. _row.Stored.Select((member, i) =>
            new Column(i, member.Name, ColumnTypes.Find(RowMembers.TypeOf(member))!, _row.IsDimension(member)) { Parent = _row.ParentOf(member) })];
    }

    public Type RowType { get; }

    public Column[] Columns { get; }

    /// <exception cref="CubeSchemaException">The type cannot be stored.</exception>
    public static RowSchema Of(Type rowType) => Known.GetOrAdd(rowType, type => new RowSchema(type));

    /// <summary>For rows that only pass through on their way from a file, and so need no dimension.</summary>
    public static RowSchema OfFileRow(Type rowType) => new(rowType, needsDimension: false);

    /// <summary>The column that a member reads, also through a base class or an interface. Null for a computed member.</summary>
    public Column? ColumnOf(MemberInfo member) => _columnOfMember.GetOrAdd(member, static (key, self) => self.Resolve(key), this);

    public Expression Read(Expression row, Column column) => Expression.MakeMemberAccess(row, _row.Stored[column.Index]);

    /// <summary>An expression that builds a row from the values of its columns.</summary>
    public Expression Construct(Func<Column, Expression> valueOf)
    {
        NewExpression creation = _row.Constructor is { } constructor
            ? Expression.New(constructor, _row.Arguments.Select(member => valueOf(Columns[Array.IndexOf(_row.Stored, member)])))
            : Expression.New(RowType);

        // Members that the constructor took are set too, since a constructor may change what it is given.
        return Expression.MemberInit(creation, Columns
            .Where(column => RowMembers.CanSet(_row.Stored[column.Index]))
            .Select(column => Expression.Bind(_row.Stored[column.Index], valueOf(column))));
    }

    private Column? Resolve(MemberInfo member)
    {
        MemberInfo? target = Identity(member);
        if (member.DeclaringType is { IsInterface: true } contract && contract.IsAssignableFrom(RowType))
        {
            InterfaceMapping map = RowType.GetInterfaceMap(contract);
            int slot = Array.FindIndex(map.InterfaceMethods, method => method.HasSameMetadataDefinitionAs(target ?? member));
            target = slot < 0 ? null : map.TargetMethods[slot].GetBaseDefinition();
        }

        return target is null ? null : Array.Find(Columns, column => Identity(_row.Stored[column.Index])!.HasSameMetadataDefinitionAs(target));
    }

    private static MemberInfo? Identity(MemberInfo member) => member is PropertyInfo property ? property.GetMethod?.GetBaseDefinition() : member;
}
