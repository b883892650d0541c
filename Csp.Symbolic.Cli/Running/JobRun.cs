using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Cli;

/// <summary>One run of a job: computes it within its budget, and writes as much as was finished.</summary>
internal sealed class JobRun(Job job, Host host, Destination destination, OutputOptions options, int? threads)
{
    private readonly Lock gate = new();
    private readonly HashSet<string> warned = [];
    private Result? latest;
    private int steps;

    public int Run(ModelSource source, Budget budget)
    {
        StoppedException? stop = null;
        try
        {
            Supervisor.Run(token => Compute(source, token), host, budget);
        }
        catch (StoppedException stopped)
        {
            stop = stopped;
        }

        Result result;
        lock (gate)
        {
            result = latest ?? throw new CommandException($"{stop!.Message} before anything was finished", stop.Code);
        }

        if (stop is not null && !result.IsComplete)
        {
            host.Tell($"csp: {stop.Message}. The result is incomplete: it ends at {job.Step} {steps - 1} of {job.Last}.");
        }

        Supervisor.Run(token => Write(result, token), host, null);
        return stop is not null && !result.IsComplete ? stop.Code : Holds(result) ? ExitCode.Done : ExitCode.DoesNotHold;
    }

    private static bool Holds(Result result) => result is not Verification { Holds: false };

    private void Compute(ModelSource source, CancellationToken token)
    {
        using var work = Work.Begin(threads, token);
        var run = new RunOptions { Threads = threads, Progress = result => Keep(result, token) };
        Keep(job.Compute(source.Load(token), run, token), token);
    }

    private void Keep(Result result, CancellationToken token)
    {
        var warnings = result.Model.Warnings;
        lock (gate)
        {
            // Work that was given up on must not change what is being written.
            token.ThrowIfCancellationRequested();
            if (result != latest)
            {
                (latest, steps) = (result, steps + 1);
                foreach (var warning in warnings.Where(warned.Add))
                {
                    host.Tell("warning: " + warning);
                }
            }
        }
    }

    private void Write(Result result, CancellationToken token)
    {
        using var work = Work.Begin(threads, token);
        destination.Write(writer => result.Write(writer, options, token), token);
    }
}
