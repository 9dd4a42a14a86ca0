using Dashboard.Charts;
using Dashboard.Data;
using Dashboard.OData;
using Grasshopper.Hosting;
using Microsoft.Extensions.Configuration.Memory;

namespace Dashboard;

/// <summary>Puts the service together: a cube, the feed that fills it, the page with its API, and OData.</summary>
internal static class Service
{
    public static WebApplication Build(string[] args)
    {
        string? file = args is [var first, ..] && !first.StartsWith('-') ? first : null;
        WebApplicationBuilder builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            Args = ["--hostBuilder:reloadConfigOnChange=false", .. file is null ? args : args[1..]],
            ApplicationName = typeof(Service).Assembly.GetName().Name,
            WebRootPath = Path.Combine(AppContext.BaseDirectory, "wwwroot"),
        });
        AddDefaults(builder.Configuration);

        builder.Services.AddCube<Flight>(builder.Configuration.GetSection("Cube"));
        builder.Services.AddSingleton(FeedSettings.Read(file, builder.Configuration));
        builder.Services.AddSingleton<Feed>().AddHostedService(services => services.GetRequiredService<Feed>());
        builder.Services.AddFlightsOData();

        WebApplication app = builder.Build();
        app.Use((context, next) =>
        {
            // The page sets data only as text. Should that ever slip, no script or request that the data names can run.
            context.Response.Headers.ContentSecurityPolicy = "default-src 'self'";
            context.Response.Headers.XContentTypeOptions = "nosniff";
            return next(context);
        });
        app.UseDefaultFiles().UseStaticFiles();
        app.MapGet("/api/view", ViewAsync);
        app.MapFlightsOData();
        return app;
    }

    private static async Task<IResult> ViewAsync(HttpRequest request, Cube<Flight> cube, Feed feed, CancellationToken cancellation)
    {
        Choice choice;
        try
        {
            choice = Choice.Parse(request.Query);
        }
        catch (FormatException error)
        {
            return Results.Problem(error.Message, statusCode: StatusCodes.Status400BadRequest);
        }

        // However many queries the lambda runs, they see one state of the cube, so the charts agree while rows arrive.
        return Results.Ok(await cube.ExecuteAsync(flights => View.Of(flights, choice, feed.Source), cancellation));
    }

    // These lie under the command line, the environment and appsettings.json.
    private static void AddDefaults(ConfigurationManager configuration)
    {
        Dictionary<string, string?> defaults = new()
        {
            ["Cube:InMemory"] = configuration["Cube:Directory"] is null ? "true" : "false",

            // At a lower level ASP.NET Core logs each URL, and so each filter value.
            ["Logging:LogLevel:Microsoft.AspNetCore"] = "Warning",
        };
        if (configuration["urls"] is null)
        {
            // The service has no sign-in. The host names keep out a web page that points a name of its own at this machine.
            defaults["urls"] = "http://127.0.0.1:5080";
            defaults["AllowedHosts"] = "127.0.0.1;localhost";
        }

        configuration.Sources.Insert(0, new MemoryConfigurationSource { InitialData = defaults });
    }
}
