using System.Text;

namespace Csp.Symbolic.Algebra;

/// <summary>Some consecutive terms of a long sum, yet to be printed.</summary>
internal sealed record TermRun(PolynomialTerms Terms, int First, int Count);

/// <summary>
/// Prints a tree as a plain formula: ASCII, with every * written and only the brackets that are needed.
/// </summary>
internal sealed class PlainPrinter
{
    private const int TermsPerRun = 1024;
    private const int TermsWorthRun = 200;

    private readonly StringBuilder text = new();
    private readonly List<object>? pieces;

    private PlainPrinter(List<object>? pieces) => this.pieces = pieces;

    private enum Level
    {
        Sum,
        Product,
        Power,
        Atom,
    }

    public static string Print(Expression expression)
    {
        var printer = new PlainPrinter(null);
        printer.Append(expression, Level.Sum);
        return printer.text.ToString();
    }

    /// <summary>The same text as strings, and <see cref="TermRun"/>s that any thread can print.</summary>
    public static List<object> Pieces(Expression expression)
    {
        var pieces = new List<object>();
        var printer = new PlainPrinter(pieces);
        printer.Append(expression, Level.Sum);
        pieces.Add(printer.text.ToString());
        return pieces;
    }

    /// <summary>Prints one factor of a product.</summary>
    public static string PrintFactor(Expression expression) =>
        LevelOf(expression) < Level.Product ? $"({Print(expression)})" : Print(expression);

    private static Level LevelOf(Expression expression) =>
        expression switch
        {
            Sum or Negation => Level.Sum,
            Product or Quotient or Number { Value.IsInteger: false } => Level.Product,
            Power => Level.Power,
            _ => Level.Atom,
        };

    private void Append(Expression expression, Level least)
    {
        var bracket = LevelOf(expression) < least;
        if (bracket)
        {
            text.Append('(');
        }

        switch (expression)
        {
            case Number number:
                text.Append(number.Value.ToString());
                break;
            case Name name:
                text.Append(name.Text);
                break;
            case Call call:
                text.Append(call.PlainName).Append('(').AppendJoin(", ", call.Arguments.Select(Print)).Append(')');
                break;
            case Sum { Terms: PolynomialTerms terms }:
                Append(terms);
                break;
            case Sum sum:
                Append(sum.Terms[0], Level.Sum);
                foreach (var term in sum.Terms.Skip(1))
                {
                    text.Append(term is Negation ? " - " : " + ");
                    Append(term.Unsigned, Level.Product);
                }

                break;
            case Negation negation:
                text.Append('-');
                Append(negation.Operand, Level.Product);
                break;
            case Product product:
                for (var i = 0; i < product.Factors.Count; i++)
                {
                    if (i > 0)
                    {
                        text.Append('*');
                    }

                    Append(product.Factors[i], Level.Product);
                }

                break;
            case Quotient quotient:
                Append(quotient.Numerator, Level.Product);
                text.Append('/');
                Append(quotient.Denominator, Level.Power);
                break;
            case Power power:
                Append(power.Base, Level.Atom);
                text.Append('^');
                Append(power.Exponent, Level.Atom);
                break;
        }

        if (bracket)
        {
            text.Append(')');
        }
    }

    private void Append(PolynomialTerms terms)
    {
        for (var first = 0; first < terms.Count; first += TermsPerRun)
        {
            var count = Math.Min(TermsPerRun, terms.Count - first);
            if (pieces is null || terms.Count < TermsWorthRun)
            {
                using var run = terms.Print(first, count);
                text.Append(run.Text);
            }
            else
            {
                pieces.Add(text.ToString());
                pieces.Add(new TermRun(terms, first, count));
                text.Clear();
            }
        }
    }
}
