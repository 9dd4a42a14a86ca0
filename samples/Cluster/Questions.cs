using System.Diagnostics;
using System.Linq.Expressions;
using Grasshopper.Linq;

namespace ClusterSample;

/// <summary>Puts the same questions to the cluster and to a local cube.</summary>
internal sealed class Questions(IQueryable<Sale> cluster, IQueryable<Sale> local, CancellationToken cancellation)
{
    public int Differences { get; private set; }

    public async Task AskAll()
    {
        DateOnly from = new(2026, 3, 1), to = new(2026, 3, 31);
        await Ask("All the sales", q => q.Count());
        await Ask("Oslo in March", q => q.Where(r => r.City == "Oslo" && r.Day >= from && r.Day <= to).Sum(r => r.Amount));
        await Ask("One product's average", q => q.Where(r => r.Product == 42).Average(r => r.Amount));
        await Ask("Sundays", q => q.Count(r => r.Day.DayOfWeek == DayOfWeek.Sunday));
        await Ask("The best city", q => q.GroupBy(r => r.City).Select(g => new { g.Key, Total = g.Sum(r => r.Amount) }).OrderByDescending(city => city.Total).First());
        await Ask("The three largest in Lima", q => string.Join(", ", q.Where(r => r.City == "Lima").Select(r => r.Amount).OrderDescending().Take(3).ToList()));
        await Ask("A test that needs each row", q => q.Count(r => r.Day == from && r.Amount > r.Product));
    }

    private async Task Ask<TResult>(string title, Expression<Func<IQueryable<Sale>, TResult>> question)
    {
        long start = Stopwatch.GetTimestamp();
        TResult answer = await cluster.ExecuteAsync(question, cancellation);
        TimeSpan time = Stopwatch.GetElapsedTime(start);
        TResult expected = await local.ExecuteAsync(question, cancellation);
        bool isSame = Equals(answer, expected);
        Differences += isSame ? 0 : 1;

        ScanProfile profile = cluster.Profile(question);
        Console.WriteLine($"  {title,-27} {time.TotalMilliseconds,6:N0} ms {profile.RegionsAsked,3} of {profile.RegionsTotal} regions {profile.BytesMoved,8:N0} bytes   "
            + (isSame ? $"{answer}" : $"DIFFERS: {answer}, but the local cube has {expected}"));
    }
}
