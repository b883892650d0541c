using Csp.Symbolic.Algebra;
using Csp.Symbolic.Graph;
using Csp.Symbolic.Output;

namespace Csp.Symbolic;

/// <summary>Writes results.</summary>
public static class ResultWriter
{
    /// <summary>Writes a result. The same result and options always give the same text.</summary>
    /// <exception cref="ModelException">The result cannot be put in that format.</exception>
    public static void Write(
        this Result result,
        TextWriter writer,
        OutputOptions? options = null,
        CancellationToken cancellationToken = default
    ) => WriteAny(result, writer, options, cancellationToken);

    internal static void WriteAny(
        Outcome result,
        TextWriter writer,
        OutputOptions? options,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(writer);
        using var work = Work.Begin(null, cancellationToken);
        options ??= new();
        switch (options.Format)
        {
            case OutputFormat.Text:
                new TextStream(writer, options).Finish(result);
                break;
            case OutputFormat.Latex:
                Work.InParallel(new LatexRenderer(Document.Of(result, options), writer, options).Write);
                break;
            case OutputFormat.Markdown:
                Work.InParallel(new MarkdownRenderer(Document.Of(result, options), writer, options).Write);
                break;
            case OutputFormat.Json:
                ResultJson.Write(result, writer);
                break;
            case var format when CodeWriter.IsCode(format) && result is Result withModel:
                CodeWriter.Write(withModel, writer, options);
                break;
            case var format when ModelFile.IsModel(format) && result is SlowManifold manifold:
                ModelFile.Write(manifold, writer, options);
                break;
            default:
                throw new ModelException(null, $"this result cannot be written as {options.Format}");
        }
    }

    /// <summary>The text of a result in one format, with the default options.</summary>
    public static string ToString(this Result result, OutputFormat format)
    {
        ArgumentNullException.ThrowIfNull(result);
        return result.ToString(format);
    }

    /// <summary>
    /// A formula as LaTeX on one line, for math mode with amsmath. A compact one ends with its definitions.
    /// </summary>
    /// <param name="formula">The formula.</param>
    /// <param name="model">If given, its <c>latex</c> lines say how names are typeset.</param>
    public static string ToLatex(this Formula formula, Model? model = null)
    {
        ArgumentNullException.ThrowIfNull(formula);
        var symbols = formula
            .Symbols.Where(symbol => symbol.Role != SymbolRole.Auxiliary)
            .Select(symbol => symbol.Name);
        var printer = new LatexPrinter(symbols, model);
        if (formula.Node is null)
        {
            return printer.Print(formula.ToExpression());
        }

        var chain = Chain.Of([formula], model?.ChainOptions ?? new() { Taken = symbols.ToHashSet() });
        var definitions = chain.Definitions.Select(line =>
            $"{printer.Print(new Name(line.Name))} = {printer.Print(line.Body)}"
        );
        var where =
            chain.Definitions.Count == 0 ? "" : @" \quad \text{where} \quad " + string.Join(@", \quad ", definitions);
        return printer.Print(chain[formula]) + where;
    }
}
