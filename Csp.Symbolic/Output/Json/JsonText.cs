using System.Collections;
using System.Globalization;
using System.Text.Json;
using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Output;

/// <summary>
/// Writes dictionaries, lists, strings, numbers and formulas as JSON. Formulas are nearly all of the text and need
/// no escapes, so they are printed on all threads and copied straight out, which System.Text.Json's writer has no
/// way to do.
/// </summary>
internal sealed class JsonText
{
    private const int TermsWorthThread = 100;

    // Strings, and the formulas between them.
    private readonly List<object> parts = [];

    public static void Write(object value, TextWriter writer, Func<Formula, Expression> treeOf)
    {
        var json = new JsonText();
        json.Add(value, "\n");
        json.parts.Add("\n");
        using var work = Work.BeginUncounted();
        Work.InParallel(() => Write(json.parts, writer, treeOf));
    }

    /// <summary>Factoring, printing and writing overlap, and little text is held at any time.</summary>
    private static void Write(List<object> parts, TextWriter writer, Func<Formula, Expression> treeOf)
    {
        List<object> PiecesOf(object part) => part is Formula formula ? PlainPrinter.Pieces(treeOf(formula)) : [part];
        static object Print(object piece) => piece is TermRun run ? run.Terms.Print(run.First, run.Count) : piece;
        var pieces = parts
            .SelectAhead(PiecesOf, part => part is Formula { Terms: > TermsWorthThread })
            .SelectMany(list => list);
        foreach (var printed in pieces.SelectAhead(Print, piece => piece is TermRun))
        {
            Work.ThrowIfCancelled();
            using var run = printed as CharBuffer;
            writer.Write(run is null ? (string)printed : run.Text);
        }
    }

    private static string Quoted(string text) =>
        text.All(c => c is >= ' ' and <= '~' and not ('"' or '\\')) ? $"\"{text}\"" : Escaped(text);

    private static string Escaped(string text) => $"\"{JsonEncodedText.Encode(text).Value}\"";

    private static string Scalar(object? value) =>
        value switch
        {
            null or double.NaN or double.PositiveInfinity or double.NegativeInfinity => "null",
            string text => Quoted(text),
            bool truth => truth ? "true" : "false",
            _ => ((IFormattable)value).ToString(null, CultureInfo.InvariantCulture),
        };

    private void Add(object? value, string newLine)
    {
        switch (value)
        {
            case Formula formula:
                parts.AddRange("\"", formula, "\"");
                break;
            case IDictionary table:
                AddMembers("{", table.Keys, key => $"{Quoted((string)key)}: ", key => table[key], "}", newLine);
                break;
            case IEnumerable list and not string:
                AddMembers("[", list, _ => "", item => item, "]", newLine);
                break;
            default:
                parts.Add(Scalar(value));
                break;
        }
    }

    private void AddMembers(
        string open,
        IEnumerable members,
        Func<object, string> label,
        Func<object, object?> value,
        string close,
        string newLine
    )
    {
        var inner = newLine + "  ";
        var isFirst = true;
        parts.Add(open);
        foreach (var member in members)
        {
            parts.Add((isFirst ? "" : ",") + inner + label(member));
            Add(value(member), inner);
            isFirst = false;
        }

        parts.Add(isFirst ? close : newLine + close);
    }
}
