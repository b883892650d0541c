using System.Diagnostics;

namespace Csp.Symbolic.Cli;

/// <summary>The time and memory that a computation may use. The clock starts when the budget is made.</summary>
internal sealed class Budget(double? seconds, double? bytes)
{
    private const double Megabyte = 1 << 20;

    /// <summary>Below this no machine swaps, so the default limit need not be worked out.</summary>
    private const long SmallProcess = 256L << 20;

    private readonly long start = Stopwatch.GetTimestamp();
    private double? limit = bytes;

    /// <summary>Why the work must stop now, if it must.</summary>
    public StoppedException? Overrun()
    {
        if (Stopwatch.GetElapsedTime(start).TotalSeconds > seconds)
        {
            return new($"the time limit of {seconds:0.###} s was reached", ExitCode.LimitReached);
        }

        var used = Environment.WorkingSet;
        if (used <= (limit ?? SmallProcess) || used <= (limit ??= used + (0.8 * FreeBytes())))
        {
            return null;
        }

        // Garbage is no reason to stop. But with little room left the work would do nothing but collect it.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return Environment.WorkingSet < 0.8 * limit ? null
            : new($"the memory limit of {limit / Megabyte:0.###} MB (--max-memory) was reached", ExitCode.LimitReached);
    }

    // The collector knows a container's limit as well as the machine's, and measures the load as it collects.
    private static long FreeBytes()
    {
        GC.Collect(0);
        var memory = GC.GetGCMemoryInfo();
        return Math.Max(0, memory.TotalAvailableMemoryBytes - memory.MemoryLoadBytes);
    }
}
