using System.Collections;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// The terms of a polynomial as trees, made only if a printer asks for them. Plain text is written straight from the
/// packed terms, since results run to millions. A positive term is moved to the front: 1 - x^2, not -x^2 + 1.
/// </summary>
internal sealed class PolynomialTerms : IReadOnlyList<Expression>
{
    private const int UsualCharactersPerTerm = 64;

    private readonly Polynomial polynomial;
    private readonly DisplayStyle style;
    private readonly Generator[] generators;
    private readonly Expression?[][] powers;

    // Each power with the star before it. Threads that race for a place here write equal strings.
    private readonly string?[][] printed;
    private readonly int firstPositive;
    private Expression?[]? terms;

    public PolynomialTerms(Field field, Polynomial polynomial, DisplayStyle style)
    {
        this.polynomial = polynomial;
        this.style = style;
        generators = Array.ConvertAll(polynomial.Variables, v => field.Generators[v]);
        Array.Sort(generators, CompareForDisplay);
        powers = Array.ConvertAll(generators, generator => new Expression?[polynomial.Degree(generator.Index) + 1]);
        printed = Array.ConvertAll(powers, row => new string?[row.Length]);
        while (firstPositive < Count - 1 && polynomial.Coefficients[firstPositive].Sign < 0)
        {
            firstPositive++;
        }
    }

    public int Count => polynomial.Count;

    /// <summary>The number of generators, each of which has its place in a product.</summary>
    public int Places => generators.Length;

    public Expression this[int index]
    {
        get
        {
            terms ??= new Expression?[Count];
            return terms[index] ??= Build(TermAt(index));
        }
    }

    /// <summary>Within a product: constants and parameters, then variables, then functions.</summary>
    public static int CompareForDisplay(Generator a, Generator b)
    {
        static int Rank(Generator generator) => generator is Symbol symbol ? (int)symbol.Role : int.MaxValue;
        return Rank(a) != Rank(b) ? Rank(a).CompareTo(Rank(b)) : a.Index.CompareTo(b.Index);
    }

    public Integer Coefficient(int index) => polynomial.Coefficients[TermAt(index)];

    public int Degree(int place) => powers[place].Length - 1;

    public int Exponent(int index, int place) => polynomial.Exponent(TermAt(index), generators[place].Index);

    public Expression Power(int place, int power) => powers[place][power] ??= style.Of(generators[place], power);

    /// <summary>The plain text of some consecutive terms, with the signs that join them to those before.</summary>
    public CharBuffer Print(int first, int count)
    {
        var text = new CharBuffer(count * UsualCharactersPerTerm);
        var packing = polynomial.Packing;
        for (var index = first; index < first + count; index++)
        {
            var term = TermAt(index);
            var coefficient = polynomial.Coefficients[term];
            if (index > 0)
            {
                text.Append(coefficient.Sign < 0 ? " - " : " + ");
            }
            else if (coefficient.Sign < 0)
            {
                text.Append("-");
            }

            var monomial = polynomial.Monomial(term);
            var isUnit = coefficient.IsSmall && Math.Abs(coefficient.Small) == 1;
            var needsStar = !isUnit || !monomial.ContainsAnyExcept(0UL);
            if (needsStar)
            {
                text.AppendMagnitude(coefficient);
            }

            for (var i = 0; i < generators.Length; i++)
            {
                var power = packing.Get(monomial, generators[i].Index);
                if (power > 0)
                {
                    var factor = printed[i][power] ?? PrintPower(i, power);
                    text.Append(factor.AsSpan(needsStar ? 0 : 1));
                    needsStar = true;
                }
            }
        }

        return text;
    }

    public IEnumerator<Expression> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private int TermAt(int index)
    {
        if (index == 0)
        {
            return firstPositive;
        }

        return index <= firstPositive ? index - 1 : index;
    }

    private string PrintPower(int place, int power) =>
        printed[place][power] = "*" + PlainPrinter.PrintFactor(Power(place, power));

    private Expression Build(int term)
    {
        var coefficient = polynomial.Coefficients[term];
        var factors = new List<Expression>();
        for (var i = 0; i < generators.Length; i++)
        {
            var power = polynomial.Exponent(term, generators[i].Index);
            if (power > 0)
            {
                factors.Add(Power(i, power));
            }
        }

        if (!coefficient.Abs.IsOne || factors.Count == 0)
        {
            factors.Insert(0, new Number(coefficient.Abs.Big));
        }

        var product = factors.Count == 1 ? factors[0] : new Product(factors);
        return coefficient.Sign < 0 ? new Negation(product) : product;
    }
}
