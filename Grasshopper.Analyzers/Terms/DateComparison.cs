namespace Grasshopper.Analyzers.Terms;

/// <summary>A comparison of the year or the day of a date with a limit, which a range of dates can replace.</summary>
/// <param name="Subject">The DateOnly or DateTime. Never a DateTimeOffset: its year depends on its offset, and its order does not.</param>
/// <param name="Kind">The comparison, with the subject on the left.</param>
/// <param name="Period">The first day of the year or day that the limit names, and of the next. Null unless both are constants.</param>
internal sealed record DateComparison(IOperation Subject, BinaryOperatorKind Kind, IOperation Limit, (DateTime Start, DateTime End)? Period)
{
    public static DateComparison? Of(IOperation operation) =>
        operation is IBinaryOperation { IsLifted: false } binary && Mirror(binary.OperatorKind) is { } mirrored
            ? Of(binary.LeftOperand, binary.OperatorKind, binary.RightOperand) ?? Of(binary.RightOperand, mirrored, binary.LeftOperand)
            : null;

    private static DateComparison? Of(IOperation part, BinaryOperatorKind kind, IOperation limit)
    {
        if (part is not IPropertyReferenceOperation { Instance: { } subject } access || !access.Property.ContainingType.SameAs(subject.Type)
            || !(subject.Type.Is("System", "DateOnly") || subject.Type.Is("System", "DateTime")) || !limit.Type.SameAs(part.Type))
        {
            return null;
        }

        // A variable day may have a time, and then no date equals it. Years without a successor have no upper bound.
        return (access.Property.Name, limit.ConstantValue.Value) switch
        {
            ("Year", null) => new(subject, kind, limit, null),
            ("Year", int year and >= 1 and < 9999) => new(subject, kind, limit, (new DateTime(year, 1, 1), new DateTime(year + 1, 1, 1))),
            ("Date", _) when ConstantDay(limit) is { } day => new(subject, kind, limit, (day, day.AddDays(1))),
            _ => null,
        };
    }

    private static DateTime? ConstantDay(IOperation operation)
    {
        if (operation is not IObjectCreationOperation { Arguments.Length: 3 } creation)
        {
            return null;
        }

        object?[] values = [.. creation.Arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => argument.Value.ConstantValue.Value)];
        return (values[0], values[1], values[2]) is (int year and >= 1 and < 9999, int month and >= 1 and <= 12, int day and >= 1) && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;
    }

    private static BinaryOperatorKind? Mirror(BinaryOperatorKind kind) => kind switch
    {
        BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals => kind,
        BinaryOperatorKind.LessThan => BinaryOperatorKind.GreaterThan,
        BinaryOperatorKind.LessThanOrEqual => BinaryOperatorKind.GreaterThanOrEqual,
        BinaryOperatorKind.GreaterThan => BinaryOperatorKind.LessThan,
        BinaryOperatorKind.GreaterThanOrEqual => BinaryOperatorKind.LessThanOrEqual,
        _ => null,
    };
}
