using System.Globalization;
using Csp.Symbolic.Output;

namespace Csp.Symbolic.Web;

/// <summary>Turns a document into the page's blocks, with the LaTeX that its other formats have.</summary>
internal sealed class BlockWriter(Document document, double width)
{
    // The page cannot answer the user while it typesets one block, so a long run is divided.
    private const int MostLinesAligned = 20;

    private readonly LatexPrinter printer = new(document);

    /// <param name="outcome">What to write.</param>
    /// <param name="options">How to shape its formulas.</param>
    /// <param name="room">The width in points to break lines for, unless the options give one.</param>
    public static List<Block> Write(Outcome outcome, OutputOptions options, double room)
    {
        var width = PageWidth.InPoints(options.Width, byDefault: room);
        return [.. new BlockWriter(Document.Of(outcome, options), width).Blocks()];
    }

    private static string Svg(Figure figure)
    {
        using var svg = new StringWriter(CultureInfo.InvariantCulture);
        figure.Write(svg, FigureFormat.Svg);
        return svg.ToString();
    }

    // KaTeX sets rows so close that fractions nearly touch. It counts a row's own depth as part of the gap.
    private static string WithBreak(string line) =>
        line + (LatexPrinter.IsTall(line) ? @" \\[0.9em]" : @" \\[0.2em]") + "\n";

    private IEnumerable<Block> Blocks()
    {
        var body = document.InRuns().SelectMany(BlocksOf);
        return document.Title is { } title ? body.Prepend(new HeadingBlock(Spans(title), 0)) : body;
    }

    private IEnumerable<Block> BlocksOf(DocumentBlock block) =>
        block switch
        {
            Heading heading => [new HeadingBlock(Spans(heading.Text), heading.Level)],
            Paragraph paragraph => [new ParagraphBlock(Spans(paragraph.Text))],
            Listing listing => [new ListingBlock(string.Join('\n', listing.Lines))],
            Table table => [TableOf(table)],
            Illustration illustration => [new FigureBlock(Spans(illustration.Caption), Svg(illustration.Figure))],
            DisplayRun run => Aligned(run),
            _ => throw new InvalidOperationException($"The page cannot show a {block.GetType().Name}."),
        };

    private TableBlock TableOf(Table table)
    {
        var rows = table.Groups.SelectMany(group => group).Select(Cells);
        return new(Spans(table.Caption), Cells(table.Header), [.. rows]);
    }

    private IEnumerable<Block> Aligned(DisplayRun run)
    {
        var lines = new EquationLayout(document, printer, width).Lines(run.Displays, run.Punctuation);
        foreach (var chunk in lines.Chunk(MostLinesAligned))
        {
            var earlier = string.Concat(chunk.SkipLast(1).Select(line => WithBreak(line.ToString())));
            yield return new MathBlock($"\\begin{{aligned}}\n{earlier}{chunk[^1]}\n\\end{{aligned}}");
        }
    }

    private Span[][] Cells(IReadOnlyList<Prose> row) => [.. row.Select(Spans)];

    private Span[] Spans(Prose prose) =>
        [
            .. prose.Parts(
                words => new Span(Words: words),
                math => new Span(Tex: printer.Print(math)),
                typed => new Span(Typed: typed)
            ),
        ];
}
