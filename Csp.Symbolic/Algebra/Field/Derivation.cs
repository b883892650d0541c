namespace Csp.Symbolic.Algebra;

/// <summary>A derivation of the field: given on the symbols, and carried to kernels by the chain rule.</summary>
/// <param name="field">The field that it acts on.</param>
/// <param name="rates">The derivatives of the symbols that are not constants.</param>
internal sealed class Derivation(Field field, IReadOnlyDictionary<Symbol, Fraction> rates)
{
    // Asking for zeros waits for any rate that is pending, so no thread has to wait for one later.
    private readonly Dictionary<Symbol, Fraction> rates = rates.Where(rate => !rate.Value.IsZero).ToDictionary();
    private readonly Dictionary<object, Fraction> known = [];

    public static Derivation By(Symbol symbol) =>
        new(symbol.Value.Field, new Dictionary<Symbol, Fraction> { [symbol] = symbol.Value.Field.One });

    /// <summary>(N/ΠFᵉ)′ = N′/ΠFᵉ − (N/ΠFᵉ)·Σ e F′/F, as one sum of products.</summary>
    public Fraction Of(Fraction f)
    {
        // The derivative of a kernel may add another to the field, so that must be done in order.
        if (Fraction.IsWorthPostponing(Fraction.PairsOf(f, field.One)) && !field.HasKernels)
        {
            return Fraction.Postpone(field, [f], () => Differentiate(f));
        }

        return Differentiate(f);
    }

    private Fraction Differentiate(Fraction f)
    {
        var sum = new FractionSum(field);
        foreach (var v in f.Numerator.Variables)
        {
            if (Of(field.Generators[v]) is { IsZero: false } rate)
            {
                sum.Add(f.Over(f.Numerator.Derivative(v)), rate);
            }
        }

        foreach (var (factor, order) in f.Denominator)
        {
            sum.Add(f, Logarithmic(factor), -order);
        }

        return sum.Total();
    }

    private Fraction Of(Generator generator)
    {
        if (generator is not Kernel kernel)
        {
            return rates.GetValueOrDefault((Symbol)generator, field.Zero);
        }

        return Once(kernel, () =>
        {
            var sum = new FractionSum(field);
            for (var i = 0; i < kernel.Arguments.Count; i++)
            {
                if (Of(kernel.Arguments[i]) is { IsZero: false } rate)
                {
                    sum.Add(kernel.Partial(i), rate);
                }
            }

            return sum.Total();
        });
    }

    private Fraction Logarithmic(Factor factor) =>
        Once(factor, () => Of(field.Of(factor.Polynomial)) * factor.Reciprocal);

    /// <summary>Exactly once, so that the count of work does not depend on which threads meet here.</summary>
    private Fraction Once(object key, Func<Fraction> compute)
    {
        lock (known)
        {
            if (!known.TryGetValue(key, out var value))
            {
                using var work = Work.BeginInOrder();
                value = compute();
                known[key] = value;
            }

            return value;
        }
    }
}
