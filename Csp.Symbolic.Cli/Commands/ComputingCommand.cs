using System.CommandLine;
using Csp.Symbolic.Output;

namespace Csp.Symbolic.Cli;

/// <summary>A command that reads a model, computes a result and writes it.</summary>
internal abstract class ComputingCommand(
    SharedOptions shared,
    string name,
    string description,
    params string[] examples
) : CspCommand(name, description, examples)
{
    protected const int UsualOrder = 2;

    public SharedOptions Shared => shared;

    protected virtual OutputFormat UsualFormat => OutputFormat.Text;

    public sealed override int Run(ParseResult parsed, Host host)
    {
        var job = Plan(parsed);
        var source = shared.Source(parsed, host);
        var budget = shared.Budget(parsed);
        var threads = shared.Threads(parsed);
        var path = shared.Output.Text(parsed);
        using var destination = Destination.Open(path, host, source.Origin);
        var options = OutputFor(parsed, job, host, destination.IsTerminal);
        foreach (var (file, _) in job.Plot?.Files ?? [])
        {
            using var trial = Destination.Open(file, host, source.Origin);
            if (trial.IsSameFile(destination))
            {
                throw new CommandException($"--plot and --output both name {file}");
            }
        }

        if (destination.IsFile)
        {
            options = options with { SaveFigure = new FigureFiles(path!, host, source.Origin).Save };
        }

        using var run = new JobRun(job, host, destination, options, threads);
        return run.Run(SourceFor(parsed, job, host, options), budget);
    }

    public abstract Job Plan(ParseResult parsed);

    /// <summary>How the job's result is to be written. A format that it cannot take is refused.</summary>
    public OutputOptions OutputFor(ParseResult parsed, Job job, Host host, bool isTerminal)
    {
        var options = shared.Format.Read(parsed, shared.Output.Text(parsed), UsualFormat, isTerminal ? host : null);
        options = options with { KeepsForm = shared.Form.Text(parsed) is not null };
        if (!job.HasFormulas && CodeWriter.IsCode(options.Format))
        {
            throw new CommandException(
                $"this result of {Name} has no formulas to export as code. "
                    + "Use --format text, latex, markdown or json."
            );
        }

        if (ModelFile.IsModel(options.Format))
        {
            options = ForModelFile(parsed, options) with { Warn = warning => host.Tell(Message.Warning(warning)) };
        }

        return options;
    }

    /// <summary>The model, to be read in the form and with the names that suit the output.</summary>
    public ModelSource SourceFor(ParseResult parsed, Job job, Host host, OutputOptions options)
    {
        var inForm = shared.Source(parsed, host, FormOf(parsed, options, job));
        return FormatOptions.IsForReaders(options.Format) ? inForm.ForReaders() : inForm;
    }

    /// <summary>Takes the command's own options, and after them those that all share.</summary>
    protected void Take(params Option[] own)
    {
        Arguments.Add(shared.ModelArgument);
        Accept([.. own, .. shared.ForModel, shared.Output, .. shared.Format.All, .. shared.ForRunning]);
    }

    protected virtual FormulaForm FormOf(ParseResult parsed, OutputOptions options, Job job) =>
        shared.FormFor(parsed, options, job.HasFormulas);

    protected virtual OutputOptions ForModelFile(ParseResult parsed, OutputOptions options) =>
        throw new CommandException(
            $"{Name} gives no model to write as csp, xpp or sbml. For the reduced model, use csp manifold."
        );
}
