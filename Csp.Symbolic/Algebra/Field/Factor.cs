namespace Csp.Symbolic.Algebra;

/// <summary>A positive power of one factor of a denominator.</summary>
internal sealed record Pole(Factor Factor, int Order);

/// <summary>
/// An irreducible polynomial that occurs in denominators. A field has one object for each, so they
/// compare by reference.
/// </summary>
internal sealed class Factor(Field owner, int id, Polynomial polynomial)
{
    private readonly List<Polynomial> powers = [Polynomial.One];
    private readonly Lock normGate = new();

    /// <summary>Its place in the order of denominators.</summary>
    public int Id { get; } = id;

    public Polynomial Polynomial { get; } = polynomial;

    /// <summary>1/this.</summary>
    public Fraction Reciprocal => field ??= Fraction.FromLowestTerms(owner, Polynomial.One, 1, [new(this, 1)]);

    /// <summary>
    /// If this contains a kernel with a relation, a multiplier that turns it into a polynomial free of that kernel: a +
    /// b·r has a − b·r.
    /// </summary>
    public Polynomial? Conjugate { get; } = FindConjugate(owner, polynomial);

    /// <summary>
    /// This times its <see cref="Conjugate"/>. Like the powers, it is computed and counted only once.
    /// </summary>
    public Fraction Norm
    {
        get
        {
            lock (normGate)
            {
                using var work = Work.BeginInOrder();
                return field ??= owner.Of(Polynomial * (Conjugate ?? Polynomial.One));
            }
        }
    }

    public Polynomial Pow(int exponent)
    {
        lock (powers)
        {
            while (powers.Count <= exponent)
            {
                powers.Add(powers[^1] * Polynomial);
            }

            return powers[exponent];
        }
    }

    private static Polynomial? FindConjugate(Field field, Polynomial polynomial)
    {
        var v = Array.FindLast(polynomial.Variables, v => field.Generators[v] is Kernel { Relation: not null });
        if (field.Generators[v] is not Kernel { Relation: { Value.Denominator.Length: 0 } relation })
        {
            return null;
        }

        if (polynomial.Count == 1)
        {
            return Polynomial.Variable(v, relation.Degree - 1);
        }

        return relation.Degree == 2 && polynomial.CoefficientsIn(v) is [var a, var b] ? a - b.Shift(v, 1) : null;
    }
}
