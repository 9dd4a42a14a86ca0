namespace Grasshopper.Hosting.Tests.Support;

internal static class Waits
{
    /// <summary>Long enough for a very busy machine. Only a test that is failing waits this long.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    public static async Task Until(Func<bool> condition)
    {
        using CancellationTokenSource limit = new(Limit);
        while (!condition())
        {
            await Task.Delay(10, limit.Token);
        }
    }
}
