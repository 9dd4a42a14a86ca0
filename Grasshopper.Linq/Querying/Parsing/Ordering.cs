using System.Linq.Expressions;

namespace Grasshopper.Linq.Querying.Parsing;

/// <summary>One key of an order, as an expression of the row. <paramref name="NullsLast"/> is for <c>MinBy</c>, which passes over null keys.</summary>
internal readonly record struct Ordering(Expression Key, bool IsDescending, bool NullsLast = false);
