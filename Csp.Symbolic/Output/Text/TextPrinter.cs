using System.Text;
using Csp.Symbolic.Algebra;
using Csp.Symbolic.Input;

namespace Csp.Symbolic.Output;

/// <summary>
/// Prints formulas for text: plain, or for a terminal with Greek letters, subscripts and superscripts.
/// It respells the plain form, since that is written without building a tree for each term.
/// </summary>
internal sealed class TextPrinter
{
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉";
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private readonly bool unicode;
    private readonly Dictionary<string, string> spellings = [];
    private readonly HashSet<string> unchanged = [];

    public TextPrinter(Document document, bool unicode)
    {
        this.unicode = unicode;

        // Names that would look alike, as k1 and k_1 or eps and epsilon would, stay as they were typed.
        var names = unicode ? document.ModelNames.Distinct() : [];
        var lookAlikes = names.GroupBy(Pretty).Where(alike => alike.Count() > 1).SelectMany(alike => alike);
        foreach (var name in lookAlikes)
        {
            spellings[name] = name;
            unchanged.Add(name);
        }

        foreach (var (name, notation) in document.Spellings)
        {
            spellings[name] = Print(notation);
        }
    }

    public string Words(string text) =>
        unicode ? string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) : AsciiText.Of(text);

    public string Print(Expression expression)
    {
        if (expression is not Notation notation)
        {
            return PrintTree(SyntaxTrees.Rewrite(expression, WithDecimalAsTyped));
        }

        var pattern = notation.Plain;
        if (unicode)
        {
            pattern = Respell(pattern.Replace("Delta_", "Δ", StringComparison.Ordinal), isPattern: true);
        }

        return notation.Fill(pattern, Argument);
    }

    public string Print(Prose prose) => prose.Render(Words, Print, AsciiText.Of);

    /// <summary>
    /// A term without its sign. The coefficient is set off by spaces, so that it can be copied alone, unless its
    /// numerator is a bare number.
    /// </summary>
    public (bool IsNegative, string Text) Print(Term term, Func<Formula, Expression> shape)
    {
        var signed = term.Coefficient is null ? term.Before! : shape(term.Coefficient);
        var size = signed.Unsigned;
        if (
            term.Coefficient is not null
            && SyntaxTrees.WithFactorsInNumerator(size, term.Before, term.After) is { } whole
        )
        {
            return (signed is Negation, Print(whole));
        }

        Expression?[] parts = [term.Coefficient is null ? null : term.Before, size, term.After];
        var factors = parts.OfType<Expression>().ToList();
        factors.RemoveAll(factor => factors.Count > 1 && factor is Number { Value: var value } && value == 1);
        var isAlone = factors.Count == 1 && signed is not Negation;

        // An expanded coefficient has no decimals, and may be too large to search for them.
        string Bare(Expression factor) =>
            term.Coefficient is { Node: null } && factor == size ? PrintTree(factor) : Print(factor);
        var printed = factors.Select(factor =>
            factor is Sum or Negation && !isAlone ? $"({Bare(factor)})" : Bare(factor)
        );
        return (signed is Negation, string.Join(unicode ? " · " : " * ", printed));
    }

    private static Expression WithDecimalAsTyped(Expression node) =>
        node is Number number && DecimalLiteral.AsTyped(number) is { } typed ? new Name(typed) : node;

    private static bool StartsWithInteger(ReadOnlySpan<char> text)
    {
        var length = DecimalLiteral.Measure(text);
        return length > 0 && !text[..length].ContainsAny('.', 'e');
    }

    private static string PrettyWord(string word) =>
        word switch
        {
            "eps" => "ε",
            "sqrt" => "√",
            _ => GreekSpelling.LetterNamed(word)?.ToString() ?? word,
        };

    private static char PrettySign(string plain, int place) =>
        plain[place] switch
        {
            // The star of (*) is a mark, not a product.
            '*' when place == 0 || plain[place - 1] != '(' => '·',
            '-' => '−',
            var other => other,
        };

    private static string Pretty(string name)
    {
        var pretty = new StringBuilder();
        foreach (var (place, part) in name.Split('_').Index())
        {
            var word = part.TrimEnd("0123456789".ToCharArray());
            var followsDigit = pretty.Length > 0 && Subscripts.Contains(pretty[^1]);
            var isPlainSubscript = word.Length == 0 && part.Length > 0 && !followsDigit;
            if (place > 0 && !isPlainSubscript)
            {
                pretty.Append('_');
            }

            pretty.Append(PrettyWord(word));
            pretty.Append([.. part[word.Length..].Select(digit => Subscripts[digit - '0'])]);
        }

        return pretty.ToString();
    }

    private string PrintTree(Expression tree) =>
        unicode || spellings.Count > 0 ? Respell(tree.ToString(), isPattern: false) : tree.ToString();

    private string Argument(Expression argument, char next)
    {
        if (argument is not Name { Text: var name })
        {
            return Print(argument);
        }

        return unicode && !unchanged.Contains(name) ? Pretty(name) : name;
    }

    private string Respell(string plain, bool isPattern)
    {
        var text = new StringBuilder(plain.Length);
        var seen = new Dictionary<string, string>(isPattern ? [] : spellings).GetAlternateLookup<ReadOnlySpan<char>>();
        var i = 0;
        while (i < plain.Length)
        {
            var start = i;
            var c = plain[i];
            i++;
            if (char.IsAsciiLetter(c) || c == '_')
            {
                while (i < plain.Length && (char.IsAsciiLetterOrDigit(plain[i]) || plain[i] == '_'))
                {
                    i++;
                }

                var name = plain.AsSpan(start..i);
                if (!seen.TryGetValue(name, out var spelling))
                {
                    spelling = unicode ? Pretty(name.ToString()) : name.ToString();
                    seen[name] = spelling;
                }

                text.Append(spelling);
            }
            else if (char.IsAsciiDigit(c))
            {
                // The e6 of 1e6 is no name.
                i = start + DecimalLiteral.Measure(plain.AsSpan(start));
                text.Append(plain, start, i - start);
            }
            else if (unicode && c == '^' && StartsWithInteger(plain.AsSpan(i)))
            {
                while (i < plain.Length && char.IsAsciiDigit(plain[i]))
                {
                    text.Append(Superscripts[plain[i] - '0']);
                    i++;
                }
            }
            else if (unicode && c == '>' && i < plain.Length && plain[i] == '=')
            {
                text.Append('≥');
                i++;
            }
            else
            {
                text.Append(unicode ? PrettySign(plain, start) : c);
            }
        }

        return text.ToString();
    }
}
