using System.CommandLine;

namespace Csp.Symbolic.Cli;

/// <summary>The options that say how a result is written.</summary>
internal sealed class FormatOptions
{
    // Longer lines are hard to read, however wide the terminal is.
    private const int MostColumns = 200;

    public static readonly (string Word, OutputFormat Format)[] Formats =
    [
        ("text", OutputFormat.Text),
        ("latex", OutputFormat.Latex),
        ("json", OutputFormat.Json),
        ("markdown", OutputFormat.Markdown),
        ("sympy", OutputFormat.SymPy),
        ("maxima", OutputFormat.Maxima),
        ("mathematica", OutputFormat.Mathematica),
        ("maple", OutputFormat.Maple),
        ("python", OutputFormat.Python),
        ("matlab", OutputFormat.Matlab),
        ("julia", OutputFormat.Julia),
        ("c", OutputFormat.C),
        ("csp", OutputFormat.Csp),
        ("xpp", OutputFormat.Xpp),
        ("sbml", OutputFormat.Sbml),
    ];

    private readonly Setting format = new(
        "--format",
        "NAME",
        string.Join(", ", Formats.Select(choice => choice.Word)) + " [default: by the ending of --output, or text]",
        "-f"
    );
    private readonly Flag standalone = new("--standalone", "LaTeX: write a whole document");
    private readonly Setting label = new("--label", "PREFIX", "LaTeX: label the equations, starting with this");
    private readonly Setting width = new(
        "--width",
        "WIDTH",
        "Break lines for a TeX length such as 8.6cm, or a number of columns"
    );
    private readonly Setting collect = new("--collect", "NAMES", "Group the terms of each sum by powers of these")
    {
        IsList = true,
    };
    private readonly Flag abbreviate = new("--abbreviate", "Name repeated factors, and list them after the formulas");
    private readonly Flag ascii = new("--ascii", "Text: no Greek letters or superscripts, even in a terminal");
    private readonly Flag unicode = new("--unicode", "Text: Greek letters and superscripts, even in a file or a pipe");

    public Option[] All => [format, standalone, label, width, collect, abbreviate, ascii, unicode];

    public static bool IsForReaders(OutputFormat format) =>
        format is OutputFormat.Text or OutputFormat.Latex or OutputFormat.Markdown;

    /// <summary>The format that is named, or else the one that the ending of the output's file stands for.</summary>
    public OutputFormat? Asked(ParseResult parsed, string? outputPath) =>
        format.Choice(parsed, Formats) ?? ByEnding(outputPath);

    /// <param name="parsed">The command line.</param>
    /// <param name="outputPath">The file that is written, if any.</param>
    /// <param name="usual">The command's own format.</param>
    /// <param name="terminal">The host, if the result goes to its terminal.</param>
    public OutputOptions Read(ParseResult parsed, string? outputPath, OutputFormat usual, Host? terminal)
    {
        var chosen = Asked(parsed, outputPath) ?? usual;
        var isText = chosen == OutputFormat.Text;

        // An option that would do nothing is refused, so that nobody takes the output for what they asked.
        foreach (var option in All)
        {
            if (parsed.GetResult(option) is { Implicit: false } && FormatNeeded(option, chosen) is { } needed)
            {
                throw new CommandException($"{option.Name} needs --format {needed}");
            }
        }

        return new()
        {
            Format = chosen,
            FileName = Path.GetExtension(outputPath) == ".m" ? Path.GetFileNameWithoutExtension(outputPath) : null,
            Standalone = standalone.IsSet(parsed),
            Label = label.Text(parsed),
            Width = width.Text(parsed) ?? (isText ? WidthOf(terminal) : null),
            Collect = collect.Text(parsed),
            Abbreviate = abbreviate.IsSet(parsed),
            Unicode = isText && !ascii.IsSet(parsed) && (unicode.IsSet(parsed) || terminal is { HasUnicode: true }),
        };
    }

    /// <summary>The formats that an option is for, in words, or null if it does something in the chosen one.</summary>
    public string? FormatNeeded(Option option, OutputFormat chosen)
    {
        if (option == standalone || option == label)
        {
            return chosen == OutputFormat.Latex ? null : "latex";
        }

        if (option == width || option == collect || option == abbreviate)
        {
            return IsForReaders(chosen) ? null : "text, latex or markdown";
        }

        return option == unicode && chosen != OutputFormat.Text ? "text" : null;
    }

    // A line that fills the last column makes some terminals add an empty one.
    private static string? WidthOf(Host? terminal) =>
        terminal?.UsableColumns is { } columns ? $"{Math.Min(columns - 1, MostColumns)}" : null;

    // Any other ending means text. Scripts may rely on that, so this list cannot grow.
    private static OutputFormat? ByEnding(string? path) =>
        Path.GetExtension(path)?.ToLowerInvariant() switch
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
