using Grasshopper.Cluster.Ownership;
using Grasshopper.Cluster.Wire;
using Grasshopper.Linq;
using Grasshopper.Linq.Format;

namespace Grasshopper.Cluster.Serving;

/// <summary>What one activation of a grain holds open. It is used from the thread pool, by any number of calls at once.</summary>
internal abstract class Owner(Claim claim) : IDisposable
{
    private volatile bool _isBroken;

    /// <summary>Whether only a new activation can go on: the store was taken over, or a commit failed.</summary>
    public bool IsBroken => _isBroken;

    /// <summary>Whether there is nothing left to serve.</summary>
    public virtual bool IsDrained => false;

    protected Claim Claim => claim;

    /// <summary>Takes a store over and opens it.</summary>
    public static T Open<T>(string home, ServedCube cube, Func<Claim, T> open)
    {
        Claim? claim = null;
        try
        {
            return open(claim = Claim.Take(home, cube.Options.Disk));
        }
        catch (Exception error) when (claim?.IsHeld == false || error is DirectoryNotFoundException or FileNotFoundException)
        {
            throw new UnavailableException($"'{home}' was taken over by another silo while this one opened it.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CubeException($"Could not open '{home}': {error.Message}", error);
        }
    }

    public async Task<byte[]> Serve(Verb verb, ByteReader body, CancellationToken cancellation)
    {
        try
        {
            return await Handle(verb, body, cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (error is not MovedException && (error is ObjectDisposedException || !claim.IsHeld))
        {
            // Files go missing under an owner that has been replaced, which is no damage.
            _isBroken = true;
            throw new UnavailableException($"'{claim.Location}' has been closed or taken over.", error);
        }
    }

    public abstract void Dispose();

    protected abstract Task<byte[]> Handle(Verb verb, ByteReader body, CancellationToken cancellation);

    /// <summary>What was read before this passes is the latest that any owner has acknowledged.</summary>
    protected void VerifyCurrent()
    {
        claim.Verify();
        if (_isBroken)
        {
            throw new UnavailableException($"'{claim.Location}' is being reopened after a failed write.");
        }
    }

    /// <summary>After a failure in here, memory and disk may differ, and only reopening can tell which holds.</summary>
    protected void Commit(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is not InexactException)
        {
            _isBroken = true;
            throw;
        }
    }
}
