using Grasshopper.Storage.Tests.Writes;

namespace Grasshopper.Storage.Tests.Support;

/// <summary>What a <see cref="Child"/> runs. It ends when its standard input closes, so it cannot outlive its test.</summary>
internal static class Program
{
    public static void Main(string[] arguments)
    {
        new Thread(() =>
        {
            Console.In.ReadToEnd();
            Environment.Exit(0);
        }).Start();

        string directory = arguments[1];
        switch (arguments[0])
        {
            case "hold":
                Hold(directory);
                break;
            case "starve":
                Starve(directory);
                break;
            case "load":
                MemoryTests.LoadAndQuery(directory, long.Parse(arguments[2]));
                break;
            case "write":
                Write(directory, int.Parse(arguments[2]), [.. arguments[3..].Select(int.Parse)]);
                break;
        }
    }

    /// <summary>Runs a lane of steps on each thread, and prints the lane of each step that is acknowledged.</summary>
    private static void Write(string directory, int seed, int[] firstSteps)
    {
        Console.WriteLine("opening");
        using Cube<Entry> cube = FasterCube.Open<Entry>(directory, Cubes.Merging);
        Waits.InParallel(firstSteps.Length, lane =>
        {
            try
            {
                for (int number = firstSteps[lane]; ; number++)
                {
                    new Step(seed, lane, number).Run(cube);
                    Console.WriteLine(lane);
                }
            }
            catch (Exception e)
            {
                Console.Error.WriteLine(e);
                Environment.Exit(1);
            }
        });
    }

    private static void Hold(string directory)
    {
        try
        {
            using var store = FasterStore.Open(directory);
            Console.WriteLine("opened");
            Thread.Sleep(Timeout.Infinite);
        }
        catch (CubeLockedException)
        {
            Console.WriteLine("locked");
        }
    }

    /// <summary>Uses a log from start to end while no thread of the pool is free.</summary>
    private static void Starve(string directory)
    {
        if (!ThreadPool.SetMinThreads(1, 1) || !ThreadPool.SetMaxThreads(1, 1))
        {
            throw new InvalidOperationException("The pool cannot be limited.");
        }

        using var isBlocked = new ManualResetEventSlim();
        ThreadPool.QueueUserWorkItem(_ =>
        {
            isBlocked.Set();
            Thread.Sleep(Timeout.Infinite);
        });
        isBlocked.Wait();

        int length;
        using (var store = FasterStore.Open(directory))
        using (IRecordLog log = store.CreateLog(1))
        {
            log.Append(new byte[10]);
            log.Flush();
            RecordAddress address = log.Append(new byte[1_000_000]);
            log.Seal();
            length = log.Read(address).Remaining;
        }

        Console.WriteLine($"read {length}");
    }
}
