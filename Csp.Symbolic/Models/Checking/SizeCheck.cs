using System.Numerics;
using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Models;

/// <summary>Holds each part of a model's formulas within <see cref="Limits"/>, powers before they are formed.</summary>
internal static class SizeCheck
{
    public static Fraction Require(Fraction value, SourcePosition? at)
    {
        Require(Degree(value), Limits.Degree, "the degree", at);
        Require(Bits(value), Limits.NumberBits, "the number of bits in a number", at);
        Require(value.Numerator.Count, Limits.Terms, "the number of terms", at);
        if (value.AsGenerator() is Kernel kernel)
        {
            Require(kernel.Depth, Limits.Nesting, "the nesting of functions", at);
            Require(kernel.Size, Limits.Terms, "the number of terms", at);
        }

        return value;
    }

    public static void RequirePower(Fraction basis, Rational exponent, SourcePosition? at)
    {
        Require(BigInteger.Abs(exponent.Numerator) / exponent.Denominator, Limits.Exponent, "the exponent", at);
        Require(exponent.Denominator, Limits.Exponent * 1000, "the denominator of the exponent", at);
        var whole = (long)(BigInteger.Abs(exponent.Numerator) / exponent.Denominator);
        Require(Degree(basis) * whole, Limits.Degree, "the degree", at);
        Require((Bits(basis) - 1) * whole, Limits.NumberBits, "the number of bits in a number", at);

        // Products of long numbers cost more than the one unit each that multiplication is charged.
        Work.Charge(basis.Numerator.Count > 1 ? whole * whole * basis.Numerator.Count * (Bits(basis) * whole / 4096) : 0);
    }

    public static void Require(BigInteger size, int limit, string what, SourcePosition? at)
    {
        if (size > limit)
        {
            throw new LimitExceededException(at, $"{what} is past the limit of {limit}");
        }
    }

    private static long Degree(Fraction value)
    {
        var degree = 0;
        foreach (var part in value.Numerator.Degrees)
        {
            degree = Math.Max(degree, part);
        }

        return value.Denominator.Aggregate(degree, (most, pole) => Math.Max(most, pole.Order));
    }

    private static long Bits(Fraction value)
    {
        var bits = value.Divisor.Bits;
        foreach (var coefficient in value.Numerator.Coefficients)
        {
            bits = Math.Max(bits, coefficient.Bits);
        }

        return bits;
    }
}
