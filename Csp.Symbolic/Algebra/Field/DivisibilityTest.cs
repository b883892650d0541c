namespace Csp.Symbolic.Algebra;

/// <summary>
/// Trial division that first asks the question modulo a prime, on a line through a fixed point. Nearly every trial would fail,
/// and the image says so in one pass over the terms. A yes is never trusted: the exact division decides.
/// </summary>
internal sealed class DivisibilityTest(Polynomial polynomial)
{
    private const uint Prime = int.MaxValue;

    private uint[]? termValues;

    /// <summary>Divides <paramref name="rest"/>, a divisor of this test's polynomial, by a factor as often as it can, up to a limit.</summary>
    public int DivideOut(ref Polynomial rest, Polynomial factor, int limit)
    {
        foreach (var v in factor.Variables)
        {
            limit = Math.Min(limit, rest.Degree(v) / factor.Degree(v));
        }

        var (possible, done) = (limit == 0 || rest.Count == 1 ? 0 : PossiblePower(factor, limit), 0);
        for (; done < possible && rest.TryDivide(factor) is { } quotient; done++)
        {
            rest = quotient;
        }

        return done;
    }

    private static uint Times(uint a, uint b) => unchecked((uint)((ulong)a * b % Prime));

    private static uint[] TermValues(Polynomial p)
    {
        var values = new uint[p.Count];
        for (var term = 0; term < values.Length; term++)
        {
            // 2^64 is 4 modulo this prime.
            var (coefficient, residue) = (p.Coefficients[term], 0UL);
            for (var w = coefficient.WordCount - 1; w >= 0; w--)
            {
                residue = ((4 * residue) + (coefficient.Word(w) % Prime)) % Prime;
            }

            values[term] = (uint)(coefficient.Sign < 0 ? (Prime - residue) % Prime : residue);
        }

        foreach (var v in p.Variables)
        {
            var powers = new uint[p.Degree(v) + 1];
            var seed = unchecked((ulong)(v + 1) * 0x9E3779B97F4A7C15);
            var point = (uint)(unchecked((seed ^ (seed >> 31)) * 0xBF58476D1CE4E5B9) >> 34);
            for (var e = 0; e < powers.Length; e++)
            {
                powers[e] = e == 0 ? 1 : Times(powers[e - 1], point);
            }

            for (var term = 0; term < values.Length; term++)
            {
                values[term] = Times(values[term], powers[p.Packing.Get(p.Monomial(term), v)]);
            }
        }

        return values;
    }

    /// <summary>The polynomial in t that results when one variable is t times its value at the point.</summary>
    private static uint[] Image(Polynomial p, uint[] values, int variable)
    {
        var image = new uint[p.Degree(variable) + 1];
        for (var term = 0; term < values.Length; term++)
        {
            ref var sum = ref image[p.Packing.Get(p.Monomial(term), variable)];
            sum = (sum + values[term]) % Prime;
        }

        return image;
    }

    private int PossiblePower(Polynomial factor, int limit)
    {
        var variable = factor.Variables[0];
        var divisor = Image(factor, TermValues(factor), variable);
        if (divisor[^1] == 0)
        {
            return limit;
        }

        var inverse = 1U;
        for (var (square, exponent) = (divisor[^1], Prime - 2); exponent > 0; (square, exponent) = (Times(square, square), exponent >> 1))
        {
            inverse = exponent % 2 == 1 ? Times(inverse, square) : inverse;
        }

        // Long division in place leaves the remainder below the quotient.
        var image = Image(polynomial, termValues ??= TermValues(polynomial), variable).AsSpan();
        var degree = divisor.Length - 1;
        for (var power = 0; power < limit; power++)
        {
            for (var top = image.Length - 1; top >= degree; top--)
            {
                image[top] = Times(image[top], inverse);
                for (var i = 0; i < degree; i++)
                {
                    image[top - degree + i] = (image[top - degree + i] + (Prime - Times(image[top], divisor[i]))) % Prime;
                }
            }

            if (image[..degree].ContainsAnyExcept(0U))
            {
                return power;
            }

            image = image[degree..];
        }

        return limit;
    }
}
