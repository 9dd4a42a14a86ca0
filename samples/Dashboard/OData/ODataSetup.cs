using System.Threading.RateLimiting;
using Dashboard.Data;
using Microsoft.AspNetCore.OData;
using Microsoft.AspNetCore.OData.Query.Expressions;
using Microsoft.AspNetCore.OData.Routing.Controllers;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.OData.ModelBuilder;

namespace Dashboard.OData;

/// <summary>Serves the cube, read-only, as the entity set <c>/odata/Flights</c>.</summary>
internal static class ODataSetup
{
    private const string Policy = "OData";

    public static void AddFlightsOData(this IServiceCollection services)
    {
        ODataConventionModelBuilder model = new() { Namespace = "Dashboard" };
        model.EntitySet<Flight>("Flights");
        services.AddControllers().AddApplicationPart(typeof(MetadataController).Assembly).AddOData(options => options
            .Filter().OrderBy().Select().Count().SkipToken().SetMaxTop(null)
            .AddRouteComponents("odata", model.GetEdmModel(), route => route
                .AddSingleton<IFilterBinder, DateListBinder>()
                .AddSingleton<IAggregationBinder, PlainAggregationBinder>()));

        // A client can ask for a costly query, such as millions of groups. Taking turns bounds the memory that they hold together.
        services.AddRateLimiter(limiter => limiter.AddConcurrencyLimiter(Policy, turns =>
            (turns.PermitLimit, turns.QueueLimit, turns.QueueProcessingOrder) = (2 * Environment.ProcessorCount, 1_000, QueueProcessingOrder.OldestFirst)));
    }

    public static void MapFlightsOData(this WebApplication app)
    {
        // A bad value should stop the start, and not fail each request.
        FlightsController.QuerySeconds(app.Configuration);
        app.UseRateLimiter();
        app.MapControllers().RequireRateLimiting(Policy);
    }
}
