using System.Runtime.CompilerServices;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// An immutable sparse polynomial over the integers, in variables numbered from 0.
/// The form is canonical: no zero terms, descending lexicographic order, and the tightest packing.
/// </summary>
internal sealed partial class Polynomial : IEquatable<Polynomial>, IComparable<Polynomial>
{
    // Polynomials run to millions of terms, so a hash reads only about this many.
    private const int TermsHashed = 8;

    private readonly ulong[] monomials;
    private readonly Coefficients coefficients;
    private readonly int[] degrees;

    private Polynomial(Packing packing, ulong[] monomials, Coefficients coefficients, int[] degrees)
    {
        Packing = packing;
        this.monomials = monomials;
        this.coefficients = coefficients;
        this.degrees = degrees;
        Count = coefficients.Length;
    }

    public static Polynomial Zero { get; } = new(Packing.For([]), [], new(Array.Empty<long>()), []);

    public static Polynomial One { get; } = Constant(1);

    public Packing Packing { get; }

    /// <summary>The number of terms.</summary>
    public int Count { get; }

    /// <summary>The coefficients, leading one first.</summary>
    public Coefficients Coefficients => coefficients;

    /// <summary>The degree in each variable, up to the last one that occurs.</summary>
    public ReadOnlySpan<int> Degrees => degrees;

    public bool IsZero => Count == 0;

    public bool IsConstant => degrees.Length == 0;

    public bool IsOne => IsConstant && LeadingCoefficient.IsOne;

    public Integer LeadingCoefficient => IsZero ? default : coefficients[0];

    /// <summary>The variables that occur, in ascending order.</summary>
    public int[] Variables => field ??= NonZeroPlaces(degrees);

    /// <summary>
    /// What multiplication has worked out about this polynomial, kept because series coefficients are
    /// multiplied many times.
    /// </summary>
    public OperandProfile Profile => field ??= new OperandProfile(this);

    public static Polynomial Constant(Integer value) =>
        value.IsZero ? Zero : new(Packing.For([]), [0], Single(value), []);

    public static Polynomial Variable(int variable, int power = 1) => One.Shift(variable, power);

    public static Polynomial Term(ReadOnlySpan<int> exponents, Integer coefficient)
    {
        var packing = Packing.For(exponents);
        var monomial = new ulong[packing.Words];
        packing.Pack(exponents, monomial);
        return coefficient.IsZero ? Zero : FromSorted(packing, monomial, Single(coefficient));
    }

    /// <summary>The sum of terms in any order, with repeats and zeros allowed.</summary>
    public static Polynomial FromTerms(IEnumerable<(int[] Exponents, Integer Coefficient)> terms)
    {
        var all = terms.ToArray();
        var bounds = new int[all.Length == 0 ? 0 : all.Max(term => term.Exponents.Length)];
        foreach (var (exponents, _) in all)
        {
            for (var v = 0; v < exponents.Length; v++)
            {
                bounds[v] = Math.Max(bounds[v], exponents[v]);
            }
        }

        var packing = Packing.For(bounds);
        var table = new TermTable(packing, all.Length);
        var monomial = new ulong[packing.Words];
        foreach (var (exponents, coefficient) in all)
        {
            packing.Pack(exponents, monomial);
            table.Add(monomial, coefficient);
        }

        var result = new PolynomialBuilder(packing, all.Length);
        table.AppendSorted(result);
        return result.Build();
    }

    /// <summary>Takes over arrays of non-zero terms in descending order.</summary>
    public static Polynomial FromSorted(Packing packing, ulong[] monomials, Coefficients coefficients)
    {
        var degrees = DegreeScan.Of(packing, monomials);
        var tightest = Packing.For(degrees);
        return new(tightest, packing.Convert(monomials, coefficients.Length, tightest), coefficients, degrees);
    }

    public static int[] NonZeroPlaces(ReadOnlySpan<int> values)
    {
        var places = new int[values.Length - values.Count(0)];
        var found = 0;
        for (var v = 0; v < values.Length; v++)
        {
            if (values[v] != 0)
            {
                places[found] = v;
                found++;
            }
        }

        return places;
    }

    public int Degree(int variable) => variable < degrees.Length ? degrees[variable] : 0;

    /// <summary>The highest power of the variable that divides this polynomial.</summary>
    public int LeastDegree(int variable)
    {
        var least = Degree(variable);
        for (var term = Count - 1; term >= 0 && least > 0; term--)
        {
            least = Math.Min(least, Exponent(term, variable));
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> Monomial(int term) => new(monomials, term * Packing.Words, Packing.Words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Exponent(int term, int variable) =>
        variable < degrees.Length ? Packing.Get(Monomial(term), variable) : 0;

    /// <summary>The exponents of one term, as long as <see cref="Degrees"/>.</summary>
    public int[] Exponents(int term)
    {
        var exponents = new int[degrees.Length];
        foreach (var v in Variables)
        {
            exponents[v] = Exponent(term, v);
        }

        return exponents;
    }

    /// <summary>The packed monomials, not to be written to.</summary>
    public ulong[] MonomialsIn(Packing packing) => Packing.Convert(monomials, Count, packing);

    public bool Equals(Polynomial? other) =>
        ReferenceEquals(this, other) || (other is not null && Count == other.Count && CompareTo(other) == 0);

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode()
    {
        var hash = Count;
        var stride = 1 + (Count / TermsHashed);
        for (var term = 0; term < Count; term += stride)
        {
            var monomialHash = TermTable.Hash(Monomial(term)).GetHashCode();
            hash = unchecked((hash * 31) + monomialHash + coefficients[term].GetHashCode());
        }

        return hash;
    }

    /// <summary>A total order: fewer terms first, and then earlier variables first.</summary>
    public int CompareTo(Polynomial? other)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (Count != other.Count)
        {
            return Count.CompareTo(other.Count);
        }

        var packing = Packing.Union(other.Packing);
        var order = Packing.Compare(other.MonomialsIn(packing), MonomialsIn(packing));
        for (var term = 0; term < Count && order == 0; term++)
        {
            order = coefficients[term].CompareTo(other.coefficients[term]);
        }

        return order;
    }

    public override string ToString() =>
        IsZero ? "0" : string.Join(" + ", Enumerable.Range(0, Count).Select(TermToString));

    private static Coefficients Single(Integer value) =>
        value.IsSmall ? new(new[] { value.Small }) : new(new[] { value });

    private string TermToString(int term)
    {
        var powers = Variables.Where(v => Exponent(term, v) > 0).Select(v => $"*x{v}^{Exponent(term, v)}");
        return coefficients[term] + string.Concat(powers);
    }
}
