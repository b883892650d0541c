using System.Numerics;
using CsCheck;
using Csp.Symbolic.Algebra;

namespace Csp.Symbolic.Tests.Support;

/// <summary>Random polynomials, and the naive arithmetic that the fast paths are held against.</summary>
internal static class Polynomials
{
    public static Gen<Integer> Integers(int bits) =>
        Gen.Select(Gen.Byte.Array[(bits / 8) + 1], Gen.Bool, (bytes, negative) =>
            (Integer)((new BigInteger(bytes, isUnsigned: true) % (BigInteger.One << bits)) * (negative ? -1 : 1))
        );

    public static Gen<Polynomial> Random(int variables, int degree, int terms, int bits) =>
        From(Gen.Int[0, degree].Array[variables], terms, bits);

    public static Gen<Polynomial> From(Gen<int[]> exponents, int terms, int bits) =>
        Gen.Select(exponents, Integers(bits)).Array[1, terms].Select(Polynomial.FromTerms).Where(p => !p.IsZero);

    public static Dictionary<string, BigInteger> TermsOf(Polynomial p) => NaiveSum([new(p, Polynomial.One)]);

    public static Dictionary<string, BigInteger> NaiveSum(IEnumerable<ProductTerm> products)
    {
        var sum = new Dictionary<string, BigInteger>();
        foreach (var (a, b) in products)
        {
            var variables = a.Variables.Union(b.Variables).Order().ToArray();
            for (var i = 0; i < a.Count; i++)
            {
                for (var j = 0; j < b.Count; j++)
                {
                    var key = string.Concat(
                        variables.Select(v => a.Exponent(i, v) + b.Exponent(j, v) is > 0 and var e ? $"x{v}^{e}" : "")
                    );
                    sum[key] = sum.GetValueOrDefault(key) + (a.Coefficients[i].Big * b.Coefficients[j].Big);
                }
            }
        }

        return sum.Where(term => !term.Value.IsZero).ToDictionary();
    }

    public static bool IsCanonical(Polynomial p) =>
        p.Packing == Packing.For(p.Degrees)
        && Enumerable.Range(0, p.Count).All(term => !p.Coefficients[term].IsZero)
        && (p.Coefficients.Words is not null) == Enumerable.Range(0, p.Count).All(term => p.Coefficients[term].IsSmall)
        && Enumerable.Range(1, Math.Max(0, p.Count - 1)).All(i => Packing.Compare(p.Monomial(i - 1), p.Monomial(i)) > 0)
        && Enumerable
            .Range(0, p.Degrees.Length)
            .All(v => p.Degree(v) == Enumerable.Range(0, p.Count).Max(i => p.Exponent(i, v)));

    public static void AssertIsSumOf(Polynomial actual, IEnumerable<ProductTerm> products)
    {
        Assert.That(IsCanonical(actual), "not canonical");
        Assert.That(TermsOf(actual).ToHashSet().SetEquals(NaiveSum(products)), "differs from the naive sum");
    }
}
