using Csp.Symbolic.Algebra;
using Csp.Symbolic.Output;

namespace Csp.Symbolic.Cli;

/// <summary>One run of a job: computes it within its budget, and writes as much as was finished.</summary>
internal sealed class JobRun(Job job, Host host, Destination destination, OutputOptions options, int? threads) : IDisposable
{
    private readonly Lock gate = new();
    private readonly HashSet<string> warned = [];
    private readonly ProgressDisplay display = new(host);
    private readonly CancellationTokenSource whileShowing = new();
    private TextStream? stream;
    private volatile Result? latest;
    private volatile int steps;

    private bool ShowsEachStep => destination.IsTerminal && options.Format == OutputFormat.Text;

    public int Run(ModelSource source, Budget budget)
    {
        StoppedException? stop = null;
        try
        {
            Supervisor.Run(token => Compute(source, token), host, budget, () => ShowProgress(source));
        }
        catch (StoppedException stopped)
        {
            stop = latest is null ? throw new CommandException($"{stopped.Message} before anything was finished", stopped.Code) : stopped;
        }

        // A pipe may end on the same terminal, so only the writing of a file has a display.
        display.Hide();
        var (result, finished) = (latest!, 0);
        Supervisor.Run(token => (result, finished) = Write(token), host, null, destination.IsFile ? () => display.Update("writing", null) : null);
        if (stop is not null && !result.IsComplete)
        {
            throw new CommandException($"{stop.Message}. The result is incomplete: it ends at {job.Describe(finished - 1)}.", stop.Code);
        }

        if (job.Plot is { } plot)
        {
            if (stop is not null)
            {
                throw new CommandException($"{stop.Message} before the figure was drawn", stop.Code);
            }

            Supervisor.Run(token => Draw(plot, result, token), host, budget, () => display.Update("drawing", null));
        }

        return result is Verification { Holds: false } or NumericalCheck { Holds: false } or Report { Holds: false } ? ExitCode.DoesNotHold
            : ExitCode.Done;
    }

    public void Dispose()
    {
        display.Hide();
        whileShowing.Dispose();
    }

    private static IEnumerable<string> WarningsOf(Result result) => result switch
    {
        Projection projection => result.Model.Warnings.Concat(projection.Warnings),
        NumericalCheck check => result.Model.Warnings.Concat(check.Warnings),
        _ => result.Model.Warnings,
    };

    // Until the model is read, somebody may be typing it on this terminal.
    private void ShowProgress(ModelSource source)
    {
        if (source.IsRead)
        {
            var activity = job.Step is null ? "computing" : job.Describe(Math.Min(steps, job.Last));
            display.Update(activity, job.Step is null ? null : steps / (job.Last + 1.0));
        }
    }

    private void Compute(ModelSource source, CancellationToken token)
    {
        using var work = Work.Begin(threads, token);
        var run = new RunOptions { Threads = threads, Progress = result => Keep(result, token) };
        Keep(job.Compute(source.Load(token), run, token), token);
    }

    private void Keep(Result result, CancellationToken token)
    {
        var warnings = WarningsOf(result);
        if (latest is null && !result.IsComplete && (options.Width ?? options.Collect ?? options.Label) is not null)
        {
            // Only the writers can judge these options, and a long computation must not be lost to a bad one.
            result.Write(TextWriter.Null, options, token);
        }

        lock (gate)
        {
            // Work that was given up on must not change what is being written.
            token.ThrowIfCancellationRequested();
            if (result == latest)
            {
                return;
            }

            foreach (var warning in warnings.Where(warned.Add))
            {
                display.Around(() => host.Tell("warning: " + warning));
            }

            (latest, steps) = (result, steps + 1);
            if (ShowsEachStep && !result.IsComplete)
            {
                // A token of its own, so that stopping the computation does not cut a formula short.
                using var work = Work.Begin(threads, whileShowing.Token);
                display.Around(() => destination.Write(writer => (stream ??= new(writer, options)).Show(result), whileShowing.Token));
            }
        }
    }

    private (Result Result, int Steps) Write(CancellationToken token)
    {
        using var work = Work.Begin(threads, token);
        lock (gate)
        {
            var result = latest!;
            destination.Write(stream is null ? writer => result.Write(writer, options, token) : _ => stream.Finish(result), token);
            return (result, steps);
        }
    }

    private void Draw(Plot plot, Result result, CancellationToken token)
    {
        using var work = Work.Begin(threads, token);
        var figure = plot.Draw(result, token);
        foreach (var (path, format) in plot.Files)
        {
            using var file = Destination.Open(path, host);
            file.Write(writer => figure.Write(writer, format), token);
        }
    }
}
