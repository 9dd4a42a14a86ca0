using System.Globalization;
using System.Reflection;
using Dashboard.Data;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OData.Extensions;
using Microsoft.AspNetCore.OData.Query;
using Microsoft.AspNetCore.OData.Query.Validator;
using Microsoft.AspNetCore.OData.Routing.Controllers;
using Microsoft.OData;

namespace Dashboard.OData;

/// <summary>
/// Applies OData's query options to the cube. Unlike <c>[EnableQuery]</c>, it runs the whole query before the response starts:
/// the page and its count then come from one state of the cube, a slow query can be stopped, and any fault still gets its status.
/// </summary>
public sealed class FlightsController(Cube<Flight> cube, IConfiguration configuration) : ODataController
{
    private const int PageSize = 1_000;

    private static readonly ODataValidationSettings Limits = new()
    {
        AllowedQueryOptions = AllowedQueryOptions.Filter | AllowedQueryOptions.OrderBy | AllowedQueryOptions.Select | AllowedQueryOptions.Count
            | AllowedQueryOptions.Top | AllowedQueryOptions.Skip | AllowedQueryOptions.SkipToken | AllowedQueryOptions.Apply | AllowedQueryOptions.Format,
        AllowedFunctions = AllowedFunctions.AllFunctions,
        MaxSkip = GroupRewriter.MaxGroups,
        MaxOrderByNodeCount = 10,
    };

    // Null propagation would wrap the filter in three-valued logic, to guard against nulls that a flight never has.
    private static readonly ODataQuerySettings Settings = new() { PageSize = PageSize, HandleNullPropagation = HandleNullPropagationOption.False };

    public async Task<IActionResult> Get()
    {
        double seconds = QuerySeconds(configuration);
        using CancellationTokenSource timeout = new(TimeSpan.FromSeconds(seconds));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, HttpContext.RequestAborted);
        try
        {
            ODataQueryOptions<Flight> options = new(new ODataQueryContext(Request.GetModel(), typeof(Flight), Request.ODataFeature().Path), Request);
            Validate(options);
            object answer = await cube.ExecuteAsync(flights => Answer(flights, options), stop.Token);

            // Without the declared type, groups would be written as plain JSON and not as OData.
            return new OkObjectResult(answer) { DeclaredType = answer is long ? typeof(long) : typeof(IQueryable<Flight>) };
        }
        catch (Exception error) when (Cause(error) is OperationCanceledException)
        {
            return Refuse(string.Create(CultureInfo.InvariantCulture, $"The query was stopped after {seconds} s. Narrow it with a filter."));
        }
        catch (Exception error) when (Cause(error) is NullReferenceException && Request.QueryString.Value?.Contains("null", StringComparison.Ordinal) == true)
        {
            return Refuse("The query has a null where it needs a value.");
        }
        catch (Exception error) when (IsFaultOfQuery(Cause(error)))
        {
            return Refuse(Cause(error).Message);
        }
    }

    internal static double QuerySeconds(IConfiguration configuration) => configuration.GetValue(nameof(QuerySeconds), 10.0) is >= 0 and <= 86_400 and var seconds
        ? seconds
        : throw new InvalidOperationException($"QuerySeconds is {configuration[nameof(QuerySeconds)]}, and must be from 0 to 86400.");

    // OData would ignore these two faults, and answer another question than the one that was asked.
    private static void Validate(ODataQueryOptions options)
    {
        if (options.Request.Query.Keys.FirstOrDefault(key => key.StartsWith('$') && !options.IsSupportedQueryOption(key)) is { } unknown)
        {
            throw new ODataException($"There is no query option '{unknown}'.");
        }

        if (options is { Apply: not null, SelectExpand: not null })
        {
            throw new ODataException("$select cannot be used with $apply, which names the members of its results itself.");
        }

        options.Validate(Limits);
    }

    private static BadRequestObjectResult Refuse(string reason) => new(new ODataError { Code = "400", Message = reason });

    private static Exception Cause(Exception error) => error is TargetInvocationException { InnerException: { } inner } ? Cause(inner) : error;

    // The expressions that a client wrote run here too, and may divide by zero or index past the end of a string.
    // Of the cube's own exceptions, the plain kind says that a query is too large or cannot hop.
    private static bool IsFaultOfQuery(Exception error) => error is not (ObjectDisposedException or CubeCorruptException or CubeException { InnerException: not null })
        && error is ODataException or CubeException or NotSupportedException or NotImplementedException or InvalidOperationException or ArgumentException
            or ArithmeticException or FormatException or InvalidCastException;

    private object Answer(IQueryable<Flight> flights, ODataQueryOptions<Flight> options)
    {
        // OData takes a preferred page size of zero to mean no paging at all.
        if (Request.Headers["Prefer"].ToString().Contains("maxpagesize", StringComparison.OrdinalIgnoreCase))
        {
            Request.Headers.Remove("Prefer");
        }

        IQueryable page = options.ApplyTo(new RewrittenQuery<Flight>(flights), Settings);

        // Reading the count runs its query.
        long? count = Request.ODataFeature().TotalCount;
        return Request.IsCountRequest() ? count! : EmptyTotals.Supply(page, options);
    }
}
