using Grasshopper.Storage.Faster;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;

namespace Grasshopper.Hosting.Tests;

internal sealed class AddCubeTests
{
    [Test]
    public void Every_scope_gets_the_same_cube_even_without_a_host()
    {
        using TempDirectory directory = new();
        using ServiceProvider services = new ServiceCollection().AddCube<Sale>(directory.Path, new() { RequireHop = true }).BuildServiceProvider();
        Cube<Sale> cube = services.GetRequiredService<Cube<Sale>>();
        using (IServiceScope scope = services.CreateScope())
        {
            Assert.That(scope.ServiceProvider.GetRequiredService<Cube<Sale>>(), Is.SameAs(cube));
        }

        Assert.That(cube.Count(), Is.Zero);
        Assert.That(cube.Engine.Options.RequireHop);
    }

    [Test]
    public void The_configuration_overrides_the_options_in_code_without_changing_them()
    {
        CubeOptions inCode = new() { MemoryBudget = 5 << 20, MaxDegreeOfParallelism = 7, Layout = CubeLayout.Odometer("Day") };
        using IHost host = new TestHost().Build(["inmemory=true", "MaxDegreeOfParallelism=3", "RequireHop=true"], options: inCode);
        Assert.That(host.Services.GetRequiredService<Cube<Sale>>().Engine.Options, Is.EqualTo(inCode with { MaxDegreeOfParallelism = 3, RequireHop = true }));
        Assert.That(inCode.MaxDegreeOfParallelism, Is.EqualTo(7));
    }

    [Test]
    public void A_null_in_the_configuration_leaves_the_option_in_code()
    {
        CubeOptions inCode = new() { MemoryBudget = 5 << 20, RequireHop = true, ScanToSeek = 0.5 };
        IConfiguration configuration = new ConfigurationBuilder()
            .AddJsonStream(new MemoryStream("""{ "InMemory": true, "Directory": null, "MemoryBudget": null, "RequireHop": null, "ScanToSeek": 0.25 }"""u8.ToArray())).Build();
        using ServiceProvider services = new ServiceCollection().AddCube<Sale>(configuration, inCode).BuildServiceProvider();
        Assert.That(services.GetRequiredService<Cube<Sale>>().Engine.Options, Is.EqualTo(inCode with { ScanToSeek = 0.25 }));
    }

    [TestCase("", "'Sales' must either name a Directory or set InMemory to true, and it does neither")]
    [TestCase("Directory=", "it does neither")]
    [TestCase("Directory=x.cube InMemory=true", "it does both")]
    [TestCase("Directroy=x.cube", "'Sales' has the key 'Directroy'")]
    [TestCase("InMemory=true Layout=Day", "has the key 'Layout'")]
    [TestCase("InMemory=true MemoryBudget:Bytes=5000000", "has the key 'MemoryBudget:Bytes'")]
    [TestCase("InMemory=yes", "Sales:InMemory")]
    [TestCase("InMemory=true MemoryBudget=1GB", "Sales:MemoryBudget")]
    [TestCase("InMemory=true MemoryBudget=5", "'Sales' has a bad value: MemoryBudget")]
    [TestCase("InMemory=true MaxDegreeOfParallelism=0", "'Sales' has a bad value: MaxDegreeOfParallelism")]
    public void A_bad_configuration_stops_the_start_and_names_its_fault(string settings, string fault)
    {
        using IHost host = new TestHost().Build(settings.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.That(host.Start, Throws.InvalidOperationException.With.Message.Contains(fault));
    }

    [Test]
    public void A_second_cube_of_one_row_type_is_refused() =>
        Assert.That(() => new ServiceCollection().AddCube<Sale>("a").AddCube<Sale>("b"), Throws.InvalidOperationException.With.Message.Contains("Sale was already added"));

    [Test]
    public void A_locked_cube_stops_the_start_before_any_service_runs()
    {
        using TempDirectory directory = new();
        using Cube<Sale> rival = FasterCube.Open<Sale>(directory.Path);
        Bystander bystander = new();
        using IHost host = new TestHost().Build([$"Directory={directory.Path}"], services => services.AddHostedService(_ => bystander));
        Assert.That(host.Start, Throws.TypeOf<CubeLockedException>());
        Assert.That(bystander.HasStarted, Is.False);
    }

    [Test]
    public async Task Services_can_write_until_they_are_disposed_and_then_the_cube_is_closed()
    {
        using TempDirectory root = new();
        string directory = Path.Combine(root.Path, "sales.cube");
        TestHost test = new();
        using (IHost host = test.Build(["Directory=sales.cube"], services => services.AddHostedService<LateWriter>(), contentRoot: root.Path))
        {
            await host.StartAsync();
            await host.StopAsync();
        }

        using Cube<Sale> reopened = FasterCube.Open<Sale>(directory);
        Assert.That(reopened.Select(r => r.City).ToList(), Is.EquivalentTo(new[] { "start", "stop", "dispose" }));
        Assert.That(test.CubeMessages(), Has.Length.EqualTo(2));
        Assert.That(test.CubeMessages()[0], Does.StartWith($"Opened the cube of Sale in {directory}, with 0 rows"));
        Assert.That(test.CubeMessages()[1], Is.EqualTo("Closed the cube of Sale."));
    }

    private sealed class Bystander : IHostedService
    {
        public bool HasStarted { get; private set; }

        public Task StartAsync(CancellationToken cancellationToken) => Task.FromResult(HasStarted = true);

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }

    private sealed class LateWriter(Cube<Sale> cube) : IHostedService, IDisposable
    {
        public Task StartAsync(CancellationToken cancellationToken) => cube.AddAsync(new("start", 1, 1, 1), cancellationToken);

        public Task StopAsync(CancellationToken cancellationToken) => cube.AddAsync(new("stop", 1, 1, 1), cancellationToken);

        public void Dispose() => cube.Add(new("dispose", 1, 1, 1));
    }
}
