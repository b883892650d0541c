namespace Csp.Symbolic.Algebra;

/// <summary>
/// Facts about one polynomial that blocked multiplication needs each time it is an operand. Each is worked out
/// on first use.
/// </summary>
internal sealed class OperandProfile(Polynomial polynomial)
{
    private int[][] residues = [];
    private OperandValues? values;

    // Boxed so that threads never see half of it.
    private object? boxedNorm;

    /// <summary>Vectors that span the differences between its exponent vectors.</summary>
    public List<int[]> Directions => field ??= FindDirections();

    /// <summary>An upper bound on the Euclidean norm of its coefficients.</summary>
    public Integer Norm
    {
        get
        {
            boxedNorm ??= BoundNorm();
            return (Integer)boxedNorm;
        }
    }

    /// <summary>
    /// The coefficients modulo the first groups of primes: for each group, one lane of residues for each term.
    /// </summary>
    public int[][] Residues(int groups)
    {
        var known = residues;
        return known.Length >= groups ? known : MoreResidues(groups);
    }

    /// <summary>Its values along one axis. Only those for the last pair of axes are kept.</summary>
    public OperandValues Values(int evaluated, int kept)
    {
        var known = values;
        if (known is null || known.Evaluated != evaluated || known.Kept != kept)
        {
            known = new(polynomial, evaluated, kept);
            values = known;
        }

        return known;
    }

    private int[][] MoreResidues(int groups)
    {
        var known = residues;
        while (known.Length < groups)
        {
            known = [.. known, PrimeGroup.At(known.Length).Reduce(polynomial.Coefficients)];
            residues = known;
        }

        return known;
    }

    private List<int[]> FindDirections()
    {
        var variables = polynomial.Variables;
        var gradings = new Gradings(variables);
        var directions = new List<int[]>();
        var difference = new int[polynomial.Degrees.Length];
        var changed = new int[variables.Length];

        var seen = RecentSteps.Of(polynomial);

        // Neighbouring terms differ in few variables, and their differences span all the others.
        for (var term = 1; term < polynomial.Count && gradings.Weights.Count > 0; term++)
        {
            if (seen is not null && seen.IsRepeated(term))
            {
                continue;
            }

            var previous = polynomial.Monomial(term - 1);
            var monomial = polynomial.Monomial(term);

            var count = 0;
            foreach (var v in variables)
            {
                var change = polynomial.Packing.Get(monomial, v) - polynomial.Packing.Get(previous, v);
                difference[v] = change;

                // Every variable is written and only a changed one is kept, which needs no branch.
                changed[count] = v;
                count += change != 0 ? 1 : 0;
            }

            if (!gradings.AreBlindTo(difference, changed, count))
            {
                gradings.Admit(difference);
                directions.Add([.. difference]);
            }
        }

        // With a grading dropped, a difference that only it would have noticed may be missing.
        return gradings.IsComplete ? directions : [.. variables.Select(v => Polynomial.Variable(v).Exponents(0))];
    }

    private Integer BoundNorm()
    {
        const int KeptBits = 15;

        // Each coefficient is rounded up to a multiple of 2^shift.
        var shift = Math.Max(0, polynomial.Coefficients.MostBits() - KeptBits);
        var squares = 0L;
        foreach (var coefficient in polynomial.Coefficients)
        {
            var top = (long)coefficient.BitsFrom(shift) + 1;
            squares += top * top;
        }

        // The floor of the square root, one bit at a time.
        var root = 0L;
        for (var bit = 1L << 30; bit > 0; bit >>= 1)
        {
            root += (root + bit) * (root + bit) <= squares ? bit : 0;
        }

        return new System.Numerics.BigInteger(root + 1) << shift;
    }
}
