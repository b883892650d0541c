using System.CommandLine;

namespace Csp.Symbolic.Cli;

/// <summary>The options that say how a result is written.</summary>
internal sealed class FormatOptions
{
    // In the order of OutputFormat.
    private static readonly string[] Formats = ["text", "latex", "json", "markdown", "sympy", "maxima", "mathematica", "maple", "python", "matlab", "julia", "c"];

    private readonly Setting format = new("--format", "NAME", string.Join(", ", Formats) + " [default: by the ending of --output, or text]", "-f");

    public Option[] All => [format];

    public OutputOptions Read(ParseResult parsed, string? outputPath, OutputFormat usual) => new()
    {
        Format = format.Choice(parsed, Formats) is { } chosen ? (OutputFormat)chosen : ByEnding(outputPath) ?? usual,
    };

    private static OutputFormat? ByEnding(string? path) => Path.GetExtension(path)?.ToLowerInvariant() switch
    {
        ".tex" => OutputFormat.Latex,
        ".json" => OutputFormat.Json,
        ".md" => OutputFormat.Markdown,
        ".mac" => OutputFormat.Maxima,
        ".wl" => OutputFormat.Mathematica,
        ".mpl" => OutputFormat.Maple,
        ".py" => OutputFormat.Python,
        ".m" => OutputFormat.Matlab,
        ".jl" => OutputFormat.Julia,
        ".c" => OutputFormat.C,
        _ => null,
    };
}
