using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Output;

/// <summary>
/// Sets the terms of a polynomial that runs over pages, straight from their packed form. It fills one line after
/// another, and gives the splitter many at a time as a single piece. Making a tree of each term, measuring it and
/// weighing every break would take many times as long as computing the polynomial did.
/// </summary>
internal sealed class LongSum(LatexPrinter printer, PolynomialTerms terms, FormulaSplitter splitter, int depth)
    : IDisposable
{
    private const int UsualCharacters = 256;
    private const int CharactersPerPiece = 1 << 16;

    private static readonly Number AnyNumber = new(2);
    private static readonly Typeset Coefficient = Measured(AnyNumber, "2");
    private static readonly double DigitWidth = TexRuler.Math("0");
    private static readonly Link Plus = new(" + ", "+ ", TexRuler.Math("+"));
    private static readonly Link Minus = new(" - ", "- ", TexRuler.Math("-"));

    private readonly Typeset?[][] powers =
    [
        .. Enumerable.Range(0, terms.Places).Select(place => new Typeset?[terms.Degree(place) + 1]),
    ];
    private readonly List<Typeset> powersOfTen = [];
    private readonly Typeset open = Measured(AnyNumber, depth % 2 == 0 ? @"\Bigl( " : @"\Bigl[ ");
    private readonly Typeset close = Measured(AnyNumber, depth % 2 == 0 ? @" \Bigr)" : @" \Bigr]");
    private readonly CharBuffer lines = new(UsualCharacters);
    private readonly CharBuffer digits = new(UsualCharacters);
    private readonly CharBuffer monomial = new(UsualCharacters);
    private double lineWidth;
    private double monomialWidth;

    // What stands between the coefficient and the monomial.
    private string gap = "";

    /// <summary>Adds a term with its sign. False, with nothing added, if its monomial is too wide for a line.</summary>
    public bool TryAdd(int index)
    {
        SetMonomial(index);
        if (monomialWidth > splitter.Room)
        {
            return false;
        }

        var coefficient = terms.Coefficient(index);
        var sign = coefficient.Sign < 0 ? Minus : Plus;
        if (coefficient.Abs.IsOne && !monomial.Text.IsEmpty)
        {
            Place(sign, monomialWidth);
            lines.Append(monomial.Text);
            return true;
        }

        digits.Clear();
        digits.AppendMagnitude(coefficient);
        var numberWidth = digits.Text.Length * DigitWidth;
        var gapWidth = WidthOfGap(gap);
        var termWidth = numberWidth + gapWidth + monomialWidth;
        if (termWidth <= splitter.Room)
        {
            Place(sign, termWidth);
            lines.Append(digits.Text);
            lines.Append(gap);
            lines.Append(monomial.Text);
            return true;
        }

        if (numberWidth <= splitter.Room || digits.Text.Length <= FormulaSplitter.GroupDigits)
        {
            Place(sign, numberWidth);
            lines.Append(digits.Text);
        }
        else
        {
            AddInGroups(sign);
        }

        if (!monomial.Text.IsEmpty)
        {
            Place(new(gap, @"\times ", gapWidth), monomialWidth);
            lines.Append(monomial.Text);
        }

        return true;
    }

    /// <summary>Hands over the lines so far. Nothing else can share a line with them.</summary>
    public void Flush()
    {
        if (!lines.Text.IsEmpty)
        {
            splitter.Put(new(lines.Text), double.PositiveInfinity);
            lines.Clear();
        }
    }

    public void Dispose()
    {
        lines.Dispose();
        digits.Dispose();
        monomial.Dispose();
    }

    private static Typeset Measured(Expression tree, string tex) => new(tree, tex, TexRuler.Math(tex));

    private static double WidthOfGap(string gap) => gap.Length <= 1 ? 0 : TexRuler.Math(gap);

    /// <summary>Makes room for a part, after a joint on this line or else at the start of the next.</summary>
    private void Place(Link joint, double width)
    {
        if (!lines.Text.IsEmpty && lineWidth + joint.Width + width <= splitter.Room)
        {
            lines.Append(joint.Within);
            lineWidth += joint.Width + width;
            return;
        }

        if (lines.Text.Length >= CharactersPerPiece)
        {
            Flush();
        }

        lines.Append(lines.Text.IsEmpty ? LineBreaker.IndentTex : "\n" + LineBreaker.IndentTex);
        lines.Append(joint.Leading);
        lineWidth = width;
    }

    /// <summary>
    /// A number that is wider than a line, as <see cref="FormulaSplitter"/> writes one: in powers of ten.
    /// </summary>
    private void AddInGroups(Link sign)
    {
        const int Size = FormulaSplitter.GroupDigits;
        var all = digits.Text;
        var highest = (all.Length - 1) / Size;
        var lowest = (all.Length - 1 - all.LastIndexOfAnyExcept('0')) / Size;
        for (var group = highest; group >= lowest; group--)
        {
            var end = all.Length - (group * Size);
            var part = all[Math.Max(0, end - Size)..end].TrimStart('0');
            if (part.IsEmpty)
            {
                continue;
            }

            var scale = PowerOfTen(group);
            var brackets = (group == highest ? open.Width : 0) + (group == lowest ? close.Width : 0);
            Place(group == highest ? sign : Plus, (part.Length * DigitWidth) + scale.Width + brackets);
            lines.Append(group == highest ? open.Tex : "");
            lines.Append(part);
            lines.Append(scale.Tex);
        }

        lines.Append(close.Tex);
    }

    private Typeset PowerOfTen(int group)
    {
        while (powersOfTen.Count <= group)
        {
            var power = new Power(new Number(10), new Number(powersOfTen.Count * FormulaSplitter.GroupDigits));
            powersOfTen.Add(Measured(power, powersOfTen.Count == 0 ? "" : @" \cdot " + printer.Print(power)));
        }

        return powersOfTen[group];
    }

    private void SetMonomial(int index)
    {
        monomial.Clear();
        monomialWidth = 0;
        gap = "";
        var previous = Coefficient;
        for (var place = 0; place < powers.Length; place++)
        {
            var exponent = terms.Exponent(index, place);
            if (exponent == 0)
            {
                continue;
            }

            var factor = powers[place][exponent] ??= SetPower(place, exponent);
            if (factor.Before != previous)
            {
                factor.Before = previous;
                factor.Gap = printer.Between(previous.Tree, previous.Tex, factor.Tex);
            }

            if (previous == Coefficient)
            {
                gap = factor.Gap;
            }
            else
            {
                monomial.Append(factor.Gap);
                monomialWidth += WidthOfGap(factor.Gap);
            }

            monomial.Append(factor.Tex);
            monomialWidth += factor.Width;
            previous = factor;
        }
    }

    private Typeset SetPower(int place, int exponent)
    {
        var tree = terms.Power(place, exponent);
        return FormulaSplitter.MayFit(tree)
            ? Measured(tree, printer.Factor(tree))
            : new(tree, "(", double.PositiveInfinity);
    }

    private sealed record Link(string Within, string Leading, double Width);

    private sealed class Typeset(Expression tree, string tex, double width)
    {
        public Expression Tree => tree;

        public string Tex => tex;

        public double Width => width;

        /// <summary>The factor that it followed last, which is usually the one that it follows next.</summary>
        public Typeset? Before { get; set; }

        /// <summary>What stood between the two.</summary>
        public string Gap { get; set; } = "";
    }
}
