using System.Linq.Expressions;
using Grasshopper.Linq.Schema;
using static Grasshopper.Tests.Schema.RowTypes;

namespace Grasshopper.Tests.Schema;

public sealed class RowSchemaTests
{
    private static readonly object[] Rows =
    [
        new Positional("Oslo", 7),
        new Targeted("Oslo", 7),
        new PositionalStruct("Oslo", 7),
        new Generic<Guid?, decimal>(Guid.AllBitsSet, 7.0m),
        new Settable { City = "Oslo", Amount = 7 },
        new WithFields { City = "Oslo", Amount = 7 },
        new Immutable("Oslo", 7),
        new PrimaryParameter("Oslo", 7),
        new TwoConstructors("Oslo", 7),
        new Normalizing("Oslo", 7),
        new Derived { City = "Oslo", Amount = 7 },
    ];

    [TestCaseSource(nameof(Rows))]
    public void A_row_is_split_into_columns_and_built_again<T>(T row)
    {
        var schema = RowSchema.Of(typeof(T));
        Assert.That(schema.Columns.Select(column => (column.Name, column.IsDimension)), Is.EqualTo([("City", true), ("Amount", false)]));

        var batch = new RowBatch(schema.Columns);
        RowShredder<T>.Append(batch, row);
        Expression built = schema.Construct(column => Expression.Constant(batch.Values[column.Index].GetValue(0), column.Type.ClrType));
        Assert.That(Text.Exact(Expression.Lambda<Func<T>>(built).Compile()()), Is.EqualTo(Text.Exact(row)));
    }

    [TestCase(typeof(Abstract), "abstract", "Use a record")]
    [TestCase(typeof(IPlaced), "interface", "Use a record")]
    [TestCase(typeof(NoDimension), "no dimension", "[Dimension]")]
    [TestCase(typeof(ListMember), "'Items'", "computed property")]
    [TestCase(typeof(WideInteger), "'Key'", "up to 64 bits")]
    [TestCase(typeof(ComputedDimension), "'Parity'", "setter or a constructor parameter")]
    [TestCase(typeof(HiddenDimension), "'Secret'", "public instance member")]
    [TestCase(typeof(StaticDimension), "'Shared'", "public instance member")]
    [TestCase(typeof(StrayParameter), "'seed'", "parameterless constructor")]
    public void A_row_type_that_cannot_be_stored_is_refused_with_cause_and_remedy(Type type, string cause, string remedy) => Assert.That(
        () => RowSchema.Of(type),
        Throws.TypeOf<CubeSchemaException>().With.Message.Contains(type.Name).And.Message.Contains(cause).And.Message.Contains(remedy));

    [Test]
    public void A_member_is_found_through_a_base_class_or_an_interface()
    {
        Assert.That(RowSchema.Of(typeof(Derived)).ColumnOf(typeof(Base).GetProperty("City")).Name, Is.EqualTo("City"));
        Assert.That(RowSchema.Of(typeof(Positional)).ColumnOf(typeof(IPlaced).GetProperty("City")).Name, Is.EqualTo("City"));
        Assert.That(RowSchema.Of(typeof(PositionalStruct)).ColumnOf(typeof(IPlaced).GetProperty("City")).Name, Is.EqualTo("City"));
        Assert.That(RowSchema.Of(typeof(Positional)).ColumnOf(typeof(Positional).GetProperty("Twice")), Is.Null);
    }

    [Test]
    public void A_null_row_and_a_row_of_a_derived_type_are_refused()
    {
        var batch = new RowBatch(RowSchema.Of(typeof(Base)).Columns);
        Assert.That(() => RowShredder<Base>.Append(batch, null), Throws.ArgumentException.With.Message.Contains("null"));
        Assert.That(() => RowShredder<Base>.Append(batch, new Derived()), Throws.ArgumentException.With.Message.Contains("Derived"));
        Assert.That(batch.Count, Is.Zero);
    }
}
