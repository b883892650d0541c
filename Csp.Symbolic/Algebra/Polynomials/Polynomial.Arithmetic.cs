namespace Csp.Symbolic.Algebra;

/// <content>The operations that take one pass over the terms. Products and quotients have files of their own.</content>
internal sealed partial class Polynomial
{
    public static Polynomial operator -(Polynomial a) => a.Scale(-1);

    public static Polynomial operator +(Polynomial a, Polynomial b) => a.Plus(b, 1);

    public static Polynomial operator -(Polynomial a, Polynomial b) => a.Plus(b, -1);

    public static Polynomial operator *(Polynomial a, Polynomial b) => SumOfProducts.Of([new(a, b)]);

    public Polynomial Scale(Integer factor)
    {
        if (factor.IsOne || factor.IsZero)
        {
            return factor.IsOne ? this : Zero;
        }

        return new(Packing, monomials, coefficients.Times(factor), degrees);
    }

    /// <summary>Divides by an integer that divides every coefficient.</summary>
    public Polynomial DivideExactly(Integer divisor) =>
        divisor.IsOne ? this : new(Packing, monomials, coefficients.Over(divisor), degrees);

    /// <summary>The quotient, or null if the division is not exact over the integers.</summary>
    public Polynomial? TryDivide(Polynomial divisor) => ExactDivision.Quotient(this, divisor);

    /// <summary>The positive GCD of the coefficients and <paramref name="start"/>.</summary>
    public Integer Content(Integer start = default)
    {
        for (var term = 0; term < Count && !start.IsOne; term++)
        {
            start = Integer.Gcd(start, coefficients[term]);
        }

        return start;
    }

    /// <summary>This without its content, and with a positive leading coefficient.</summary>
    public Polynomial PrimitivePart() => IsZero ? this : DivideExactly(Content() * LeadingCoefficient.Sign);

    /// <summary>Multiplies by a power of a variable. A negative power must divide this polynomial.</summary>
    public Polynomial Shift(int variable, int power)
    {
        if (power == 0 || IsZero)
        {
            return this;
        }

        var bounds = new int[Math.Max(degrees.Length, variable + 1)];
        degrees.CopyTo(bounds, 0);
        bounds[variable] += Math.Max(power, 0);
        var packing = Packing.For(bounds);
        var shifted = packing == Packing ? (ulong[])monomials.Clone() : MonomialsIn(packing);
        for (var term = 0; term < Count; term++)
        {
            packing.Raise(shifted.AsSpan(term * packing.Words), variable, power);
        }

        return FromSorted(packing, shifted, coefficients);
    }

    /// <summary>Divides by a monomial that divides every term.</summary>
    public Polynomial DivideByMonomial(ReadOnlySpan<int> exponents)
    {
        if (!exponents.ContainsAnyExcept(0))
        {
            return this;
        }

        var divisor = new ulong[Packing.Words];
        var divided = GC.AllocateUninitializedArray<ulong>(monomials.Length);
        Packing.Pack(exponents, divisor);
        for (var start = 0; start < divided.Length; start += divisor.Length)
        {
            for (var w = 0; w < divisor.Length; w++)
            {
                divided[start + w] = monomials[start + w] - divisor[w];
            }
        }

        return FromSorted(Packing, divided, coefficients);
    }

    public Polynomial Pow(int exponent)
    {
        if (Count == 1)
        {
            return Term(Array.ConvertAll(degrees, degree => degree * exponent), coefficients[0].Pow(exponent));
        }

        // For sparse polynomials in several variables, repeated multiplication beats repeated squaring.
        var result = One;
        for (var i = 0; i < exponent; i++)
        {
            result *= this;
        }

        return result;
    }

    public Polynomial Derivative(int variable)
    {
        if (Degree(variable) == 0)
        {
            return Zero;
        }

        var result = new PolynomialBuilder(Packing, Count);
        for (var term = 0; term < Count; term++)
        {
            var exponent = Exponent(term, variable);
            if (exponent > 0)
            {
                result.Add(Monomial(term), coefficients[term] * exponent);
                Packing.Raise(result.Monomial(result.Count - 1), variable, -1);
            }
        }

        return result.Build();
    }

    /// <summary>The coefficients of variable^0, variable^1, and so on, which are free of it.</summary>
    public Polynomial[] CoefficientsIn(int variable)
    {
        if (Degree(variable) == 0)
        {
            return [this];
        }

        var parts = new PolynomialBuilder?[Degree(variable) + 1];
        for (var term = 0; term < Count; term++)
        {
            var exponent = Exponent(term, variable);
            ref var part = ref parts[exponent];
            part ??= new PolynomialBuilder(Packing, Count / parts.Length);
            part.Add(Monomial(term), coefficients[term]);
            Packing.Raise(part.Monomial(part.Count - 1), variable, -exponent);
        }

        return Array.ConvertAll(parts, part => part?.Build() ?? Zero);
    }

    /// <summary>
    /// This as a polynomial in some variables: for each of their monomials that occurs, its coefficient in the others.
    /// </summary>
    public List<(int[] Exponents, Polynomial Coefficient)> CoefficientsIn(ReadOnlySpan<int> variables)
    {
        if (variables.IsEmpty)
        {
            return IsZero ? [] : [([], this)];
        }

        var result = new List<(int[], Polynomial)>();
        var parts = CoefficientsIn(variables[0]);
        for (var power = 0; power < parts.Length; power++)
        {
            foreach (var (exponents, coefficient) in parts[power].CoefficientsIn(variables[1..]))
            {
                result.Add(([power, .. exponents], coefficient));
            }
        }

        return result;
    }

    private Polynomial Plus(Polynomial other, Integer sign)
    {
        if (IsZero || other.IsZero)
        {
            return IsZero ? other.Scale(sign) : this;
        }

        var packing = Packing.Union(other.Packing);
        var left = MonomialsIn(packing);
        var right = other.MonomialsIn(packing);
        var words = packing.Words;
        var result = new PolynomialBuilder(packing, Count + other.Count);
        var i = 0;
        var j = 0;
        while (i < Count && j < other.Count)
        {
            var leftMonomial = left.AsSpan(i * words, words);
            var rightMonomial = right.AsSpan(j * words, words);
            var order = Packing.Compare(leftMonomial, rightMonomial);
            Integer coefficient = default;
            if (order >= 0)
            {
                coefficient = coefficients[i];
                i++;
            }

            if (order <= 0)
            {
                coefficient += other.coefficients[j] * sign;
                j++;
            }

            result.Add(order > 0 ? leftMonomial : rightMonomial, coefficient);
        }

        for (; i < Count; i++)
        {
            result.Add(left.AsSpan(i * words, words), coefficients[i]);
        }

        for (; j < other.Count; j++)
        {
            result.Add(right.AsSpan(j * words, words), other.coefficients[j] * sign);
        }

        return result.Build();
    }
}
