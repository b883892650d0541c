using System.Globalization;
using System.Text.RegularExpressions;
using Csp.Symbolic.Cli;

namespace Csp.Symbolic.Web;

/// <summary>
/// Answers requests with the command's own code. It takes the place of <see cref="JobRun"/>, which needs threads.
/// </summary>
internal sealed partial class Session
{
    private const int LongestFileName = 100;

    /// <summary>The last result for readers. Its typeset view, LaTeX, text and plot need no new computation.</summary>
    private Computed? kept;

    // The worker's files are in its memory. In a folder of its own, a model may have any name.
    public Session() => Directory.SetCurrentDirectory(Directory.CreateTempSubdirectory().FullName);

    public Reply Answer(Request request, Action<string> progress)
    {
        var fileName = PlainFileName(request.FileName);
        var warnings = new List<string>();
        Reply reply;
        try
        {
            File.WriteAllText(fileName, request.Model);
            var invocation = new Invocation(request, fileName);
            reply = invocation.Parsed.CommandResult.Command switch
            {
                ComputingCommand command => Run(command, invocation, request, warnings, progress),
                ImportCommand command => Import(command, invocation, request),
                _ => throw new CommandException($"the page has no command {request.Command}"),
            };
            reply = reply with { CommandLine = invocation.ToString() };
        }
        catch (Exception error)
        {
            reply = new() { Error = FaultOf(error, fileName) };
        }
        finally
        {
            File.Delete(fileName);
        }

        return reply with
        {
            Warnings = [.. warnings.Distinct()],
        };
    }

    private static Fault FaultOf(Exception error, string fileName) =>
        error switch
        {
            ModelException refusal when refusal.File == fileName => new(refusal.Message, refusal.Line, refusal.Column),
            InsufficientExecutionStackException or StackOverflowException or OutOfMemoryException => new(
                "this needs more memory or stack than a browser gives. The csp command has far more of both."
            ),
            _ => new(Application.Explain(error).Message),
        };

    /// <summary>A name that is neither a path nor an option, with the same ending.</summary>
    private static string PlainFileName(string name)
    {
        var plain = NotInFileName().Replace(name, "_");
        plain = plain[Math.Max(0, plain.Length - LongestFileName)..].TrimStart('-', '.');
        return plain == "" ? "model" : plain;
    }

    private static Reply Import(ImportCommand command, Invocation invocation, Request request)
    {
        var text = command.Shared.Source(invocation.Parsed, Invocation.SilentHost).Import();
        return request.View == Request.Typeset ? new() { Blocks = [new ListingBlock(text)] } : new() { Text = text };
    }

    private Reply Run(
        ComputingCommand command,
        Invocation invocation,
        Request request,
        List<string> warnings,
        Action<string> progress
    )
    {
        var job = command.Plan(invocation.Parsed);
        var options = command.OutputFor(invocation.Parsed, job, Invocation.SilentHost, isTerminal: false);
        options = options with { Warn = warnings.Add };

        var isForReaders = FormatOptions.IsForReaders(options.Format);
        var computed = kept;
        if (!isForReaders || computed?.Model != request.Model || computed.Computation != invocation.Computation)
        {
            var source = command.SourceFor(invocation.Parsed, job, Invocation.SilentHost, options);
            var found = job.Compute(source, options, Watching(warnings, progress), CancellationToken.None);
            warnings.AddRange(found.AllWarnings);
            computed = new(request.Model, invocation.Computation, found, [.. warnings]);
        }

        if (isForReaders)
        {
            kept = computed;
        }

        warnings.AddRange(computed.Warnings);
        var outcome = computed.Outcome;
        progress(request.View == Request.Plot ? "drawing" : "writing");
        if (request.View == Request.Typeset)
        {
            return new()
            {
                Blocks = BlockWriter.Write(outcome, options, request.Width),
                Splits =
                [
                    .. Splits.In(outcome).Select(split => Invocation.Join([.. invocation.ModelChanges, .. split])),
                ],
            };
        }

        using var text = new StringWriter(CultureInfo.InvariantCulture);
        if (request.View == Request.Plot)
        {
            job.Plot!.Draw(outcome, CancellationToken.None).Write(text, FigureFormat.Svg);
        }
        else
        {
            outcome.Write(text, options);
        }

        return new() { Text = text.ToString() };
    }

    private static RunOptions Watching(List<string> warnings, Action<string> progress)
    {
        void Reached(Outcome soFar) => progress(soFar.Step.Next.ToString());
        return new()
        {
            Threads = 1,
            Warn = warnings.Add,
            Started = first => progress(first.ToString()),
            Progress = Reached,
            Reached = Reached,
        };
    }

    [GeneratedRegex(@"[^\w.-]")]
    private static partial Regex NotInFileName();

    private sealed record Computed(string Model, string Computation, Outcome Outcome, IReadOnlyList<string> Warnings);
}
