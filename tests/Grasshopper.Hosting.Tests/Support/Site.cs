using System.Net;
using System.Text.Json;
using Dashboard;
using Dashboard.Data;
using Microsoft.AspNetCore.Builder;

namespace Grasshopper.Hosting.Tests.Support;

/// <summary>The sample, running in this process on a free port of the loopback address.</summary>
internal sealed class Site : IAsyncDisposable
{
    private Site(WebApplication app) => (App, Client) = (app, new() { BaseAddress = new(app.Urls.Single()) });

    public WebApplication App { get; }

    public HttpClient Client { get; }

    public Cube<Flight> Cube => App.Services.GetRequiredService<Cube<Flight>>();

    public static async Task<Site> StartAsync(params string[] arguments)
    {
        WebApplication app = Service.Build([.. arguments, "--urls=http://127.0.0.1:0", "--Logging:LogLevel:Default=Error"]);
        await app.StartAsync();
        return new(app);
    }

    public async Task<JsonElement> GetAsync(string path, HttpStatusCode status = HttpStatusCode.OK)
    {
        using HttpResponseMessage response = await Client.GetAsync(path);
        string body = await response.Content.ReadAsStringAsync();
        Assert.That(response.StatusCode, Is.EqualTo(status), body);
        return JsonElement.Parse(body);
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await App.StopAsync();
        await App.DisposeAsync();
    }
}
