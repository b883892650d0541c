using System.Collections.Concurrent;

namespace Csp.Symbolic.Algebra;

/// <summary>
/// A coefficient field: rational functions of some symbols and kernels. It only ever grows, and what it has grown by
/// shows in how later elements are written. So each computation has a field of its own.
/// </summary>
internal sealed partial class Field
{
    // The cost of factoring is cubic in the degree: milliseconds at 60, and many seconds at 1000.
    private const int HighestDegreeFactored = 200;

    private readonly Lock gate = new();
    private readonly Dictionary<Polynomial, Factor> factorsByPolynomial = [];
    private readonly ConcurrentDictionary<Polynomial, Factorization> factorizations = new();
    private Generator[] generators = [];
    private Factor[] factors = [];
    private Polynomial[] modelFactors = [];

    public Field()
    {
        Zero = Fraction.FromLowestTerms(this, Polynomial.Zero, 1, []);
        One = Fraction.FromLowestTerms(this, Polynomial.One, 1, []);
        Assumptions = new(this);
    }

    public Fraction Zero { get; }

    public Fraction One { get; }

    public Assumptions Assumptions { get; }

    public IReadOnlyList<Generator> Generators => generators;

    public IEnumerable<Kernel> LiveKernels => generators.OfType<Kernel>().Where(kernel => !kernel.IsRetired);

    public Symbol? Pi { get; private set; }

    public bool HasKernels { get; private set; }

    public bool HasRelations { get; private set; }

    /// <summary>The factors that the printer tries on a numerator too large to factor.</summary>
    public IReadOnlyList<Polynomial> ModelFactors => modelFactors;

    public Fraction Constant(Rational value) =>
        Fraction.FromLowestTerms(this, Polynomial.Constant(value.Numerator), value.Denominator, []);

    public Fraction Of(Polynomial polynomial) => LowestTerms.Of(this, polynomial, 1, []);

    /// <summary>The symbol with this name and role, which is added if it is new.</summary>
    public Symbol Symbol(string name, SymbolRole role)
    {
        lock (gate)
        {
            var symbol = generators.OfType<Symbol>().FirstOrDefault(known => known.Name == name && known.Role == role);
            if (symbol is null)
            {
                symbol = new(this, generators.Length, name, role);
                generators = [.. generators, symbol];
                Pi = role == SymbolRole.Pi ? symbol : Pi;
            }

            return symbol;
        }
    }

    /// <summary>
    /// A symbol of the engine's own, under the wanted name with as many underscores added as keep it apart
    /// from the model's.
    /// </summary>
    public Symbol Auxiliary(string name) =>
        generators.Any(known => known is Symbol { Role: not SymbolRole.Auxiliary } symbol && symbol.Name == name)
            ? Auxiliary(name + "_")
            : Symbol(name, SymbolRole.Auxiliary);

    public IEnumerable<Kernel> KernelsOf(KernelFunction function) =>
        LiveKernels.Where(kernel => kernel.Function == function);

    public Kernel? Find(KernelFunction function, IReadOnlyList<Fraction> arguments) =>
        KernelsOf(function).FirstOrDefault(kernel => kernel.Arguments.SequenceEqual(arguments));

    public Kernel Adjoin(KernelFunction function, IReadOnlyList<Fraction> arguments, Relation? relation)
    {
        // A relation changes how fractions are reduced.
        Work.FinishPostponed();
        lock (gate)
        {
            var kernel = Find(function, arguments);
            if (kernel is null)
            {
                kernel = new(this, generators.Length, function, arguments, relation);
                HasKernels = true;
                HasRelations |= relation is not null;
                generators = [.. generators, kernel];
            }

            return kernel;
        }
    }

    /// <summary>
    /// The one <see cref="Factor"/> for an irreducible, primitive polynomial with a positive leading coefficient.
    /// </summary>
    public Factor Intern(Polynomial irreducible)
    {
        lock (gate)
        {
            if (!factorsByPolynomial.TryGetValue(irreducible, out var factor))
            {
                factor = new(this, factors.Length, irreducible);
                factorsByPolynomial[irreducible] = factor;
                factors = [.. factors, factor];
            }

            return factor;
        }
    }

    /// <summary>
    /// Fixes <see cref="ModelFactors"/>, so that what is printed does not depend on what else has been computed since.
    /// </summary>
    /// <param name="likely">Elements whose numerators tend to divide results, beside the denominators so far.</param>
    public void FixModelFactors(IEnumerable<Fraction> likely)
    {
        const int MostTerms = 12;
        var numerators = likely.Select(f => f.Numerator).Where(numerator => numerator.Count is > 1 and <= MostTerms);
        var small = numerators.SelectMany(numerator => Factorize(numerator).Factors).Select(factor => factor.Factor);
        modelFactors = [.. factors.Select(factor => factor.Polynomial).Union(small)];
    }

    /// <summary>
    /// Factors a polynomial, after taking out the factors already known, which is usually all of them.
    /// </summary>
    public Factorization Factorize(Polynomial polynomial)
    {
        var partial = KnownFactors.Extract(
            polynomial,
            Array.ConvertAll(factors, factor => factor.Polynomial),
            out var rest
        );
        return new(partial.Content, [.. partial.Factors, .. FactorsOf(rest)]);
    }

    /// <summary>
    /// The factors of a primitive polynomial. They are remembered, since one bracket recurs throughout a result. One
    /// that is too costly to factor stays whole: a value is right all the same, but may not be in lowest terms.
    /// </summary>
    public IReadOnlyList<FactorPower> FactorsOf(Polynomial primitive)
    {
        if (primitive.IsOne)
        {
            return [];
        }

        if (primitive.Variables.Min(primitive.Degree) > HighestDegreeFactored)
        {
            return [new(primitive, 1)];
        }

        return factorizations.GetOrAdd(primitive, Factoring.Of).Factors;
    }
}
