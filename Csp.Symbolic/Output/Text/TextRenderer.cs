using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Output;

/// <summary>Writes documents as text. It remembers what it has written, and leaves that out of a later, longer document.</summary>
internal sealed class TextRenderer(TextWriter writer, OutputOptions options)
{
    private readonly Dictionary<string, int> written = [];

    public void Write(Document document, int order, bool isLast)
    {
        var section = "";
        foreach (var block in document.Blocks.Where(block => isLast || !block.IsSummary).SelectMany(block => block is MatrixEquation matrix ? matrix.Entries() : (IEnumerable<DocumentBlock>)[block]))
        {
            section = block is Heading heading ? $"{heading.Text}" : section;
            var key = section + (block switch { Display display => display.Label, Paragraph paragraph => paragraph.Text.ToString(), _ => block.GetType().Name });
            var done = written.GetValueOrDefault(key);
            written[key] = block is SeriesEquation all ? all.Series.Count : 1;
            foreach (var line in done < written[key] ? Lines(block, done, document.Model.Small) : [])
            {
                writer.Write(options.Unicode ? line.Replace('*', '·') : line);
                writer.Write('\n');
            }
        }

        writer.Write(isLast ? $"Series are given through order {order}.\n" : "");
    }

    private static string Print(Term term) => string.Join('*', ((Expression?[])[term.Before, term.Coefficient?.ToExpression(), term.After]).OfType<Expression>().Select(part => $"({part})"));

    private static IEnumerable<string> Lines(DocumentBlock block, int done, string small) => block switch
    {
        Heading heading => ["", heading.Text.ToString()],
        Paragraph paragraph => [paragraph.Text.ToString()],
        Listing listing => listing.Lines,
        Table table => table.Groups.SelectMany(rows => rows).Prepend(table.Header).Select(row => string.Join('\t', row)),
        Equation equation => [$"  {equation.Left}{(equation.Left is null ? "" : " = ")}{string.Join(" + ", equation.Terms.Select(Print).DefaultIfEmpty("0"))} {equation.Ending}"],
        SeriesEquation series => Enumerable.Range(done, series.Series.Count - done).Select(k =>
            $"  {series.Coefficient?.Invoke(k).ToString() ?? $"{series.Left}, {small}^{k}"} = {series.Series[k]}"),
        _ => [],
    };
}
