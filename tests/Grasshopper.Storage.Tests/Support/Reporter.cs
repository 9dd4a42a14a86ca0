namespace Grasshopper.Storage.Tests.Support;

/// <summary>Progress that is reported on the calling thread, unlike that of <see cref="Progress{T}"/>.</summary>
internal sealed class Reporter(Action<long> report) : IProgress<long>
{
    public void Report(long value) => report(value);
}
