using System.Numerics;
using Csp.Symbolic.Algebra;
using Csp.Symbolic.Input;

namespace Csp.Symbolic.Output;

/// <summary>
/// Cuts formulas into pieces that each fit a line. Whatever fits stays whole. A fraction that does not keeps its short
/// factors, and its long ones follow as brackets that can run over lines; those of the denominator then
/// have negative powers.
/// </summary>
internal sealed class FormulaSplitter(LatexPrinter printer, double lineWidth)
{
    public const int GroupDigits = 9;

    private const double DepthCost = 150;
    private const double TimesCost = 200;
    private const double LastResort = 50 * LineBreaker.LineCost;
    private const double OwnLineCost = -0.9 * LineBreaker.LineCost;
    private const int MostTermsOnALine = 200;
    private const int MostNodesSearched = 5000;

    // Widths in points.
    private const double ShortFactor = 30;
    private const double BracketWidth = 8;
    private const double FractionMargins = 3;

    // What is left beside the indent, a sign and a closing comma.
    private readonly double fullRoom = lineWidth - LineBreaker.Indent - 18;
    private Joint? next;

    public List<Piece> Pieces { get; } = [];

    public double Room => fullRoom;

    /// <summary>
    /// Allows a break before the next piece. Pieces with no joint between them part only as a last resort.
    /// </summary>
    public void Allow(string within, string leading, double cost) => next = new(within, leading, cost);

    public void Put(string tex, double? width = null)
    {
        Pieces.Add(new(next ?? new("", "", LastResort), tex, width ?? TexRuler.Math(tex)));
        next = null;
    }

    /// <summary>Adds to the last piece what must not start a line, such as a full stop.</summary>
    public void Attach(string tex) =>
        Pieces[^1] = Pieces[^1] with { Tex = Pieces[^1].Tex + tex, Width = Pieces[^1].Width + TexRuler.Math(tex) };

    /// <summary>
    /// Adds the terms of a side of an equation. One that runs over lines prefers to have them to itself.
    /// </summary>
    public void AddTerms(IReadOnlyList<Expression> terms)
    {
        if (terms is PolynomialTerms { Count: > MostTermsOnALine })
        {
            AddSum(terms, fullRoom, 0);
            return;
        }

        var wasCut = false;
        for (var i = 0; i < terms.Count; i++)
        {
            var first = Pieces.Count;
            AddTerm(terms[i], i == 0, fullRoom, 0);
            var isCut = Pieces.Count > first + 1;
            if (i > 0 && (isCut || wasCut))
            {
                var joint = Pieces[first].Joint with { Cost = OwnLineCost };
                Pieces[first] = Pieces[first] with { Joint = joint };
            }

            wasCut = isCut;
        }
    }

    /// <summary>Whether it is short enough to be worth printing in order to measure it.</summary>
    public static bool MayFit(Expression expression) =>
        expression is not Sum { Terms.Count: > MostTermsOnALine } && SyntaxTrees.Children(expression).All(MayFit);

    private static bool HasFraction(Expression argument)
    {
        // A polynomial's terms hold nothing but its generators, so they need not be made.
        IEnumerable<Expression> parts = argument is Sum { Terms: PolynomialTerms terms }
            ? Enumerable.Range(0, terms.Places).Select(place => terms.Power(place, 1))
            : [argument];
        return parts.SelectMany(SyntaxTrees.Walk).Take(MostNodesSearched).Any(step => step.Node is Quotient);
    }

    private static bool IsAtom(Expression expression) =>
        expression is Name or Notation
        || (
            expression is Number { Value: { IsInteger: true } number }
            && number.Numerator < BigInteger.Pow(10, GroupDigits)
        );

    private static IReadOnlyList<Expression> FactorsOf(Expression expression) =>
        expression is Product product ? [.. product.Factors.SelectMany(FactorsOf)] : [expression];

    /// <summary>
    /// A long integer as a sum of shorter ones times powers of ten, which no reader can take for two numbers.
    /// </summary>
    private static Sum InGroups(BigInteger number)
    {
        var groupSize = BigInteger.Pow(10, GroupDigits);
        var terms = new List<Expression>();
        for (var exponent = 0; !number.IsZero; exponent += GroupDigits)
        {
            (number, var group) = BigInteger.DivRem(number, groupSize);
            if (!group.IsZero)
            {
                var power = new Power(new Number(10), new Number(exponent));
                terms.Add(exponent == 0 ? new Number(group) : new Product([new Number(group), power]));
            }
        }

        terms.Reverse();
        return new(terms);
    }

    private static Power Inverse(Expression factor) =>
        factor switch
        {
            Power { Exponent: not Negation } power => new(power.Base, new Negation(power.Exponent)),
            Call { Function: "sqrt" } root => new(
                root.Arguments[0],
                new Negation(new Quotient(new Number(1), new Number(2)))
            ),
            _ => new(factor, new Negation(new Number(1))),
        };

    private double WidthOf(Expression expression) =>
        MayFit(expression) ? TexRuler.Math(printer.Factor(expression)) : double.PositiveInfinity;

    private void AddTerm(Expression term, bool isFirst, double room, int depth)
    {
        if (!isFirst)
        {
            var sign = term is Negation ? "- " : "+ ";
            Allow(" " + sign, sign, depth * DepthCost);
        }
        else if (term is Negation)
        {
            var joint = next ?? new("", "", LastResort);
            var leading = joint.Leading.Length == 0 ? "{-}" : joint.Leading + "-";
            next = joint with { Within = joint.Within + "-", Leading = leading };
            room -= BracketWidth;
        }

        AddFactor(term.Unsigned, room, depth);
    }

    private void AddFactor(Expression factor, double room, int depth)
    {
        Work.ThrowIfCancelled();
        room = Math.Max(room, fullRoom / 2);
        if (factor is Notation { Width: { } known } measured)
        {
            Put(measured.Latex, known);
            return;
        }

        if (MayFit(factor))
        {
            var tex = printer.Factor(factor);
            var width = TexRuler.Math(tex);
            if (width <= room || IsAtom(factor))
            {
                Put(tex, width);
                return;
            }
        }

        switch (factor)
        {
            case Product:
                AddFactors(FactorsOf(factor), room, depth);
                break;
            case Quotient quotient:
                AddQuotient(quotient, room, depth);
                break;
            case Power power when WidthOf(power.Exponent) <= room / 2:
                AddBracket("", [power.Base], printer.Print(new Power(Notation.Of(""), power.Exponent)), room, depth);
                break;
            case Power power:
                AddBracket(@"\mathop{\mathrm{pow}}", [power.Base, power.Exponent], "", room, depth);
                break;
            case Call { Function: "sqrt" } root:
                AddBracket("", root.Arguments, "^{1/2}", room, depth);
                break;
            case Call call:
                AddBracket(printer.Function(call), call.Arguments, "", room, depth);
                break;
            case Number { Value: { IsInteger: true } value }:
                AddFactor(InGroups(value.Numerator), room, depth);
                break;
            case Number { Value: var value }:
                AddFactor(new Quotient(new Number(value.Numerator), new Number(value.Denominator)), room, depth);
                break;
            default:
                AddBracket("", [factor], "", room, depth);
                break;
        }
    }

    private void AddBracket(string head, IReadOnlyList<Expression> arguments, string script, double room, int depth)
    {
        var size = arguments.Any(HasFraction) ? @"\bigg" : @"\Big";
        var isRound = depth % 2 == 0 || head.Length > 0;
        var open = isRound ? '(' : '[';
        var close = isRound ? ')' : ']';
        Put($"{head}{size}l{open} ");
        room -= TexRuler.Math(head + script) + BracketWidth;
        for (var i = 0; i < arguments.Count; i++)
        {
            if (i > 0)
            {
                Attach(",");
                Allow(" ", "", depth * DepthCost);
            }

            AddSum(arguments[i] is Sum sum ? sum.Terms : [arguments[i]], room, depth + 1);
        }

        Put($" {size}r{close}{script}");
    }

    private void AddSum(IReadOnlyList<Expression> terms, double room, int depth)
    {
        using var filler = terms is PolynomialTerms { Count: > MostTermsOnALine } many
            ? new LongSum(printer, many, this, depth)
            : null;
        for (var i = 0; i < terms.Count; i++)
        {
            Work.ThrowIfCancelled();

            // The first and the last term share their lines with whatever stands around the sum.
            var isInner = i > 0 && i < terms.Count - 1;
            if (filler is null || !isInner || !filler.TryAdd(i))
            {
                filler?.Flush();
                AddTerm(terms[i], i == 0, room, depth);
            }
        }
    }

    private void AddFactors(IReadOnlyList<Expression> factors, double room, int depth)
    {
        // Short factors stay with the long one that follows them, which has that much less room.
        var carried = 0.0;
        for (var i = 0; i < factors.Count; i++)
        {
            if (i > 0)
            {
                var start = MayFit(factors[i]) ? printer.Factor(factors[i]) : "(";
                Allow(
                    printer.Between(factors[i - 1], Pieces[^1].Tex, start),
                    @"\times ",
                    (depth * DepthCost) + TimesCost + (carried > 0 ? LineBreaker.LineCost : 0)
                );
            }

            var first = Pieces.Count;
            AddFactor(factors[i], room - carried, depth);
            var isShort = Pieces.Count == first + 1 && carried + Pieces[^1].Width <= ShortFactor;
            carried = isShort ? carried + Pieces[^1].Width : 0;
        }
    }

    private void AddQuotient(Quotient quotient, double room, int depth)
    {
        var (below, restBelow) = Take(quotient.Denominator, room - FractionMargins);
        var (above, restAbove) = Take(quotient.Numerator, room - FractionMargins);
        if (restAbove.Count > 1 && restBelow.Count == 0)
        {
            // Where several brackets must follow anyway, a narrow fraction leaves room for them.
            (above, restAbove) = Take(
                quotient.Numerator,
                Math.Max(room / 3, WidthOf(quotient.Denominator) - BracketWidth)
            );
        }

        List<Expression> head =
            below.Count > 0
                ? [new Quotient(SyntaxTrees.ProductOf(above, null), SyntaxTrees.ProductOf(below, null))]
                : above;
        if (restAbove.Count + restBelow.Count == 0)
        {
            Put(printer.Print(quotient));
            return;
        }

        // A bare 1 in front of an inverse would say nothing.
        AddFactors(
            [.. head.Where(factor => SyntaxTrees.ConstantOf(factor) != 1), .. restAbove, .. restBelow.Select(Inverse)],
            room,
            depth
        );
    }

    /// <summary>The factors that fit a width side by side, and the others.</summary>
    private (List<Expression> Kept, List<Expression> Others) Take(Expression product, double width)
    {
        var kept = new List<Expression>();
        var others = new List<Expression>();
        foreach (var factor in FactorsOf(product))
        {
            var together = kept.Count == 0 ? factor : new Product([.. kept, factor]);
            if (WidthOf(together) <= width)
            {
                kept.Add(factor);
            }
            else
            {
                others.Add(factor);
            }
        }

        return (kept, others);
    }
}
