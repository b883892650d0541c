using System.Globalization;
using Csp.Symbolic.Input;

namespace Csp.Symbolic.Output;

/// <summary>Writes a document as LaTeX that needs amsmath only, and pgfplots if it has figures.</summary>
internal sealed class LatexRenderer
{
    // amsmath keeps a whole alignment in memory, several times over.
    private const int MostLinesAligned = 160;

    // Widths in points.
    private const double LongestUnbroken = 50;
    private const double WidestOnLetterPaper = 540;
    private const double TypewriterLetter = 5.25;

    private readonly Document document;
    private readonly TextWriter writer;
    private readonly LatexPrinter printer;
    private readonly double width;
    private readonly string? prefix;
    private readonly bool isWhole;
    private readonly HashSet<string> labels = [];
    private bool hasTablesAfloat;

    public LatexRenderer(Document document, TextWriter writer, OutputOptions options)
    {
        this.document = document;
        this.writer = writer;
        printer = new(document);
        width = PageWidth.InPoints(options.Width);
        isWhole = options.Standalone || document.IsReport;
        if (options.Label is not { } label)
        {
            return;
        }

        if (label.Length == 0 || !label.All(c => char.IsAsciiLetterOrDigit(c) || ":-._".Contains(c)))
        {
            throw new ModelException(
                null,
                "a label is made of letters, digits and the marks : - . _",
                "For example: --label eq:mmh"
            );
        }

        prefix = char.IsAsciiLetterOrDigit(label[^1]) ? label + ":" : label;
    }

    public void Write()
    {
        if (isWhole)
        {
            WritePreamble();
        }

        // Names cannot be hyphenated, so text with long ones needs looser lines.
        var hasLongNames = document.ModelNames.Any(name =>
            TexRuler.Math(printer.Print(Notation.Named(name))) > LongestUnbroken / 2
        );
        var stretch = hasLongNames ? @"0.5\linewidth" : "4em";
        Line($@"\begingroup\allowdisplaybreaks\setlength{{\emergencystretch}}{{{stretch}}}");
        if (document.Blocks.Exists(block => block is Equation { IsCondensed: true }))
        {
            Line(@"\setlength{\jot}{1pt}");
        }

        foreach (var block in document.InRuns())
        {
            Write(block);
        }

        Line(@"\par\endgroup");
        if (isWhole)
        {
            Line(@"\end{document}");
        }
    }

    // In running text TeX breaks mathematics at operators, but not at the commas of a long list.
    private static string Breakable(string tex) =>
        TexRuler.Math(tex) > LongestUnbroken ? tex.Replace(", ", @",\allowbreak ", StringComparison.Ordinal) : tex;

    private void Line(string text)
    {
        writer.Write(text);
        writer.Write('\n');
    }

    private string Print(Prose prose) =>
        prose.Render(LatexText.Escape, math => $"${Breakable(printer.Print(math))}$", LatexText.Typed);

    private double Measure(Prose prose) =>
        prose
            .Parts(TexRuler.Words, math => TexRuler.Math(printer.Print(math)), typed => TypewriterLetter * typed.Length)
            .Sum();

    private string LabelOf(string name)
    {
        var free = SyntaxTrees.FreeName(name, labels.Contains);
        labels.Add(free);
        return prefix is null ? "" : $@"\label{{{prefix}{free}}}";
    }

    private void WritePreamble()
    {
        Line("\\documentclass{article}\n\\usepackage{amsmath}");
        if (document.Blocks.Exists(block => block is Illustration))
        {
            Line("\\usepackage{pgfplots}\n\\pgfplotsset{compat=1.16}");
        }

        if (width != PageWidth.Article)
        {
            Line($@"\setlength{{\textwidth}}{{{width.ToString("0.##", CultureInfo.InvariantCulture)}pt}}");
            if (width > WidestOnLetterPaper)
            {
                Line(
                    @"\setlength{\paperwidth}{\dimexpr\textwidth+2in\relax}"
                        + @"\ifdefined\pdfpagewidth\pdfpagewidth=\paperwidth\fi"
                );
            }

            Line(@"\setlength{\oddsidemargin}{\dimexpr(\paperwidth-\textwidth)/2-1in\relax}");
        }

        Line(@"\begin{document}");
        if (document.Title is { } title)
        {
            Line($"\\begin{{center}}\n\\Large\\bfseries {LatexText.Escape(title)}\n\\end{{center}}");
        }
    }

    private void Write(DocumentBlock block)
    {
        switch (block)
        {
            case Heading heading:
                var command = (heading.Level == 1 ? "" : "sub") + (document.IsReport ? "section" : "subsection*");
                if (heading.Level == 1 && hasTablesAfloat)
                {
                    // Tables that wait for a page would hold back every later figure.
                    Line("\n\\clearpage");
                    hasTablesAfloat = false;
                }

                Line($"\n\\{command}{{{Print(heading.Text)}}}");
                break;
            case Paragraph paragraph:
                Line((paragraph.StartsAfresh ? "\n" : "") + Print(paragraph.Text));
                break;
            case Listing listing:
                Line(@"\begin{flushleft}\small");
                Line(string.Join("\\par\n", listing.Lines.Select(LatexText.Typed)));
                Line(@"\end{flushleft}");
                break;
            case Table table:
                hasTablesAfloat = document.Blocks.Exists(other => other is Illustration);
                Line(string.Join('\n', new LatexTable(table, Print, Measure, width).Lines(LabelOf(table.Label))));
                break;
            case Illustration illustration:
                // Long legends can make a figure wider than the line, and then it is shrunk.
                Line(@"\begin{figure}[!htbp]\centering\sbox0{%");
                illustration.Figure.Write(writer, FigureFormat.Pgfplots);
                Line(@"\unskip}\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi");
                Line($"\\caption{{{Print(illustration.Caption)}}}{LabelOf(illustration.Label)}\n\\end{{figure}}");
                break;
            case DisplayRun run:
                Write(run);
                break;
        }
    }

    private void Write(DisplayRun run)
    {
        var left = "";
        var lines = new EquationLayout(document, printer, width).Lines(run.Displays, run.Punctuation);
        foreach (var chunk in lines.Chunk(MostLinesAligned))
        {
            Line(@"\begin{align}");
            foreach (var (i, line) in chunk.Index())
            {
                var shown = line;
                if (line.Left.Length > 0)
                {
                    left = line.Left;
                }
                else if (i == 0 && left.Length > 0)
                {
                    // An equation that goes on from the last alignment keeps its indent.
                    shown = line with { Left = $@"\hphantom{{{left}}}" };
                }

                var tag = line.Label is null ? @"\notag" : LabelOf(line.Label);
                var ending = i < chunk.Length - 1 ? @" \\" : "";
                writer.Write("  ");
                shown.WriteTo(writer);
                writer.Write(tag.Length == 0 ? "" : " ");
                writer.Write(tag);
                Line(ending);
            }

            Line(@"\end{align}");
        }
    }
}
