namespace Grasshopper.Import.Pages;

/// <summary>The types of Thrift's compact protocol, in which Parquet writes its footer and its page headers.</summary>
internal enum ThriftType
{
    Stop,
    True,
    False,
    Byte,
    I16,
    I32,
    I64,
    Double,
    Binary,
    List,
    Set,
    Map,
    Struct,
}

/// <summary>
/// Fields by the numbers that parquet.thrift gives them. A value is a bool, an int, a long, bytes, a struct, or a list of these as
/// <c>object[]</c>. A field of another type than was asked for throws <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class ThriftStruct(params (int Id, object? Value)[] fields)
{
    /// <summary>A field whose value is null is absent.</summary>
    public (int Id, object? Value)[] Fields => fields;

    public bool Has(int id) => Find(id) is not null;

    public T Get<T>(int id) => As<T>(Find(id));

    public T Get<T>(int id, T absent) => Find(id) is { } value ? As<T>(value) : absent;

    public T[] List<T>(int id) => Array.ConvertAll(Get<object[]>(id), As<T>);

    private static T As<T>(object? value) => value is T typed ? typed : throw new InvalidDataException("Its metadata lacks a field, or has one of the wrong type");

    private object? Find(int id) => Array.Find(fields, field => field.Id == id).Value;
}
