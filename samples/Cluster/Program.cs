using System.Globalization;
using ClusterSample;
using Grasshopper.Cluster;
using Grasshopper.Linq;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is [SiloProcess.Switch, string directory, .. string[] ports])
{
    int[] numbers = Array.ConvertAll(ports, int.Parse);
    await SiloProcess.Run(directory, numbers[0], numbers[1], numbers[2]);
    return 0;
}

using CancellationTokenSource stopping = new(TimeSpan.FromMinutes(5));
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    stopping.Cancel();
};

try
{
    Console.WriteLine("Starting three silos.");
    await using LocalCluster silos = new();
    await silos.Start(3, stopping.Token);
    ClusterCube<Sale> cube = await silos.Client.OpenCubeAsync<Sale>(SiloProcess.CubeName, cancellationToken: stopping.Token);
    using Cube<Sale> local = Cube.Create<Sale>();
    Questions questions = new(cube, local, stopping.Token);

    await Add(1_000_000, seed: 1);
    await questions.AskAll();

    Console.WriteLine($"\nKilling the third silo, process {silos.Silos[2].Id}. The first question waits until its regions have reopened.");
    silos.Silos[2].Kill();
    await questions.AskAll();

    await Add(50_000, seed: 2);
    await questions.AskAll();

    Console.WriteLine(questions.Differences == 0 ? "\nEvery answer equals the local cube's." : $"\n{questions.Differences} answers differ from the local cube's.");
    return questions.Differences == 0 ? 0 : 1;

    async Task Add(int rows, int seed)
    {
        Console.WriteLine($"\nAdding {rows:N0} sales.");
        await cube.AddRangeAsync(Sale.Generate(rows, seed), cancellationToken: stopping.Token);
        await local.AddRangeAsync(Sale.Generate(rows, seed), cancellationToken: stopping.Token);
    }
}
catch (Exception error) when (error is CubeException or OperationCanceledException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
