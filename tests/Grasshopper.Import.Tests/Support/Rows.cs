namespace Grasshopper.Import.Tests.Support;

public enum Size
{
    None,
    Small,
    ExtraLarge = 5,
}

[Flags]
public enum Access : byte
{
    Read = 1,
    Write = 2,
}

/// <summary>A cube's row where only the file's rows matter.</summary>
internal sealed record Mark([Dimension] int Id);

internal sealed record One<T>(T X);

internal sealed record Sale([Dimension] string City, [Dimension] DateOnly Day, decimal Amount);

internal sealed record EveryType(
    [Dimension] bool Flag, char Letter, sbyte I8, byte U8, short I16, ushort U16, int I32, uint U32, long I64, ulong U64, Size Size,
    float F32, double F64, decimal Money, string Text, Guid Id, DateOnly Day, TimeOnly Time, DateTime At, DateTimeOffset Stamp, TimeSpan Span);

internal sealed record EveryNullable(
    [Dimension] bool? Flag, char? Letter, sbyte? I8, byte? U8, short? I16, ushort? U16, int? I32, uint? U32, long? I64, ulong? U64, Size? Size,
    float? F32, double? F64, decimal? Money, string? Text, Guid? Id, DateOnly? Day, TimeOnly? Time, DateTime? At, DateTimeOffset? Stamp, TimeSpan? Span);
