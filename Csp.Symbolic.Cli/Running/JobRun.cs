using Csp.Symbolic.Algebra;
using Csp.Symbolic.Results;

namespace Csp.Symbolic.Cli;

/// <summary>One run of a job: computes it within its budget, and writes as much as was finished.</summary>
internal sealed class JobRun(Job job, Host host, Destination destination, OutputOptions options, int? threads)
    : IDisposable
{
    private readonly Lock gate = new();
    private readonly HashSet<string> warned = [];
    private readonly ProgressDisplay display = new(host);
    private readonly CancellationTokenSource whileShowing = new();
    private readonly List<Outcome> finished = [];
    private LiveText? live;
    private volatile int steps;
    private volatile Step current = Step.Only;

    /// <summary>Tests put a writer here that runs out of memory where they choose.</summary>
    public Action<Outcome, TextWriter, OutputOptions, CancellationToken> WriteResult { get; init; } =
        ResultWriter.WriteAny;

    public int Run(ModelSource source, Budget budget)
    {
        // Which factors are repeated is known only at the end.
        if (destination.IsTerminal && options is { Format: OutputFormat.Text, Abbreviate: false })
        {
            live = new(options, host.LiveTextDelay, WriteToTerminal);
        }

        StoppedException? stop = null;
        try
        {
            Supervisor.Run(token => Compute(source, token), host, budget, () => ShowProgress(source));
        }
        catch (StoppedException stopped)
        {
            if (steps == 0)
            {
                throw new CommandException($"{stopped.Message} before anything was finished", stopped.Code);
            }

            stop = stopped;
        }

        display.Hide();
        stop = WriteWhatFits(budget, stop);
        var result = finished[^1];
        if (stop is not null && !result.Step.IsLast)
        {
            throw new CommandException(
                $"{stop.Message}. The result is incomplete: it ends at {result.Step}.",
                stop.Code
            );
        }

        if (job.Plot is { } plot)
        {
            if (stop is not null)
            {
                throw new CommandException($"{stop.Message} before the figure was drawn", stop.Code);
            }

            Supervisor.Run(token => Draw(plot, result, token), host, budget, () => display.Update("drawing", null));
        }

        return result.Verdict == Verdict.DoesNotHold ? ExitCode.DoesNotHold : ExitCode.Done;
    }

    public void Dispose()
    {
        display.Hide();
        live?.Dispose();
        whileShowing.Dispose();
    }

    private void WriteToTerminal(Action<TextWriter> content) =>
        display.Around(() => destination.Write(content, whileShowing.Token));

    // Until the model is read, somebody may be typing it on this terminal.
    private void ShowProgress(ModelSource source)
    {
        if (live is not null && gate.TryEnter())
        {
            try
            {
                live.BeginIfDue();
            }
            finally
            {
                gate.Exit();
            }
        }

        if (source.IsRead)
        {
            var step = current;
            display.Update(step.ToString(), step.ShareBefore);
        }
    }

    private void Compute(ModelSource source, CancellationToken token)
    {
        using var work = Work.Begin(threads, token);
        var run = new RunOptions
        {
            Threads = threads,
            Started = first => current = first,
            Warn = Warn,
            Progress = result => Keep(result, token),
            Reached = outcome => Keep(outcome, token),
        };
        Keep(job.Compute(source, options, run, token), token);
    }

    private void Warn(string warning)
    {
        lock (gate)
        {
            if (warned.Add(warning))
            {
                display.Around(() => host.Tell(Message.Warning(warning)));
            }
        }
    }

    private void Keep(Outcome result, CancellationToken token)
    {
        var warnings = result.AllWarnings;
        if (steps == 0 && !result.Step.IsLast && (options.Width ?? options.Collect ?? options.Label) is not null)
        {
            // Only the writers can judge these options, and a long computation must not be lost to a bad one.
            result.Write(TextWriter.Null, options, token);
        }

        lock (gate)
        {
            // Work that was given up on must not change what is being written.
            token.ThrowIfCancellationRequested();
            if (result == finished.LastOrDefault())
            {
                return;
            }

            foreach (var warning in warnings)
            {
                Warn(warning);
            }

            finished.Add(result);
            steps = finished.Count;
            current = result.Step.Next;
            if (live is not null && result is Result { IsComplete: false } soFar)
            {
                // A token of its own, so that stopping the computation does not cut a formula short.
                using var work = Work.Begin(threads, whileShowing.Token);
                live.Show(soFar);
            }
        }
    }

    /// <summary>
    /// Writes the last result, or if its text does not fit in memory an earlier one. Gives the reason for
    /// any shortfall.
    /// </summary>
    private StoppedException? WriteWhatFits(Budget budget, StoppedException? stop)
    {
        var interrupts = host.InterruptsTaken;
        void Tick()
        {
            if (host.InterruptsTaken > interrupts)
            {
                interrupts = host.InterruptsTaken;
                stop ??= new("interrupted", ExitCode.Interrupted);
                display.Hide();
                host.Tell(Message.Note("finishing the writing. Another Ctrl-C abandons it."));
            }

            // A pipe may end on the same terminal, so only the writing of a file has a display.
            if (destination.IsFile)
            {
                display.Update("writing", null);
            }
        }

        budget.IsWriting = true;
        while (true)
        {
            try
            {
                var mayNotFit = stop is not null;
                Supervisor.Run(token => Write(mayNotFit, token), host, budget, Tick);
                budget.IsWriting = false;
                return stop;
            }
            catch (StoppedException full) when (full.Code == ExitCode.LimitReached)
            {
                if (steps == 1 || destination.IsCommitted)
                {
                    var fate = destination.IsCommitted
                        ? "The output is cut short. With --output, the steps that fit are kept."
                        : "Nothing was written.";
                    throw new CommandException($"{full.Message} while writing. {fate}", full.Code);
                }

                lock (gate)
                {
                    // Giving up an eighth of the steps at a time keeps the number of attempts small.
                    steps -= Math.Max(1, steps / 8);
                    finished.RemoveRange(steps, finished.Count - steps);
                }

                stop = new($"{full.Message} while writing", stop?.Code ?? full.Code);
            }
        }
    }

    private void Write(bool mayNotFit, CancellationToken token)
    {
        using var work = Work.Begin(threads, token);
        lock (gate)
        {
            void Content(TextWriter writer) => WriteResult(finished[^1], writer, options, token);
            if (live is { HasBegun: true })
            {
                live.Finish(finished[^1]);
            }
            else if (!mayNotFit || !destination.TryWriteWhole(Content, token))
            {
                destination.Write(Content, token);
            }
        }
    }

    private void Draw(Plot plot, Outcome result, CancellationToken token)
    {
        using var work = Work.Begin(threads, token);
        plot.Write(result, host, token);
    }
}
