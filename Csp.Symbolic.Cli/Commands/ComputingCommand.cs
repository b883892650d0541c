using System.CommandLine;

namespace Csp.Symbolic.Cli;

/// <summary>The library call that a command line asks for.</summary>
/// <param name="Step">What it reports progress in: an order or an iteration.</param>
/// <param name="Last">The last step.</param>
/// <param name="Compute">The call.</param>
internal sealed record Job(string Step, int Last, Func<Model, RunOptions, CancellationToken, Result> Compute);

/// <summary>A command that reads a model, computes a result and writes it.</summary>
internal abstract class ComputingCommand(SharedOptions shared, string name, string description, params string[] examples)
    : CspCommand(name, description, examples)
{
    protected const int UsualOrder = 2;

    protected SharedOptions Shared => shared;

    protected virtual OutputFormat UsualFormat => OutputFormat.Text;

    public sealed override int Run(ParseResult parsed, Host host)
    {
        var (job, source, path) = (Plan(parsed), shared.Source(parsed, host), shared.Output.Text(parsed));
        var (options, budget, threads) = (shared.Format.Read(parsed, path, UsualFormat), shared.Budget(parsed), shared.Threads(parsed));
        using var destination = Destination.Open(path, host, source.FilePath);
        return new JobRun(job, host, destination, options, threads).Run(source, budget);
    }

    /// <summary>Takes the command's own options, and after them those that all share.</summary>
    protected void Take(params Option[] own)
    {
        Arguments.Add(shared.ModelArgument);
        Accept([.. own, shared.Output, .. shared.Format.All, .. shared.ForModel, .. shared.ForRunning]);
    }

    protected abstract Job Plan(ParseResult parsed);
}
