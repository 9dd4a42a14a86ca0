namespace Grasshopper.Import.Rows;

/// <summary>A value cannot become its member's type. Whoever knows the value's place catches this, and adds the place.</summary>
/// <param name="reason">A sentence without its full stop, or nothing if the value and the type say it all.</param>
internal sealed class MisfitException(string reason = "") : Exception(reason)
{
    public static MisfitException OutOfRange => new("It is out of range");

    public static MisfitException Fraction => new("It is not a whole number");

    public static MisfitException TooPrecise => new($"It would lose digits. Set {nameof(ImportOptions.AllowRounding)} to allow that");

    public static MisfitException HasTime => new("It has a time of day. Read it as a DateTime, and take the date in a projection");

    public static MisfitException NoOffset => new("It has no offset from UTC. Read it as a DateTime, and give it one in a projection");
}
