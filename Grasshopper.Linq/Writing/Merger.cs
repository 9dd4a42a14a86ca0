using System.Diagnostics;
using Grasshopper.Linq.Scanning;
using Grasshopper.Linq.Storage;

namespace Grasshopper.Linq.Writing;

/// <summary>Rewrites segments, one merge at a time, while queries and writes go on.</summary>
internal sealed class Merger(Resources resources, CubeWriter writer)
{
    private readonly Lock _merging = new();

    // 0 when idle, 1 while the background thread works, 2 if it was also asked to look again.
    private int _state;
    private long _pausedUntil;
    private int _failures;

    /// <summary>Starts a background thread if there is something to merge. A pool thread would be held for too long.</summary>
    public void Wake()
    {
        if (!resources.Tuning.MergesInBackground || Environment.TickCount64 < Volatile.Read(ref _pausedUntil))
        {
            return;
        }

        using Snapshot snapshot = writer.Visible.Acquire();
        if ((Volatile.Read(ref _state) != 0 || MergePolicy.Routine(snapshot).Length > 0) && Interlocked.Exchange(ref _state, 2) == 0)
        {
            new Thread(MergeInBackground) { IsBackground = true, Name = "Grasshopper merge" }.UnsafeStart();
        }
    }

    /// <summary>Merges everything. A learned layout is committed with the segments that have it, or not at all.</summary>
    public void Compact(IProgress<long>? progress, CancellationToken cancellation, CubeLayout? learned = null)
    {
        writer.ThrowIfReentered();
        if (_merging.IsHeldByCurrentThread)
        {
            throw new InvalidOperationException("A progress report of Compact cannot start another.");
        }

        do
        {
            cancellation.ThrowIfCancellationRequested();
        }
        while (!_merging.TryEnter(10));

        try
        {
            writer.FlushTail();
            Merge(snapshot => MergePolicy.Full(snapshot, resources.Columns, learned ?? resources.Layouts.InForce), progress, cancellation, learned);
        }
        finally
        {
            _merging.Exit();
        }
    }

    /// <summary>Waits for a running merge, which ends soon once the cube is disposed.</summary>
    public void Join()
    {
        lock (_merging)
        {
        }
    }

    private void MergeInBackground()
    {
        try
        {
            do
            {
                Volatile.Write(ref _state, 1);
                lock (_merging)
                {
                    while (Merge(MergePolicy.Routine, null, CancellationToken.None))
                    {
                        _failures = 0;
                    }
                }
            }
            while (Interlocked.CompareExchange(ref _state, 0, 1) != 1);
        }
        catch (Exception error)
        {
            // A failed merge changes nothing, and a later write tries again. The pause, which doubles, keeps a full disk
            // from being refilled without end. Compact reports the same fault to its caller.
            Volatile.Write(ref _pausedUntil, Environment.TickCount64 + (1000L << Math.Min(_failures++, 6)));
            Volatile.Write(ref _state, 0);
            resources.Telemetry.ReportFailedMerge(error);
        }
    }

    private bool Merge(Func<Snapshot, StoredSegment[]> choose, IProgress<long>? progress, CancellationToken cancellation, CubeLayout? learned = null)
    {
        using Snapshot snapshot = writer.Visible.Acquire();
        writer.ThrowIfClosed();
        StoredSegment[] inputs = choose(snapshot);
        if (inputs.Length == 0)
        {
            return false;
        }

        long start = Stopwatch.GetTimestamp();
        using Loader loader = new(resources, resources.MergerBytes, cancellation) { ExpectedRows = MergePolicy.LiveRows(inputs) };
        long done = 0;
        foreach ((Conjunct[] region, CubeLayout layout) in Regions.Of(inputs, resources.Columns, learned ?? resources.Layouts.InForce, loader))
        {
            loader.Layout = layout;
            foreach (Selection selection in Scanner.Stream(inputs, new ScanRequest(resources.Scans, region, cancellation)))
            {
                done += loader.Add(selection);
                progress?.Report(done);
            }

            loader.Flush();
        }

        if (done != loader.ExpectedRows)
        {
            throw resources.Mismatch($"a merge found {done} rows where the index counts {loader.ExpectedRows}");
        }

        // A segment that is rewritten alone still covers its own region of its run.
        long run = inputs.Length == 1 ? inputs[0].Run : writer.NextRun();
        StoredSegment[] outputs = [.. loader.Segments.Select(segment => new StoredSegment(segment, run))];

        // Most of the deletes that came meanwhile are carried over here, so that writers wait only for the last few.
        using Snapshot recent = writer.Visible.Acquire();
        loader.ThrowIfStopped();
        outputs = LateDeletes.CarryOver(inputs, recent.Segments, outputs, resources, cancellation);
        StoredSegment[] carried = [.. recent.Segments.IntersectBy(inputs.Select(input => input.Segment), stored => stored.Segment)];
        writer.Rearrange(present =>
        [
            .. present.ExceptBy(inputs.Select(input => input.Segment), stored => stored.Segment),
            .. LateDeletes.CarryOver(carried, present, outputs, resources, cancellation),
        ], learned);
        resources.Telemetry.ReportMerge(inputs, start);
        return true;
    }
}
