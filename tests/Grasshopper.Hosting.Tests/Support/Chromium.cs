using PuppeteerSharp;

namespace Grasshopper.Hosting.Tests.Support;

internal static class Chromium
{
    private static readonly string[] Names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    /// <summary>Skips the test if there is no browser. One that GRASSHOPPER_BROWSER names must work.</summary>
    public static Task<IBrowser> LaunchAsync()
    {
        string path = Environment.GetEnvironmentVariable("GRASSHOPPER_BROWSER") ?? Names
            .SelectMany(name => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(directory => Path.Combine(directory, name)))
            .FirstOrDefault(File.Exists);
        if (path is null)
        {
            const string Reason = "The browser tests are skipped, because no Chromium is on PATH. Install one, or name it in GRASSHOPPER_BROWSER.";
            TestContext.Error.WriteLine(Reason);
            Assert.Ignore(Reason);
        }

        return Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = path,
            Timeout = (int)Waits.Limit.TotalMilliseconds,
            DefaultViewport = new() { Width = 1280, Height = 860 },

            // Chromium will not start its sandbox as root.
            Args = ["--disable-gpu", "--disable-quic", "--disable-component-update", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()],
        });
    }
}
