namespace Csp.Symbolic.Algebra;

/// <summary>
/// Σ cᵢ aᵢ bᵢ over the field, put over one denominator and cancelled once. Its operands need not be in lowest terms.
/// </summary>
internal sealed class FractionSum(Field field)
{
    // A short operand takes the missing denominator itself. Otherwise products are summed first, and the sum
    // takes it once.
    private const int ShortOperand = 4;

    private readonly List<Summand<Fraction>> summands = [];
    private long pairs;

    public FractionSum Add(Fraction a, int multiple = 1) => Add(a, field.One, multiple);

    public FractionSum Add(Fraction a, Fraction b, int multiple = 1)
    {
        if (!a.IsKnownToBeZero && !b.IsKnownToBeZero && multiple != 0)
        {
            summands.Add(new(a, b, multiple));
            pairs += Fraction.PairsOf(a, b);
        }

        return this;
    }

    /// <summary>Nothing may be added afterwards.</summary>
    public Fraction Total() =>
        Fraction.IsWorthPostponing(pairs) ? Fraction.Postpone(field, Operands(), Compute) : Compute();

    private IEnumerable<Fraction> Operands()
    {
        foreach (var summand in summands)
        {
            yield return summand.Left;
            yield return summand.Right;
        }
    }

    private List<Term> Terms()
    {
        var terms = new List<Term>(summands.Count);
        foreach (var (a, b, multiple) in summands)
        {
            if (!a.IsZero && !b.IsZero)
            {
                var aIsShorter = a.Numerator.Count <= b.Numerator.Count;
                var denominator = Poles.Product(a.Denominator, b.Denominator);
                terms.Add(new(aIsShorter ? a : b, aIsShorter ? b : a, multiple, denominator));
            }
        }

        return terms;
    }

    private Fraction Compute()
    {
        var terms = Terms();
        if (terms.Count == 0)
        {
            return field.Zero;
        }

        var divisor = Integer.One;
        Pole[] denominator = [];
        foreach (var term in terms)
        {
            divisor = Integer.Lcm(divisor, term.Shorter.Divisor * term.Longer.Divisor);
            denominator = Poles.Lcm(denominator, term.Denominator);
        }

        var products = new List<ProductTerm>();
        var groups = new List<Group>();
        foreach (var (shorter, longer, multiple, own) in terms)
        {
            var left = shorter.Numerator.Scale(divisor / (shorter.Divisor * longer.Divisor) * multiple);
            var missing = Poles.Quotient(denominator, own);
            if (left.Count <= ShortOperand || Array.TrueForAll(missing, pole => pole.Factor.Polynomial.Count == 1))
            {
                products.Add(new(missing.Length == 0 ? left : left * Poles.Expand(missing), longer.Numerator));
                continue;
            }

            var group = groups.Find(known => Poles.AreEqual(known.Missing, missing));
            if (group is null)
            {
                group = new(missing, []);
                groups.Add(group);
            }

            group.Products.Add(new(left, longer.Numerator));
        }

        foreach (var group in groups)
        {
            products.Add(new(Poles.Expand(group.Missing), SumOfProducts.Of(group.Products)));
        }

        return LowestTerms.Of(field, SumOfProducts.Of(products), divisor, denominator);
    }

    private sealed record Term(Fraction Shorter, Fraction Longer, int Multiple, Pole[] Denominator);

    private sealed record Group(Pole[] Missing, List<ProductTerm> Products);
}
